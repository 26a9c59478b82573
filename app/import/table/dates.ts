import { addDays, daysBetween, isDate, isoDate } from '../../../engine/market/dates.ts';
import { Ambiguity } from './question.ts';

export const DATE_ORDERS = { mdy: 'Month first', dmy: 'Day first' };
export type DateOrder = keyof typeof DATE_ORDERS;

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
/** Daily yield histories start in 1961. */
const PIVOT = 60;

function dateOf(year: string, month: number | string, day: string): string | undefined {
  const century = year.length > 2 ? 0 : Number(year) < PIVOT ? 2000 : 1900;
  const iso = isoDate({ year: century + Number(year), month: Number(month), day: Number(day) });
  return isDate(iso) ? iso : undefined;
}

/** The ISO date that a cell gives when read in this order. It may carry a weekday or a time. */
export function readDate(cell: string, order: DateOrder): string | undefined {
  if (cell.length > 60) return undefined;
  const text = cell
    .trim()
    .toLowerCase()
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /, '')
    .replace(/,?[t ]\d{1,2}:\d\d.*$/, '');
  if (/^\d{8}$/.test(text)) return dateOf(text.slice(0, 4), text.slice(4, 6), text.slice(6));
  // A spreadsheet's day count, from 1954 on.
  if (/^[2-7]\d{4}(\.0+)?$/.test(text)) return addDays('1899-12-30', Number(text));
  const parts = text
    .replace(/(\d)(st|nd|rd|th)\b/, '$1')
    .replace(/^(\d+)([a-z]{3})(\d+)$/, '$1 $2 $3')
    .replace(/\.$/, '')
    .split(/[\s,./-]+/);
  if (parts.length !== 3) return undefined;
  const named = parts.findIndex((part) => /^[a-z]{3,9}$/.test(part) && MONTHS.includes(part.slice(0, 3)));
  if (!parts.every((part, i) => i === named || /^(\d{1,2}|\d{4})$/.test(part))) return undefined;
  const [a, b, c] = parts.map((part, i) => (i === named ? String(MONTHS.indexOf(part.slice(0, 3)) + 1) : part));
  if (a.length === 4) return dateOf(a, b, c);
  if (c.length === 1) return undefined;
  return (named < 0 ? order === 'mdy' : named === 0) ? dateOf(c, a, b) : dateOf(c, b, a);
}

export function looksLikeDate(cell: string): boolean {
  return !!(readDate(cell, 'mdy') ?? readDate(cell, 'dmy'));
}

/** A month that sorts as text, from MMYYYY, YYYYMM, `May-20` or a date. Spreadsheets drop the leading zero of MMYYYY. */
export function readMonth(cell: string, order: DateOrder): string | undefined {
  const named = /^([a-z]{3,9})[\s./-]*(\d\d|\d{4})$/i.exec(cell.trim());
  if (named) return readDate(`1 ${named[1]} ${named[2]}`, order)?.slice(0, 7);
  const digits = cell.trim().replace(/^(\d{1,2}|\d{4})[/-](\d{4}|\d\d)$/, '$1$2');
  if (!/^\d{5,6}$/.test(digits)) return readDate(cell, order);
  const six = digits.padStart(6, '0');
  if (/^(19|20)/.test(six)) return `${six.slice(0, 4)}-${six.slice(4)}`;
  return /^(0[1-9]|1[0-2])(19|20)/.test(six) ? `${six.slice(2)}-${six.slice(0, 2)}` : readDate(cell, order);
}

export function askDateOrder(cell: string): Ambiguity {
  return new Ambiguity({
    field: 'dateOrder',
    text: `Dates such as ${cell} could have the month or the day first.`,
    choices: DATE_ORDERS,
  });
}

function runsDaily(dates: string[]): boolean {
  const sorted = dates.slice().sort();
  return (
    sorted.length > 1 &&
    sorted.every((date, i) => new Date(date).getUTCDay() % 6 && (!i || daysBetween(sorted[i - 1], date) <= 4))
  );
}

/** The order that these cells are in. For a layout that is always daily, a run of business days is evidence too. */
export function dateOrderOf(cells: string[], daily: boolean, warnings: string[]): DateOrder {
  const [monthFirst, dayFirst] = (['mdy', 'dmy'] as const).map((order) => cells.map((cell) => readDate(cell, order)));
  const [readMonthFirst, readDayFirst] = [monthFirst, dayFirst].map((dates) => dates.filter(Boolean).length);
  if (readMonthFirst !== readDayFirst) return readMonthFirst > readDayFirst ? 'mdy' : 'dmy';
  const differs = monthFirst.findIndex((date, i) => date !== dayFirst[i]);
  if (differs < 0) return 'mdy';
  const running = [monthFirst, dayFirst].map((dates) => daily && dates.every(Boolean) && runsDaily(dates as string[]));
  if (running[0] === running[1]) throw askDateOrder(cells[differs]);
  const order = running[0] ? 'mdy' : 'dmy';
  warnings.push(
    `Dates were read ${DATE_ORDERS[order].toLowerCase()}, since only then are they consecutive business days.`,
  );
  return order;
}
