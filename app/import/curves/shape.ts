// Where a plain curve table's headings and rows are, and which way up it is.

import { range } from '../../../engine/numerics/arrays.ts';
import { isMissing, readNumber } from '../table/cells.ts';
import { looksLikeDate } from '../table/dates.ts';
import { NoTable } from '../table/question.ts';
import { isComment, type Row } from '../table/table.ts';
import { MOST_QUOTES_A_DAY, NO_CURVE, tenorIn } from './quotes.ts';

export function isFigure(cell = ''): boolean {
  return readNumber(cell) !== undefined && !looksLikeDate(cell);
}

function figuresIn({ cells }: Row): number {
  return cells.filter(isFigure).length;
}

function transposed(rows: Row[]): Row[] {
  const width = Math.min(
    MOST_QUOTES_A_DAY,
    rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0),
  );
  return range(width).map((column) => ({
    cells: rows.slice(0, 100).map(({ cells }) => cells[column] ?? ''),
    row: rows[1]?.row ?? rows[0].row,
  }));
}

/** The rows that may be the table, with the tenors running down. A heading may be commented out, as NumPy writes it. */
export function upright(all: Row[]): Row[] {
  const isHeading = ({ cells }: Row, next?: Row): boolean =>
    next?.cells.length === cells.length && !isComment(next.cells);
  const filled = all.filter(
    (row, i) => row.cells.filter(Boolean).length > 1 && (!isComment(row.cells) || isHeading(row, all[i + 1])),
  );
  const across = filled.findIndex(
    (row) =>
      row.cells.filter(tenorIn).length > 1 ||
      (filled.length <= 3 &&
        figuresIn(row) > 3 &&
        !filled.some(({ cells }) => cells.some((cell) => tenorIn(cell) || looksLikeDate(cell)))),
  );
  return across < 0 ? filled : transposed(filled.slice(across)).filter(({ cells }) => cells.some(Boolean));
}

/** The body is the first run of rows with figures that reaches a tenor, so that a misspelt first tenor is not passed over. */
export function splitAtHeader(rows: Row[], labelled: boolean, warnings: string[]): { header: string[]; body: Row[] } {
  const isQuote = (row: Row): boolean => figuresIn(row) > (row.cells.some(looksLikeDate) ? 0 : 1);
  let first = rows.findIndex((row) => (labelled ? row.cells.some(tenorIn) : isQuote(row)));
  if (first < 0) throw new NoTable(NO_CURVE);
  while (first > 0 && figuresIn(rows[first - 1])) first--;
  const isUnits = ({ cells }: Row): boolean =>
    cells.every((cell) => isMissing(cell) || /^(%|pct|percent|[([].*[)\]])$/i.test(cell));
  const header = rows.slice(0, first).findLast((row) => !isUnits(row))?.cells ?? [];
  const startsAnother = ({ cells }: Row): boolean =>
    !!header[0] && cells[0] === header[0] && cells.filter(Boolean).join() !== header.filter(Boolean).join();
  const end = rows.findIndex((row, i) => i > first && startsAnother(row));
  if (end > 0) warnings.push(`Another table starts at row ${rows[end].row}. Only the first was read.`);
  return { header, body: rows.slice(first, end > 0 ? end : undefined) };
}
