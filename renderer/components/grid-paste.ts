// Puts a block from a spreadsheet into a grid.

import { parseAmount } from '../../app/deal/numbers.ts';
import { amountScale, tidy } from '../../app/import/table/cells.ts';
import { headingKey, withoutUnits } from '../../app/import/table/columns.ts';
import { delimitedReader } from '../../app/import/table/delimited.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { valueAt, withValue } from '../state/paths.ts';
import { codecFor } from './codecs.ts';
import { type GridColumn, type GridSpec, rowsIn } from './grid-spec.ts';

interface Block {
  rows: string[][];
  /** Where each of the block's columns goes, if anywhere. */
  targets: (GridColumn | undefined)[];
  /** What each column's heading multiplies its numbers by. */
  scales: number[];
  notice: string;
}

export function cellsOf(text: string): string[][] {
  const rows: string[][] = [];
  if (text.includes('\t')) delimitedReader((cells) => rows.push(cells))(`sep=\t\n${text}`, true);
  return (text.includes('\t') ? rows.slice(1) : text.split(/\r\n?|\n/).map((line) => [line])).filter((cells) =>
    cells.some((cell) => cell.trim()),
  );
}

/** By each column's label: the place of the heading that is that label, or another of its spellings. */
function placesOf(headings: string[], columns: GridColumn[]): Record<string, number | undefined> {
  const keyOf = (text: string): string => headingKey(withoutUnits(text));
  const keys = headings.map(keyOf);
  return Object.fromEntries(
    columns.map(({ label, spellings }) => [
      label,
      [keyOf(label), ...(spellings?.split(' ') ?? [])].map((key) => keys.indexOf(key)).find((place) => place >= 0),
    ]),
  );
}

/** The block goes in by position from the column `left`, unless its headings say otherwise. */
export function readBlock({ columns }: GridSpec, shown: GridColumn[], text: string, left: number): Block {
  const all = cellsOf(text);
  // A first row with no digits outside its units, where the rest have them, is headings.
  const headed = all.length > 1 && !/\d/.test(withoutUnits(all[0].join(''))) && /\d/.test(all[1].join(''));
  const [headings, body] = headed ? [all[0], all.slice(1)] : [[], all];
  const rows = body.filter(
    (cells) => !/^(grand |sub)?totals?:?$/i.test(cells.find((cell) => cell.trim())?.trim() ?? ''),
  );
  const places = placesOf(headings, columns);
  const byHeading = columns.some(
    (column) => places[column.label] !== undefined && shown[left + (places[column.label] as number)] !== column,
  );
  // Under a heading that no column has, only numbers go in by position, and names into the first column.
  const isStray = (c: number): boolean =>
    headed &&
    left + c > 0 &&
    places[shown[left + c]?.label] !== c &&
    rows.some((cells) => !/\d|^\s*$/.test(cells[c] ?? ''));
  const targets = range(rows.reduce((widest, cells) => Math.max(widest, cells.length), 0)).map((c) =>
    byHeading ? columns.find(({ label }) => places[label] === c) : isStray(c) ? undefined : shown[left + c],
  );
  const lost = targets.flatMap((target, c) =>
    !target && rows.some((cells) => cells[c]?.trim()) ? [headings[c]?.trim() || `column ${c + 1}`] : [],
  );
  const guessed = targets.flatMap((target, c) =>
    target && headings[c]?.trim() && places[target.label] !== c ? [`${headings[c].trim()} as ${target.label}`] : [],
  );
  const notice = [
    lost.length &&
      `These pasted columns have no place in the table, and were left out: ${lost.slice(0, 12).join(', ')}.`,
    guessed.length && `These were taken by their position: ${guessed.join(', ')}.`,
    rows.length < body.length && 'The row of totals was left out.',
  ];
  const scales = targets.map((_, c) =>
    /\b(bps?|basis points)\b/i.test(headings[c] ?? '') ? 0.01 : amountScale(headings[c] ?? ''),
  );
  return { rows, targets, scales, notice: notice.filter(Boolean).join(' ') };
}

/** `places` are the rows that are shown, from the one pasted into. */
export function withBlock(spec: GridSpec, given: unknown, { rows, targets, scales }: Block, places: number[]): unknown {
  let data = given;
  for (const [r, cells] of rows.entries()) {
    const row = places[r] ?? rowsIn(data, spec).length;
    if (r >= places.length) data = withValue(data, [...spec.path, row], spec.newRow(data as never));
    for (const [c, cell] of cells.entries()) {
      const target = targets[c];
      if (!target || target.control || (target.faultsOf && !cell.trim())) continue;
      const path = [...spec.path, row, ...target.field];
      const bare = /[\d.]$/.test(cell.trim()) && scales[c] !== 1 ? parseAmount(cell) : undefined;
      const text = bare === undefined ? cell.trim() : String(tidy(bare * scales[c]));
      const value = (target.codec ?? codecFor(path)).read(text, valueAt(data, path));
      const changed = withValue(data, path, value);
      data = target.follow?.(changed as never, valueAt(data, path), value) ?? changed;
    }
  }
  return data;
}
