// Which columns of a plain curve table hold its rates.

import { InputError } from '../../../engine/errors.ts';
import type { QuotedType } from '../../../engine/market/bootstrap.ts';
import { parseTenor, type Tenor } from '../../../engine/market/tenor.ts';
import { looksLikeDate } from '../table/dates.ts';
import { NoTable } from '../table/question.ts';
import { NO_CURVE } from './quotes.ts';
import { askType, typeNamedIn } from './type.ts';

/** The columns of one quote, with its date if the heading is one. */
export interface RateColumns {
  columns: number[];
  date?: string;
  likely?: QuotedType;
}

const NOT_RATES =
  /change|chg|shift|years|days|^(term|tenor|time)\W*(\[|\(|y|d|$)|price|spread|prev|prior|duration|dv01|^coupon$/i;

export function namesDiscounts(heading: string): boolean {
  return /(?<![a-z])dfs?(?![a-z])|factor|disc(?!.*(rate|yield|margin))/i.test(heading);
}

/** The term in a heading such as `1-month Term SOFR`. */
export function termNamedIn(heading: string): Tenor | undefined {
  return parseTenor(/\d+[\s_-]?[a-z]+/i.exec(heading)?.[0] ?? '');
}

export function rateColumns(header: string[], numeric: number[], wanted?: QuotedType): RateColumns[] {
  if (!numeric.length) throw new NoTable(NO_CURVE);
  const heading = (column: number): string => header[column] ?? '';
  const dated = numeric.filter((column) => looksLikeDate(heading(column)));
  if (dated.length) return dated.map((column) => ({ columns: [column], date: header[column] }));
  const listed = (columns: number[]): string =>
    columns
      .map((column) => heading(column).slice(0, 40) || `column ${column + 1}`)
      .slice(0, 12)
      .join(', ');
  const discounts = numeric.filter((column) => namesDiscounts(heading(column)));
  const rates = numeric.filter((column) => !discounts.includes(column) && !NOT_RATES.test(heading(column)));
  const usable = rates.length ? rates : discounts;
  if (!usable.length)
    throw new NoTable(
      `No column holds rates: ${listed(numeric)}. Prices and spreads are not read, so add a column of yields or discount factors.`,
    );
  const matching = (words: RegExp): number[] => usable.filter((column) => words.test(heading(column)));
  const sides = [...matching(/bid/i), ...matching(/ask|offer/i)];
  const typeOf = (column: number): QuotedType | undefined => typeNamedIn(heading(column));
  const types = [...new Set(usable.flatMap((column) => typeOf(column) ?? []))];
  const chosen = usable.filter((column) => wanted && typeOf(column) === wanted);
  if (chosen.length === 1) return [{ columns: chosen }];
  if (wanted === 'zero' && discounts.length === 1) return [{ columns: discounts }];
  if (sides.length === 2) return [{ columns: sides }];
  // A swap screen has the market's quotes, beside the rates that it derives from them.
  const quoted = usable.filter((column) => !['zero', 'forward'].includes(typeOf(column) ?? ''));
  const market = [matching(/market|mkt|quote|mid/i).filter((column) => quoted.includes(column)), quoted].find(
    (found) => found.length === 1 && !typeOf(found[0]),
  );
  if (market && quoted.length < usable.length && wanted !== 'forward')
    return [{ columns: market, likely: /yield/i.test(heading(market[0])) ? 'par' : 'swap' }];
  if (types.length > 1 && !wanted) throw askType(`The table has several kinds of rate: ${listed(usable)}.`, types);
  const columns = [matching(/mid/i), usable, matching(/rate|yield/i), matching(/market|mkt/i)].find(
    (found) => found.length === 1,
  );
  if (columns) return [{ columns }];
  throw new InputError(
    `It is not clear which column holds the rates: ${listed(usable)}. Keep the tenors and one column of rates.`,
  );
}
