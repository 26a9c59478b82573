// Turns maturity or reset dates into tenors.

import { InputError } from '../../../engine/errors.ts';
import { addDays, addMonths, daysBetween, today } from '../../../engine/market/dates.ts';
import { parseTenor, type Tenor, tenorOfYears } from '../../../engine/market/tenor.ts';
import { MOST_CURVE_POINTS } from '../../deal/schema.ts';
import { readNumber } from '../table/cells.ts';
import { type DateOrder, dateOrderOf, readDate } from '../table/dates.ts';
import { Ambiguity } from '../table/question.ts';
import type { CurveQuote, DatedQuotes, Quotes } from './quotes.ts';

export const RESET_HEADING = /reset|forward|fwd|(accrual|period).?start/i;
export const MATURITY_HEADING = /matur|pay|pillar|\bend\b|end.?date|expir/i;

const MONTH_DAYS = 365.25 / 12;
/** Spot settlement and a weekend put a maturity this many days after its round tenor. */
const MOST_ROLL = 6;

/** No history has a date that is a year away however it is read. */
export function liesAhead(cell: string): boolean {
  const dates = [readDate(cell, 'mdy'), readDate(cell, 'dmy')].filter((date) => date !== undefined);
  return dates.length > 0 && dates.every((date) => daysBetween(today(), date) > 366);
}

/** A table of dates and terms that is not a history is a forward curve. Its shortest term is read. */
export function resetsIn({ byDate, dateHeading }: Quotes): DatedQuotes | undefined {
  if (dateHeading === undefined || !(RESET_HEADING.test(dateHeading) || [...byDate.keys()].some(liesAhead)))
    return undefined;
  const all = [...byDate].flatMap(([date, quotes]) => quotes.map((quote) => ({ date, ...quote })));
  const term = all.reduce<Tenor | undefined>(
    (least, { tenor }) => (least && least.years <= tenor.years ? least : tenor),
    undefined,
  );
  return { resets: true, term, quotes: all.filter(({ tenor }) => tenor.years === term?.years) };
}

/** Maturities of whole years fall on the start's anniversary. Only shorter ones before them show its year. */
function startShownBy(dates: string[]): string | undefined {
  const sorted = dates.slice().sort();
  const yearly = sorted.filter((date, i) => i && daysBetween(sorted[i - 1], date) > 350);
  const [day] = yearly.map((date) => date.slice(5)).sort();
  const sinceAnniversary = (date: string): number => daysBetween(`${date.slice(0, 5)}${day}`, date);
  const onAnniversary = (date: string): boolean => Math.abs(sinceAnniversary(date)) <= MOST_ROLL;
  if (yearly.length < 2 || !yearly.every(onAnniversary) || onAnniversary(sorted[0])) return undefined;
  return addMonths(addDays(sorted[0], -sinceAnniversary(sorted[0])), sinceAnniversary(sorted[0]) > 0 ? 0 : -12);
}

function roundTenor(start: string, date: string): Tenor | undefined {
  const days = daysBetween(start, date);
  const months = Math.round(days / MONTH_DAYS);
  const late = daysBetween(addMonths(start, months), date);
  if (months && late >= -3 && late <= MOST_ROLL) return tenorOfYears(months / 12);
  return parseTenor(days < 28 && days % 7 === 0 ? `${days / 7}W` : `${days}D`);
}

function startOf(found: Quotes, { resets, quotes }: DatedQuotes, dates: string[]): string {
  const [first] = dates.slice().sort();
  const atPar = found.headed === 'discounts' && readNumber(quotes[dates.indexOf(first)].cells[0]) === 1;
  if (atPar) return first;
  const start = resets ? first : startShownBy(dates);
  if (!start)
    throw new Ambiguity(
      { field: 'date', text: "The table has maturity dates in place of tenors, so it needs the curve's own date." },
      '--date YYYY-MM-DD, or --curve-date beside --curve',
    );
  found.warnings.push(
    `The table does not give the curve's date. It was taken as ${start}, ${resets ? 'the first reset' : 'from which the maturities are whole years'}. Set the date if it is another.`,
  );
  return start;
}

/** A rate that is reset holds until its term ends. Discount factors keep their exact days. */
export function quotesOfDates(
  found: Quotes,
  dated: DatedQuotes,
  request: { date?: string; dateOrder?: DateOrder },
): { date: string; quotes: CurveQuote[] } {
  const { titleDate, warnings } = found;
  const written = dated.quotes.map(({ date }) => date);
  const order = request.dateOrder ?? dateOrderOf(titleDate ? [...written, titleDate] : written, false, warnings);
  const dates = dated.quotes.map(({ date, row }) => {
    const read = readDate(date, order);
    if (read) return read;
    throw new InputError(`Row ${row}: "${date.slice(0, 40)}" is not a date like the others. Correct it.`);
  });
  const start = request.date ?? (titleDate && readDate(titleDate, order)) ?? startOf(found, dated, dates);
  const months = 12 * (dated.term?.years ?? 1 / 12);
  const termAfter = (date: string): string =>
    Number.isInteger(months) ? addMonths(date, months) : addDays(date, Math.round(months * MONTH_DAYS));
  const ends = dated.resets ? dates.map(termAfter) : dates;
  const round = ends.map((end) => roundTenor(start, end));
  const exact = found.headed === 'discounts' || new Set(round.map((tenor) => tenor?.label)).size < new Set(ends).size;
  const quotes = dated.quotes.flatMap(({ date, cells, row }, i) => {
    if (ends[i] === start) return [];
    const tenor = exact ? parseTenor(`${daysBetween(start, ends[i])}D`) : round[i];
    if (tenor) return [{ tenor, cells, row }];
    throw new InputError(
      `Row ${row}: ${date} is not within 100 years after the curve's date, ${start}. Correct one of them.`,
    );
  });
  // A daily forward curve needs only a point a month.
  const monthOf = (i: number): number => Math.floor(12 * (quotes[i]?.tenor.years ?? -1));
  return {
    date: start,
    quotes: quotes.length > MOST_CURVE_POINTS ? quotes.filter((_, i) => monthOf(i) !== monthOf(i + 1)) : quotes,
  };
}
