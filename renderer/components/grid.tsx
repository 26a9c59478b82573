// A list in the document as an editable table. Arrows and Enter move between cells, and a block from a spreadsheet pastes in.

import {
  type ClipboardEvent,
  memo,
  type ReactElement,
  type ReactNode,
  useContext,
  useEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import { type Table, table } from '../../app/report/model.ts';
import { DocumentKind, edit, useDocuments } from '../state/documents.ts';
import { valueAt, withValue } from '../state/paths.ts';
import { notify } from '../state/session.ts';
import { moveBetweenCells, placeOf } from './cell-keys.ts';
import { NUMBER } from './codecs.ts';
import { IconButton, Panel } from './controls.tsx';
import { Input, Message } from './field.tsx';
import { readBlock, withBlock } from './grid-paste.ts';
import { columnsShown, type GridColumn, type GridSpec, placesShown, rowsIn } from './grid-spec.ts';
import { TableTools } from './table-view.tsx';

/** A grid with more keeps its cells legible, and scrolls sideways. */
const MANY_COLUMNS = 8;

const FIRST_SHOWN = 100;

function Cell({ spec, row, column }: { spec: GridSpec; row: number; column: GridColumn }): ReactElement {
  const { label, field, codec, placeholder, follow, faultsOf } = column;
  const at = [...spec.path, row];
  const kind = useContext(DocumentKind);
  const faults = useDocuments((state) => faultsOf?.((valueAt(state[kind].data, at) ?? {}) as never).join());
  const within = faults === undefined ? undefined : [...at, faults];
  return (
    <Input
      name={`${label}, ${spec.noun} ${row + 1}`}
      path={[...at, ...field]}
      {...{ within, codec, placeholder, follow }}
    />
  );
}

const GridRow = memo(function GridRow({
  spec,
  row,
  columns,
}: {
  spec: GridSpec;
  row: number;
  columns: GridColumn[];
}): ReactElement {
  const kind = useContext(DocumentKind);
  const remove = (): void =>
    edit(kind, (data) => {
      const rest = rowsIn(data, spec).filter((_, i) => i !== row);
      const without = withValue(data, spec.path, rest.length || spec.required ? rest : undefined);
      return (spec.forget?.(without as never, rowsIn(data, spec)[row] as never) ?? without) as typeof data;
    });
  return (
    <tr>
      {columns.map((column) => (
        <td key={column.label}>{column.control?.(row) ?? <Cell spec={spec} row={row} column={column} />}</td>
      ))}
      <td>
        <IconButton name={`Remove ${spec.noun} ${row + 1}`} onClick={remove}>
          ×
        </IconButton>
      </td>
    </tr>
  );
});

function asTable(spec: GridSpec, data: unknown): Table {
  const cellOf = ({ field, codec = NUMBER }: GridColumn, row: object): string | number =>
    typeof valueAt(row, field) === 'number' ? (valueAt(row, field) as number) : codec.show(valueAt(row, field));
  return table(
    spec.title,
    placesShown(data, spec).map((place) => rowsIn(data, spec)[place]),
    columnsShown(data, spec)
      .filter(({ control }) => !control)
      .map((column) => [column.label, 'plain', (row) => cellOf(column, row)]),
  );
}

export function Grid({
  spec,
  tools,
  children,
}: {
  spec: GridSpec;
  tools?: ReactNode;
  children?: ReactNode;
}): ReactElement {
  const { title, noun, path, limit } = spec;
  const kind = useContext(DocumentKind);
  const count = useDocuments((state) => rowsIn(state[kind].data, spec).length);
  const places: number[] = JSON.parse(useDocuments((state) => JSON.stringify(placesShown(state[kind].data, spec))));
  const labels = useDocuments((state) =>
    columnsShown(state[kind].data, spec)
      .map(({ label }) => label)
      .join('\n'),
  );
  const columns = useMemo(() => spec.columns.filter(({ label }) => labels.split('\n').includes(label)), [spec, labels]);
  const [all, setAll] = useState(false);
  const [added, setAdded] = useState(0);
  const body = useRef<HTMLTableSectionElement>(null);
  useEffect(() => {
    const first = added ? body.current?.lastElementChild?.querySelector('input') : undefined;
    first?.focus();
    first?.select();
  }, [added]);

  function onPaste(event: ClipboardEvent): void {
    const text = event.clipboardData.getData('text/plain');
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    const [top, left] = placeOf(event.target);
    const block = readBlock(spec, columns, text, left);
    const size = count + top + block.rows.length - places.length;
    if (size > limit) notify(`That would make ${size} rows, and the limit is ${limit}. Nothing was pasted.`, true);
    else {
      edit(kind, (data) => withBlock(spec, data, block, places.slice(top)) as typeof data);
      if (block.notice) notify(block.notice, true);
    }
  }

  const add = (): void => {
    setAll(true);
    edit(kind, (data) => withValue(data, [...path, count], spec.newRow(data as never)));
    setAdded(added + 1);
  };
  const whole = columns.reduce((total, { width }) => total + width, 0);
  const copy = places.length > 0 && (
    <TableTools title={title} table={() => asTable(spec, useDocuments.getState()[kind].data)} />
  );
  return (
    <Panel
      title={title}
      tools={
        <>
          {tools}
          {copy}
        </>
      }
    >
      {children}
      {places.length > 0 && (
        <div className={columns.length > MANY_COLUMNS ? 'sideways' : undefined}>
          <table
            className="grid"
            aria-label={title}
            style={columns.length > MANY_COLUMNS ? { minWidth: `${0.55 * whole}em` } : undefined}
          >
            <thead>
              <tr>
                {columns.map(({ label, width, codec = NUMBER, control }) => (
                  <th
                    key={label}
                    scope="col"
                    className={codec.numeric && !control ? 'numeric' : ''}
                    style={{ width: `${(96 * width) / whole}%` }}
                  >
                    {label}
                  </th>
                ))}
                <th scope="col">
                  <span className="unseen">Remove</span>
                </th>
              </tr>
            </thead>
            <tbody ref={body} onKeyDown={moveBetweenCells} onPaste={onPaste}>
              {places.slice(0, all ? undefined : FIRST_SHOWN).map((row) => (
                <GridRow key={row} spec={spec} row={row} columns={columns} />
              ))}
            </tbody>
          </table>
        </div>
      )}
      <div className="row">
        <button type="button" disabled={count >= limit} onClick={add}>
          Add {noun}
        </button>
        {!all && places.length > FIRST_SHOWN && (
          <button type="button" onClick={() => setAll(true)}>
            Show all {places.length}
          </button>
        )}
        <Message path={path} />
      </div>
    </Panel>
  );
}
