// A loan's remaining term and age, from whichever of its terms and dates the tape has.
import { LIMITS } from '../../engine/limits.ts';
import { cellAt, readNumber, unusable } from './cells.ts';
import { type DateOrder, dateOrderOf, looksLikeDate, readMonth } from './dates.ts';
import { Ambiguity } from './question.ts';
import type { Row } from './table.ts';
import type { TapeColumns } from './tape-columns.ts';

export interface TermOptions {
  dateOrder?: DateOrder;
  /** The date of the balances, for a tape that has maturity dates in place of remaining terms. */
  asOf?: string;
}

function monthCount(cell: string, order: DateOrder): number {
  const [year, month] = (readMonth(cell, order) ?? '').split('-').map(Number);
  return 12 * year + month;
}

/** Gives the months from the tape's date to the date in a column. */
function monthsUntil(
  column: number,
  { period }: TapeColumns,
  sample: Row[],
  { asOf, dateOrder }: TermOptions,
): (cells: string[]) => number {
  if (period === undefined && !asOf)
    throw new Ambiguity(
      { field: 'asOf', text: 'The tape has dates in place of remaining terms, so it needs the date of its balances.' },
      '--as-of YYYY-MM-DD',
    );
  const written = sample.flatMap(({ cells }) => [cells[column] ?? '', cells[period ?? -1] ?? '']).filter(looksLikeDate);
  const order = dateOrder ?? dateOrderOf(written, false, []);
  return (cells) => monthCount(cells[column] ?? '', order) - monthCount(asOf ?? cells[period ?? -1] ?? '', order);
}

export function termReader(
  headings: string[],
  columns: TapeColumns,
  sample: Row[],
  options: TermOptions,
  warnings: string[],
): (cells: string[]) => { wamMonths: number; ageMonths: number } | string {
  const inYears = (column: number): boolean => /year|yrs/i.test(headings[column]);
  const months = (column: number | undefined): ((cells: string[]) => number) | undefined => {
    if (column === undefined) return undefined;
    const scale = inYears(column) ? 12 : 1;
    return (cells) => scale * (readNumber(cellAt(cells, column)) ?? Number.NaN);
  };
  const term = months(columns.originalTerm);
  let [remaining, age] = [months(columns.remainingTerm), months(columns.age)];
  let source = columns.remainingTerm ?? columns.originalTerm;
  if (source !== undefined && !inYears(source) && sample.every(({ cells }) => !((months(source)?.(cells) ?? 0) > 40)))
    warnings.push(`"${headings[source]}" was read as months. If it holds years, put "(years)" in its heading.`);

  const seasoned = columns.balance !== undefined;
  if (seasoned && !remaining && !(term && age) && columns.maturityDate !== undefined) {
    source = columns.maturityDate;
    remaining = monthsUntil(source, columns, sample, options);
  }
  const dated = !remaining || columns.period !== undefined || options.asOf;
  if (seasoned && !age && !(term && remaining) && dated && columns.originationDate !== undefined) {
    const until = monthsUntil(columns.originationDate, columns, sample, options);
    age = (cells) => -until(cells);
  }
  if (!seasoned)
    warnings.push('The tape has original terms only, so the loans are taken as new, at their original balances.');
  else if (!age && !(term && remaining)) warnings.push('The tape gives no loan age, so the loans are taken as new.');

  return (cells) => {
    const original = term?.(cells) ?? Number.NaN;
    const wamMonths = remaining?.(cells) ?? original - (age?.(cells) ?? 0);
    if (!(wamMonths >= 1 && wamMonths <= LIMITS.months)) return unusable('remaining term', cells[source ?? -1]);
    const ageMonths = age?.(cells) ?? (Math.max(0, original - wamMonths) || 0);
    // Agencies give a loan the age −1 until its first payment is due.
    if (!(ageMonths >= -2 && ageMonths <= 720))
      return unusable('age', cells[columns.age ?? columns.originationDate ?? -1]);
    return { wamMonths, ageMonths: Math.max(0, ageMonths) };
  };
}
