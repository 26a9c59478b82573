import { InputError } from '../../engine/errors.ts';
import { parseTenor, type Tenor } from '../../engine/market/tenor.ts';
import { readNumber } from './cells.ts';
import type { Row } from './table.ts';

export interface CurveQuote {
  tenor: Tenor;
  /** One rate, or a bid and an ask. */
  cells: string[];
  row: number;
}

export interface Quotes {
  /** By the date as it is written, or by '' if there are no dates. */
  byDate: Map<string, CurveQuote[]>;
  /** What may say which kind of rates these are: the headings, and then the text above them. */
  clues: string[];
  /** The rates are known to be in percent, and the rows daily. */
  publisher?: 'treasury' | 'fed';
  inBp?: boolean;
  /** The date that a line above the table gives its rates, as it is written. */
  titleDate?: string;
  warnings: string[];
}

export const MOST_QUOTES_A_DAY = 5000;
/** The Federal Reserve's and the Treasury's names for their series. */
export const SERIES: [code: RegExp, tenor: string][] = [
  [/^D?GS(\d+)MO?$/i, '$1M'],
  [/^(?:D?GS|SVENY)(\d+)$/i, '$1Y'],
  [/^(?:.*\/)?RIFLGFC([MY])(\d+)_N\.\w+$/i, '$2$1'],
  [/^BC_(\d+)(M|Y)[a-z]+$/i, '$1$2'],
];

export function tenorIn(cell: string): Tenor | undefined {
  if (cell.length > 40) return undefined;
  const series = SERIES.find(([code]) => code.test(cell));
  return parseTenor(
    series ? cell.replace(...series) : cell.replace(/^(ust?|usd|usgg|cmt|sofr)[ _]?|\s*(\(%\)|%)$/gi, ''),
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
