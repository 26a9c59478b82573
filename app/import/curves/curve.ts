import { InputError } from '../../../engine/errors.ts';
import type { CurvePoint, QuotedType } from '../../../engine/market/bootstrap.ts';
import { mean } from '../../../engine/numerics/arrays.ts';
import { curveIssues } from '../../deal/check.ts';
import { MOST_CURVE_POINTS } from '../../deal/schema.ts';
import { refuse } from '../../issues.ts';
import { readNumber, tidy } from '../table/cells.ts';
import type { ColumnsRead } from '../table/columns.ts';
import { type DateOrder, dateOrderOf, readDate } from '../table/dates.ts';
import { Ambiguity, NoTable } from '../table/question.ts';
import { fromAnySheet } from '../table/sheets.ts';
import { type Reading, readTable, type TableRequest } from '../table/table.ts';
import { quotesOfDates } from './dates.ts';
import { areDiscounts, pointOfDiscount } from './discounts.ts';
import { quoteCollector } from './layouts.ts';
import type { CurveQuote, Quotes } from './quotes.ts';
import { asContinuous, forwardsOfIndex, typeOf } from './type.ts';

export const RATE_UNITS = { percent: 'Percent: 4.2 is 4.2%', decimal: 'Decimal: 0.042 is 4.2%' };

export interface CurveRequest extends TableRequest {
  /** The newest date in the file, if it is not given. */
  date?: string;
  curveType?: QuotedType;
  dateOrder?: DateOrder;
  rateUnits?: keyof typeof RATE_UNITS;
}

export interface ImportedCurve extends Partial<ColumnsRead> {
  date: string | null;
  type: QuotedType;
  points: CurvePoint[];
  /** The first and last dates in the file. */
  dateRange: [string, string] | null;
  warnings: string[];
}

/** Rates that all lie under this could be percent or decimals. */
export const SMALL_RATE = 0.25;
const LEAST_PRICE = 50;

/** The date of a table that has none in its rows. */
function dateOfUndated(
  { titleDate, otherDates = [], warnings }: Quotes,
  { date, dateOrder }: CurveRequest,
): string | null {
  if (!date)
    return (
      (titleDate && readDate(titleDate, dateOrder ?? dateOrderOf([titleDate, ...otherDates], false, warnings))) || null
    );
  if (!titleDate || ![readDate(titleDate, 'mdy'), readDate(titleDate, 'dmy')].includes(date))
    warnings.push(
      `The file ${titleDate ? `is dated ${titleDate}, but` : 'has no dates, so'} its rates are taken to be those of ${date}.`,
    );
  return date;
}

function chooseDate(
  found: Quotes,
  request: CurveRequest,
): { date: string | null; dates: string[]; quotes: CurveQuote[] } {
  const { byDate, dated, publisher, warnings } = found;
  if (dated && dated.quotes.length > 1) return { ...quotesOfDates(found, dated, request), dates: [] };
  const written = [...byDate.keys()].filter((text) => (byDate.get(text) as CurveQuote[]).length > 1);
  if (!written.length) {
    throw new NoTable(
      "One tenor is not a curve. Download several maturities in one file: the Treasury's daily par yield curve, or FRED's series DGS1MO to DGS30 together.",
    );
  }
  if (byDate.has('')) return { date: dateOfUndated(found, request), dates: [], quotes: byDate.get('') as CurveQuote[] };
  const order = request.dateOrder ?? dateOrderOf(written, !!publisher, warnings);
  const read = written.map((text) => {
    const date = readDate(text, order);
    if (date) return date;
    throw new InputError(
      `Row ${byDate.get(text)?.[0].row}: "${text}" is not a date with the ${order === 'mdy' ? 'month' : 'day'} first, as the others are read. Correct it.`,
    );
  });
  const dates = read.slice().sort();
  const date = request.date ?? dates[dates.length - 1];
  if (!dates.includes(date)) {
    const nearest = [dates.findLast((each) => each < date), dates.find((each) => each > date)].filter(Boolean);
    throw new InputError(
      `There is no curve for ${date}. The nearest ${nearest.length > 1 ? 'dates are' : 'date is'} ${nearest.join(' and ')}.`,
    );
  }
  return {
    date,
    dates,
    quotes: written.flatMap((text, i) => (read[i] === date ? (byDate.get(text) as CurveQuote[]) : [])),
  };
}

