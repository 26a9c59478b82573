import { type ClipboardEvent, type ReactElement, type ReactNode, useState } from 'react';
import { tableCsv, tableTsv } from '../../app/report/csv.ts';
import { cellIn, money, short } from '../../app/report/format.ts';
import { type Cell, type Column, ERROR, type Table } from '../../app/report/model.ts';
import { groupOf } from '../../app/window/commands.ts';
import { copyText, exportFile } from '../state/exports.ts';
import { reporting, useSession } from '../state/session.ts';
import { moveBetweenCells, placeOf } from './cell-keys.ts';
import { Panel } from './controls.tsx';

const PAGE = 200;

export function TableTools({
  title,
  table,
  disabled,
}: {
  title: string;
  table(): Table;
  disabled?: boolean;
}): ReactElement {
  return (
    <>
      <button
        type="button"
        className="quiet"
        disabled={disabled}
        aria-label={`Copy ${title}`}
        onClick={() => copyText(tableTsv(table()))}
      >
        Copy
      </button>
      <button
        type="button"
        className="quiet"
        disabled={disabled}
        aria-label={`CSV of ${title}`}
        onClick={() => reporting(exportFile(title, 'csv', tableCsv(table())))}
      >
        CSV
      </button>
    </>
  );
}

interface Props {
  table: Table;
  stale?: boolean;
  /** Draws a cell, or gives nothing to leave it as text. */
  cell?(row: Cell[], column: Column, place: number): ReactNode;
  chosen?: Cell;
  /** Takes a column that is pasted into a field of the table, with the row that it starts in. */
  onColumn?(texts: string[], row: number, column: number): void;
}

function classOf({ format, label }: Column): string {
  return format === undefined ? 'text' : label === ERROR ? 'numeric muted half-width' : 'numeric';
}

/** A column of error bars that would not change any figure's last digit. With a row, it asks only of that. */
function isTooSmall({ columns, rows }: Table, c: number, row?: Cell[]): boolean {
  const { label, format } = columns[c] ?? {};
  const least = 0.5 * 10 ** -(typeof format === 'number' ? format : format === 'money' ? 0 : Number.POSITIVE_INFINITY);
  return (
    label === ERROR && (row ? [row] : rows).every((each) => typeof each[c] !== 'number' || (each[c] as number) < least)
  );
}

export function TableView({ table, stale, cell, chosen, onColumn }: Props): ReactElement {
  const marked = new Set(table.marked?.map(String));
  function onPaste(event: ClipboardEvent): void {
    const text = event.clipboardData.getData('text/plain').replace(/[\r\n]+$/, '');
    if (!onColumn || !text.includes('\n')) return;
    event.preventDefault();
    onColumn(text.split(/\r?\n/), ...placeOf(event.target));
  }
  const { title, columns, rows, note } = table;
  const [limit, setLimit] = useState(PAGE);
  const inLab = useSession(({ screen }) => groupOf(screen) === 'Lab');
  const places = columns.map((_, c) => c).filter((c) => inLab || !isTooSmall(table, c));
  const hint = (row: Cell[], c: number): string | undefined =>
    isTooSmall(table, c + 1, row) && !places.includes(c + 1) && typeof row[c + 1] === 'number'
      ? `± ${short(row[c + 1] as number)} at 99%`
      : undefined;
  return (
    <Panel title={title} tools={<TableTools title={title} table={() => table} disabled={stale} />}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable from the keyboard */}
      <div className={rows.length > 14 ? 'scroller tall' : 'scroller'} tabIndex={0}>
        <table className="figures" aria-label={title}>
          <thead>
            <tr>
              {places.map((c) => (
                <th key={c} scope="col" className={classOf(columns[c])}>
                  {columns[c].label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody onKeyDown={moveBetweenCells} onPaste={onPaste}>
            {[...rows.slice(0, limit).entries()].map(([r, row]) => (
              <tr
                key={r}
                className={[
                  row[0] === (chosen ?? table.emphasised) && 'chosen',
                  r > 0 && r === table.apartFrom && 'apart',
                  table.totalled && r === rows.length - 1 && 'total',
                ]
                  .filter(Boolean)
                  .join(' ')}
              >
                {places.map((c) => (
                  <td
                    key={c}
                    title={hint(row, c)}
                    className={`${classOf(columns[c])}${marked.has(`${r},${c}`) ? ' marked' : ''}`}
                  >
                    {cell?.(row, columns[c], c) ?? (row[c] === null ? '' : cellIn(columns[c], row[c]))}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > limit && (
        <button type="button" onClick={() => setLimit(limit + PAGE)}>
          Show more of {money(rows.length)} rows
        </button>
      )}
      {note && <p className="note">{note}</p>}
    </Panel>
  );
}
