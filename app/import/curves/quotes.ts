import { InputError } from '../../../engine/errors.ts';
import type { QuotedType } from '../../../engine/market/bootstrap.ts';
import { parseTenor, type Tenor } from '../../../engine/market/tenor.ts';
import { readNumber } from '../table/cells.ts';
import type { ColumnsRead } from '../table/columns.ts';
import type { Row } from '../table/table.ts';
import { LIBOR_SWAP, readTicker } from './tickers.ts';

export interface CurveQuote {
  tenor: Tenor;
  /** One rate, or a bid and an ask. */
  cells: string[];
  row: number;
}

/** Rates by the date, as it is written, on which each matures or is reset. */
export interface DatedQuotes {
  resets: boolean;
  /** The term of an index that is reset. */
  term?: Tenor;
  quotes: { date: string; cells: string[]; row: number }[];
}

export interface Quotes {
  /** By the date as it is written, or by '' if there are no dates. */
  byDate: Map<string, CurveQuote[]>;
  /** What may say which kind of rates these are: the headings, and then the text above them. */
  clues: string[];
  /** The rates are known to be in percent, and the rows daily. */
  publisher?: 'treasury' | 'fed';
  inBp?: boolean;
  /** What the heading says that the figures are, if it does. */
  headed?: 'rates' | 'discounts';
  /** The likeliest type, if nothing names one. */
  likely?: QuotedType;
  /** In place of `byDate`, for a table with dates in place of tenors. */
  dated?: DatedQuotes;
  /** The heading of a history's dates. */
  dateHeading?: string;
  /** The date that a line above the table gives its rates, as it is written. */
  titleDate?: string;
  /** They may show whether the day or the month comes first. */
  otherDates?: string[];
  read?: ColumnsRead;
  warnings: string[];
}

export const NO_CURVE = 'No curve was found. It needs tenors such as 3M and 10Y, each with a rate beside or below it.';
export const MOST_QUOTES_A_DAY = 5000;
/** The Federal Reserve's and the Treasury's names for their series. */
export const SERIES: [code: RegExp, tenor: string][] = [
  [/^D?GS(\d+)MO?$/i, '$1M'],
  [/^(?:D?GS|SVENY)(\d+)$/i, '$1Y'],
  [/^(?:.*\/)?RIFLGFC([MY])(\d+)_N\.\w+$/i, '$2$1'],
  [/^BC_(\d+)(M|Y)[a-z]+$/i, '$1$2'],
];

const AROUND_A_TENOR = /(?<![a-z])(ust|treasury|tsy|cmt|par|yield|yld)(?![a-z])/gi;

export function tenorIn(cell: string): Tenor | undefined {
  if (cell.length > 40) return undefined;
  const series = SERIES.find(([code]) => code.test(cell));
  const bare = cell
    .replace(/^(ust?|usd|usgg|cmt|sofr)(?=[\d _])|\s*(\(%\)|%)$/gi, '')
    .replace(AROUND_A_TENOR, '')
    .replace(/^[\s_-]+|[\s_-]+$/g, '');
  return parseTenor(series ? cell.replace(...series) : bare) ?? readTicker(cell)?.tenor;
}

/** Adds what the tickers among these labels say about the rates. */
export function noteTickers({ clues, warnings }: Quotes, labels: string[]): void {
  const types = new Set(labels.flatMap((label) => readTicker(label)?.type ?? []));
  if (types.size > 1) throw new InputError('The table mixes Treasury and swap tickers. Keep those of one curve.');
  clues.unshift(...types);
  if (labels.some((label) => LIBOR_SWAP.test(label)))
    warnings.push(
      'These tickers are of LIBOR swaps. Swap rates are bootstrapped as annual and actual/360, as SOFR is.',
    );
}

export function addQuote({ byDate }: Quotes, date: string, quote: CurveQuote): void {
  if (!byDate.has(date)) byDate.set(date, []);
  if ((byDate.get(date) as CurveQuote[]).push(quote) > MOST_QUOTES_A_DAY)
    throw new InputError(`Row ${quote.row}: the same date has thousands of rates. Check that this is a curve file.`);
}

export function refuseOverhang({ cells, row }: Row, width: number): void {
  if (cells.slice(width).some((cell) => readNumber(cell) !== undefined)) {
    throw new InputError(
      `Row ${row} has more figures than there are headings. If its decimals are commas, separate the cells with semicolons.`,
    );
  }
}
