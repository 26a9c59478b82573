// Finds a tape's headings among its first rows, or supplies them.

import { range } from '../../../engine/numerics/arrays.ts';
import { readNumber } from '../table/cells.ts';
import { refuseUnmapped } from '../table/columns.ts';
import { type DateOrder, looksLikeDate } from '../table/dates.ts';
import { seemsOther } from '../table/likeness.ts';
import { Ambiguity, NoTable } from '../table/question.ts';
import type { Row } from '../table/table.ts';
import { agencyLayoutOf } from './agencies.ts';
import { missingFields, TAPE_FIELDS, type TapeColumns, tapeColumns } from './columns.ts';

export interface TapeHeader {
  headings: string[];
  /** The place in the sample of the first loan. */
  first: number;
  /** How the columns were named, if the file does not name them. */
  note?: string;
  dateOrder?: DateOrder;
}

function countOf(columns: TapeColumns): number {
  return Object.values(columns).filter((column) => column !== undefined).length;
}

/** A program that saves a table with no headings may number its columns. */
function isNumbering(cells: string[]): boolean {
  return (
    cells.length > 2 &&
    cells.slice(1).every((cell, i) => Number(cell) === Number(cells[1]) + i) &&
    Number(cells[1]) <= 2
  );
}

function isLoan({ cells }: Row): boolean {
  const figures = cells.filter((cell) => readNumber(cell) !== undefined || looksLikeDate(cell)).length;
  return figures >= 3 && !isNumbering(cells) && countOf(tapeColumns(cells, {})) < 3;
}

function supplied(sample: Row[], first: number): TapeHeader {
  const layout = sample
    .slice(first, first + 20)
    .map(({ cells }) => agencyLayoutOf(cells))
    .find(Boolean);
  const width = Math.max(...sample.map(({ cells }) => cells.length));
  return {
    headings: range(width).map((column) => layout?.headings[column + 1] ?? `Column ${column + 1}`),
    first,
    note: `The file has no headings${layout ? `, and was read as ${layout.name}` : ', so its columns go by their numbers'}.`,
    dateOrder: layout?.dateOrder,
  };
}

function headerOf(sample: Row[], mapping: Record<string, string>): TapeHeader {
  const top = sample.slice(0, 50);
  const firstLoan = top.findIndex(isLoan);
  const [best] = top
    .map((row, place) => {
      const columns = tapeColumns(row.cells, mapping);
      const words = row.cells.filter((cell) => /\p{L}/u.test(cell)).length;
      return { row, place, columns, score: 1000 * countOf(columns) + words };
    })
    .filter(({ row, place, columns }) => !isLoan(row) && (firstLoan < 0 || place < firstLoan || countOf(columns) >= 3))
    .sort((a, b) => b.score - a.score);
  if (firstLoan >= 0 && (!best || missingFields(best.columns).length)) {
    const { cells } = top[firstLoan];
    const filled = (row: string[]): number => row.filter((cell) => cell.trim()).length;
    const isTitle =
      !best ||
      (countOf(best.columns) < 2 && 2 * filled(best.row.cells) <= filled(cells)) ||
      isNumbering(best.row.cells);
    // A first loan with blanks has too few figures to be known by them.
    const from = top.findIndex(
      (row) =>
        isLoan(row) ||
        (!isNumbering(row.cells) &&
          2 * filled(row.cells) > filled(cells) &&
          row.cells.some((cell) => readNumber(cell))),
    );
    if (isTitle || from <= best.place || agencyLayoutOf(cells)) return supplied(sample, from);
  }
  return { headings: best.row.cells.map((cell) => cell.trim()), first: best.place + 1 };
}

export function findHeader(sample: Row[], mapping: Record<string, string>): TapeHeader & { columns: TapeColumns } {
  if (!sample.length) throw new NoTable('There are no rows. A tape needs a row of headings, and a row for each loan.');
  const header = headerOf(sample, mapping);
  const { headings, first, note } = header;
  const columns = tapeColumns(headings, mapping);
  refuseUnmapped(headings, columns, mapping, note);
  const missing = missingFields(columns);
  if (!missing.length) return { ...header, columns };
  const listed = (note ? sample[first].cells : headings)
    .slice(0, 20)
    .map((cell) => cell.slice(0, 40))
    .join(', ');
  const fields = missing.map((field) => TAPE_FIELDS[field].toLowerCase()).join(', ');
  const text = `No column was recognised for: ${fields}.${seemsOther(sample, 'a loan tape')} ${note ? `${note} The first row is` : 'The headings are'} ${listed}.`;
  throw new Ambiguity(
    { field: 'columns', text, headings },
    missing.map((field) => `--column ${field}=${note ? 'NUMBER' : 'HEADING'}`).join(' '),
  );
}
