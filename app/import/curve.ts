import { InputError } from '../../engine/errors.ts';
import type { CurvePoint, QuotedType } from '../../engine/market/bootstrap.ts';
import { mean } from '../../engine/numerics/arrays.ts';
import { curveIssues } from '../deal/check.ts';
import { MOST_CURVE_POINTS } from '../deal/schema.ts';
import { refuse } from '../issues.ts';
import { readNumber, tidy } from './cells.ts';
import { quoteCollector } from './curve-layouts.ts';
import type { CurveQuote, Quotes } from './curve-quotes.ts';
import { asContinuous, typeOf } from './curve-type.ts';
import { type DateOrder, dateOrderOf, readDate } from './dates.ts';
import { Ambiguity } from './question.ts';
import { type Reading, readTable, type TableRequest } from './table.ts';

export const RATE_UNITS = { percent: 'Percent: 4.2 is 4.2%', decimal: 'Decimal: 0.042 is 4.2%' };

export interface CurveRequest extends TableRequest {
  /** The newest date in the file, if it is not given. */
  date?: string;
  curveType?: QuotedType;
  dateOrder?: DateOrder;
  rateUnits?: keyof typeof RATE_UNITS;
}

export interface ImportedCurve {
  date: string | null;
  type: QuotedType;
  points: CurvePoint[];
  /** The first and last dates in the file. */
  dateRange: [string, string] | null;
  warnings: string[];
}

/** Rates that all lie under this could be percent or decimals. */
export const SMALL_RATE = 0.25;

/** The date of a table that has none in its rows. */
function dateOfUndated({ titleDate, warnings }: Quotes, { date, dateOrder }: CurveRequest): string | null {
  if (!date) return (titleDate && readDate(titleDate, dateOrder ?? dateOrderOf([titleDate], false, warnings))) || null;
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
  const { byDate, publisher, warnings } = found;
  const written = [...byDate.keys()].filter((text) => (byDate.get(text) as CurveQuote[]).length > 1);
  if (!written.length) {
    throw new InputError(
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

function scaleOf({ byDate, publisher, inBp }: Quotes, given: CurveRequest['rateUnits']): number {
  if (given) return given === 'decimal' ? 100 : 1;
  if (inBp) return 0.01;
  if (publisher === 'fed') return 1;
  let small: string | undefined;
  for (const quotes of byDate.values()) {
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

function pointsOf(quotes: CurveQuote[], scale: number): CurvePoint[] {
  const points = new Map<string, CurvePoint>();
  for (const { tenor, cells, row } of quotes.slice().sort((a, b) => a.tenor.years - b.tenor.years)) {
    const ratePct = tidy(
      mean(cells.map((cell) => (readNumber(cell) ?? Number.NaN) * (cell.includes('%') ? 1 : scale))),
    );
    if (!(ratePct >= -20 && ratePct <= 100)) {
      throw new InputError(
        `Row ${row}: the ${tenor.label} rate, "${cells.join(', ').slice(0, 40)}", is not a number from −20% to 100%. Correct it, or leave it blank.`,
      );
    }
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

export async function importCurve(request: CurveRequest, reading: Reading): Promise<ImportedCurve> {
  const collector = quoteCollector(request.curveType);
  const notes = await readTable(request, reading, collector.onRow);
  const found = collector.finish();
  const { date, dates, quotes } = chooseDate(found, request);
  const quoted = pointsOf(quotes, scaleOf(found, request.rateUnits));
  const type = request.curveType ?? typeOf(found, request.file.name);
  const points = asContinuous(quoted, type, found);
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
    warnings: [...notes, ...found.warnings],
  };
}