function scaleOf({ byDate, dated, publisher, inBp }: Quotes, given: CurveRequest['rateUnits']): number {
  if (given) return given === 'decimal' ? 100 : 1;
  if (inBp) return 0.01;
  if (publisher === 'fed') return 1;
  let small: string | undefined;
  for (const quotes of dated ? [dated.quotes] : byDate.values()) {
    for (const cell of quotes.flatMap(({ cells }) => cells)) {
      const size = cell.includes('%') ? 0 : Math.abs(readNumber(cell) ?? 0);
      if (size >= SMALL_RATE) return 1;
      if (size) small ??= cell;
    }
  }
  if (!small) return 1;
  throw new Ambiguity({
    field: 'rateUnits',
    text: `Rates such as ${small} could be in percent or decimals.`,
    choices: RATE_UNITS,
  });
}

function pointOfRate({ tenor, cells, row }: CurveQuote, scale: number): CurvePoint {
  const ratePct = tidy(mean(cells.map((cell) => (readNumber(cell) ?? Number.NaN) * (cell.includes('%') ? 1 : scale))));
  const what = `Row ${row}: the ${tenor.label} rate, "${cells.join(', ').slice(0, 40)}",`;
  if (ratePct > LEAST_PRICE && ratePct < 150 && scale === 1 && !cells[0].includes('%'))
    throw new InputError(
      `${what} seems to be a futures or bond price, or a volatility. Give a yield, or put (bp) in the heading if it is in basis points.`,
    );
  if (!(ratePct >= -20 && ratePct <= 100))
    throw new InputError(`${what} is not a number from −20% to 100%. Correct it, or leave it blank.`);
  return { tenor: tenor.label, ratePct };
}

function pointsOf(quotes: CurveQuote[], pointOf: (quote: CurveQuote) => CurvePoint): CurvePoint[] {
  const points = new Map<string, CurvePoint>();
  for (const quote of quotes.slice().sort((a, b) => a.tenor.years - b.tenor.years)) {
    const { tenor, row } = quote;
    const { ratePct } = pointOf(quote);
    const key = tenor.years.toFixed(5);
    const earlier = points.get(key)?.ratePct ?? ratePct;
    if (earlier !== ratePct)
      throw new InputError(`Row ${row}: ${tenor.label} is given twice, as ${earlier} and ${ratePct}. Remove one.`);
    points.set(key, { tenor: tenor.label, ratePct });
  }
  if (points.size > MOST_CURVE_POINTS)
    throw new InputError(
      `The curve has ${points.size} tenors, over the limit of ${MOST_CURVE_POINTS}. Keep one a month at most.`,
    );
  return [...points.values()];
}

function curveOf(
  found: Quotes,
  quotes: CurveQuote[],
  request: CurveRequest,
): { type: QuotedType; points: CurvePoint[] } {
  const settled = (type: QuotedType, what: string): QuotedType => {
    if ((request.curveType ?? type) !== type)
      found.warnings.push(`The table holds ${what}, so the curve type is ${type}, and not ${request.curveType}.`);
    return type;
  };
  if (areDiscounts(quotes, found, !!request.rateUnits))
    return { type: settled('zero', 'discount factors'), points: pointsOf(quotes, pointOfDiscount) };
  const scale = scaleOf(found, request.rateUnits);
  const quoted = pointsOf(quotes, (quote) => pointOfRate(quote, scale));
  const { resets, term } = found.dated ?? {};
  const type = resets
    ? settled('forward', 'rates by reset date')
    : (request.curveType ?? typeOf(found, request.file.name));
  return {
    type,
    points: resets && term ? forwardsOfIndex(quoted, term, found.warnings) : asContinuous(quoted, type, found),
  };
}

async function readCurve(request: CurveRequest, reading: Reading): Promise<ImportedCurve> {
  const collector = quoteCollector(request.curveType);
  const notes = await readTable(request, reading, collector.onRow);
  const found = collector.finish();
  const { date, dates, quotes } = chooseDate(found, request);
  const { type, points } = curveOf(found, quotes, request);
  refuse(curveIssues({ type, points }));
  if (found.publisher === 'treasury' && points[0].tenor === '5Y') {
    found.warnings.push(
      "The curve starts at five years, as the Treasury's real (TIPS) yields do. Check that these are nominal yields.",
    );
  }
  return {
    date,
    type,
    points,
    dateRange: dates.length ? [dates[0], dates[dates.length - 1]] : null,
    ...found.read,
    warnings: [...notes, ...found.warnings],
  };
}

export const importCurve = fromAnySheet(readCurve);
