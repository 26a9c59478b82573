// A list in the document as an editable table. Arrows and Enter move between cells, and a block from a spreadsheet pastes in.
import {
  type ClipboardEvent,
  type KeyboardEvent,
  memo,
  type ReactElement,
  type ReactNode,
  useContext,
  useState,
} from 'react';
import { table } from '../../app/report/model.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { DocumentKind, edit, type Kind, useDocuments } from '../state/documents.ts';
import { valueAt, withValue } from '../state/paths.ts';
import { notify } from '../state/session.ts';
import { NUMBER } from './codecs.ts';
import { IconButton, Panel } from './controls.tsx';
import { Input, Message } from './field.tsx';
import { readBlock, withBlock } from './grid-paste.ts';
import { type GridSpec, rowsIn } from './grid-spec.ts';
import { TableTools } from './table-view.tsx';

const FIRST_SHOWN = 100;

function changeRows(kind: Kind, spec: GridSpec, change: (data: never) => unknown): void {
  edit(kind, (data) => (spec.tidy ?? ((same) => same))(change(data as never) as never) as never);
}

function placeOf(target: EventTarget): [row: number, column: number] {
  const cell = (target as HTMLElement).closest('td');
  return [(cell?.parentElement as HTMLTableRowElement | undefined)?.sectionRowIndex ?? -1, cell?.cellIndex ?? -1];
}

function onKeyDown(event: KeyboardEvent<HTMLTableSectionElement>): void {
  const { selectionStart: from, selectionEnd: to, value, tagName } = event.target as HTMLInputElement;
  const whole = from === null || (from === 0 && to === value?.length);
  const moves: Record<string, number[] | false> = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    Enter: [event.shiftKey ? -1 : 1, 0],
    ArrowLeft: (whole || to === 0) && [0, -1],
    ArrowRight: (whole || from === value?.length) && [0, 1],
  };
  const move = tagName === 'INPUT' && (event.key === 'Enter' || !event.shiftKey) && moves[event.key];
  const [row, column] = placeOf(event.target);
  const next = move && event.currentTarget.rows[row + move[0]]?.cells[column + move[1]]?.querySelector('input');
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select();
}

const GridRow = memo(function GridRow({ spec, row }: { spec: GridSpec; row: number }): ReactElement {
  const kind = useContext(DocumentKind);
  const remove = (): void =>
    changeRows(kind, spec, (data) =>
      withValue(
        data,
        spec.path,
        rowsIn(data, spec).filter((_, i) => i !== row),
      ),
    );
  return (
    <tr>
      {spec.columns.map(({ label, field, codec, placeholder, follow, control }) => (
        <td key={label}>
          {control?.(row) ?? (
            <Input
              name={`${label}, ${spec.noun} ${row + 1}`}
              path={[...spec.path, row, ...field]}
              codec={codec}
              placeholder={placeholder}
              follow={follow}
            />
          )}
        </td>
      ))}
      <td>
        <IconButton name={`Remove ${spec.noun} ${row + 1}`} onClick={remove}>
          ×
        </IconButton>
      </td>
    </tr>
  );
});

export function Grid({
  spec,
  tools,
  children,
}: {
  spec: GridSpec;
  tools?: ReactNode;
  children?: ReactNode;
}): ReactElement {
  const { title, noun, path, columns, limit } = spec;
  const kind = useContext(DocumentKind);
  const count = useDocuments((state) => rowsIn(state[kind].data, spec).length);
  const [all, setAll] = useState(false);

  function onPaste(event: ClipboardEvent): void {
    const text = event.clipboardData.getData('text/plain');
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    const [top, left] = placeOf(event.target);
    const block = readBlock(spec, text, left);
    const size = top + block.rows.length;
    if (size > limit) notify(`That would make ${size} rows, and the limit is ${limit}. Nothing was pasted.`, true);
    else {
      changeRows(kind, spec, (data) => withBlock(spec, data, block, top));
      if (block.notice) notify(block.notice, true);
    }
  }

  const asTable = () =>
    table(
      title,
      rowsIn(useDocuments.getState()[kind].data, spec),
      columns
        .filter(({ control }) => !control)
        .map(({ label, field, codec = NUMBER }) => [
          label,
          'plain',
          (row) =>
            typeof valueAt(row, field) === 'number' ? (valueAt(row, field) as number) : codec.show(valueAt(row, field)),
        ]),
    );
  const add = (): void => {
    setAll(true);
    changeRows(kind, spec, (data) => withValue(data, [...path, count], spec.newRow(data)));
  };
  const whole = columns.reduce((total, { width }) => total + width, 0);
  return (
    <Panel
      title={title}
      tools={
        <>
          {tools}
          <TableTools title={title} table={asTable} />
        </>
      }
    >
      {children}
      {count > 0 && (
        <table className="grid" aria-label={title}>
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
          <tbody onKeyDown={onKeyDown} onPaste={onPaste}>
            {range(all ? count : Math.min(count, FIRST_SHOWN)).map((row) => (
              <GridRow key={row} spec={spec} row={row} />
            ))}
          </tbody>
        </table>
      )}
      <div className="row">
        <button type="button" disabled={count >= limit} onClick={add}>
          Add {noun}
        </button>
        {!all && count > FIRST_SHOWN && (
          <button type="button" onClick={() => setAll(true)}>
            Show all {count}
          </button>
        )}
        <Message path={path} />
      </div>
    </Panel>
  );
}
