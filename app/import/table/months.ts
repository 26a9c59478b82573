// A column of months, or of dates of which mostly the month matters.

import { isDate } from '../../../engine/market/dates.ts';
import { type DateOrder, dateOrderOf, readDate, readMonth } from './dates.ts';

const NAMED = /^([a-z]{3,9})\.?[ /-]?'?(\d\d|\d{4})$/i;
const YEAR_FIRST = /^(\d{4})(?:[ ./-]|-?m)(\d{1,2}|[a-z]{3,9})$/i;

/** An ISO date. A month alone gives its first day. */
export function readMonthOrDate(cell: string, order: DateOrder): string | undefined {
  const text = cell
    .trim()
    .replace(/^="(.*)"$/, '$1')
    .replace(/^'/, '');
  const [named, yearFirst] = [NAMED.exec(text), YEAR_FIRST.exec(text)];
  if (named) return readDate(`1 ${named[1]} ${named[2]}`, 'dmy');
  if (yearFirst) return readDate(`${yearFirst[1]}-${yearFirst[2]}-01`, order);
  // Five digits are a spreadsheet's day count unless they end in a year.
  const month = readMonth(text.replace(/^(\d{1,2})\.(\d{4})$/, '$1/$2'), order);
  const date = month?.length === 7 ? `${month}-01` : month;
  return date && isDate(date) ? date : undefined;
}

/** Gives a reader for a column's cells. Dates such as 01/02/2024 are read in the order that spreads them over more months. */
export function monthReader(cells: string[], given: DateOrder | undefined): (cell: string) => string | undefined {
  const distinct = [...new Set(cells)];
  const [monthFirst, dayFirst] = (['mdy', 'dmy'] as const).map((order) => {
    const dates = distinct.map((cell) => readDate(cell, order));
    return dates.every(Boolean) ? new Set(dates.map((date) => date?.slice(0, 7))).size : 0;
  });
  const spread = monthFirst > dayFirst ? 'mdy' : 'dmy';
  const order = given ?? (monthFirst === dayFirst ? dateOrderOf(distinct, false, []) : spread);
  const dates = new Map(distinct.map((cell) => [cell, readMonthOrDate(cell, order)]));
  return (cell) => dates.get(cell);
}
