// Puts a block from a spreadsheet into a grid.
import { delimitedReader } from '../../app/import/delimited.ts';
import { findColumns, headingKey, withoutUnits } from '../../app/import/table.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { valueAt, withValue } from '../state/paths.ts';
import { NUMBER } from './codecs.ts';
import { type GridColumn, type GridSpec, rowsIn } from './grid-spec.ts';

interface Block {
  rows: string[][];
  /** Where each of the block's columns goes, if anywhere. */
  targets: (GridColumn | undefined)[];
  notice: string;
}

function cellsOf(text: string): string[][] {
  const rows: string[][] = [];
  if (text.includes('\t')) delimitedReader((cells) => rows.push(cells))(`sep=\t\n${text}`, true);
  return (text.includes('\t') ? rows.slice(1) : text.split(/\r\n?|\n/).map((line) => [line])).filter((cells) =>
    cells.some((cell) => cell.trim()),
  );
}

/** The block goes in by position from the column `left`, unless its headings say otherwise. */
export function readBlock({ columns }: GridSpec, text: string, left: number): Block {
  const all = cellsOf(text);
  // A first row with no digits, where the rest have them, is headings.
  const headed = all.length > 1 && !/\d/.test(all[0].join('')) && /\d/.test(all[1].join(''));
  const [headings, rows] = headed ? [all[0], all.slice(1)] : [[], all];
  const places = findColumns(
    headings,
    Object.fromEntries(
      columns.map(({ label, spellings }) => [label, `${headingKey(withoutUnits(label))} ${spellings ?? ''}`.trim()]),
    ),
  );
  const byHeading = columns.some(({ label }, i) => (places[label] ?? i - left) !== i - left);
  const targets = range(rows.reduce((widest, cells) => Math.max(widest, cells.length), 0)).map((c) =>
    byHeading ? columns.find(({ label }) => places[label] === c) : columns[left + c],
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
  ];
  return { rows, targets, notice: notice.filter(Boolean).join(' ') };
}

export function withBlock(spec: GridSpec, given: unknown, { rows, targets }: Block, top: number): unknown {
  let data = given;
  for (const [r, cells] of rows.entries()) {
    if (top + r >= rowsIn(data, spec).length)
      data = withValue(data, [...spec.path, top + r], spec.newRow(data as never));
    for (const [c, cell] of cells.entries()) {
      const target = targets[c];
      if (!target || target.control) continue;
      const [path, value] = [[...spec.path, top + r, ...target.field], (target.codec ?? NUMBER).read(cell.trim())];
      const changed = withValue(data, path, value);
      data = target.follow?.(changed as never, valueAt(data, path), value) ?? changed;
    }
  }
  return data;
}
