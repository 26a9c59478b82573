// Discount factors, known by their heading or by their values.

import { InputError } from '../../../engine/errors.ts';
import type { CurvePoint } from '../../../engine/market/bootstrap.ts';
import { mean } from '../../../engine/numerics/arrays.ts';
import { readNumber, tidy } from '../table/cells.ts';
import type { CurveQuote, Quotes } from './quotes.ts';

function factorOf({ cells }: CurveQuote): number {
  return mean(cells.map((cell) => (readNumber(cell) ?? Number.NaN) / (cell.includes('%') ? 100 : 1)));
}

function zeroPctOf(quote: CurveQuote): number {
  return tidy((-100 * Math.log(factorOf(quote))) / quote.tenor.years);
}

/** They fall with the tenor from near 1, as the rates of no ordinary curve do. */
function fallLikeDiscounts(quotes: CurveQuote[]): boolean {
  const sorted = quotes.slice().sort((a, b) => a.tenor.years - b.tenor.years);
  const factors = sorted.map(factorOf);
  return (
    factors.at(-1) !== factors[0] &&
    sorted.every(
      (quote, i) =>
        !quote.cells[0].includes('%') && factors[i] <= (factors[i - 1] ?? 1) && factors[i] > 0 && zeroPctOf(quote) < 15,
    )
  );
}

export function areDiscounts(
  quotes: CurveQuote[],
  { headed, publisher, inBp, warnings }: Quotes,
  unitsGiven: boolean,
): boolean {
  if (headed === 'discounts') return true;
  if (unitsGiven || inBp || publisher === 'fed' || !fallLikeDiscounts(quotes)) return false;
  const example = `Figures such as ${quotes[quotes.length - 1].cells[0]}`;
  if (headed === 'rates')
    throw new InputError(
      `${example} are headed as rates, but seem to be discount factors. Head them "Discount factor", or use --rate-units percent.`,
    );
  warnings.push(
    `${example} were read as discount factors, since they fall from 1. Set the rate units if they are rates.`,
  );
  return true;
}

/** As a continuously compounded zero rate. */
export function pointOfDiscount(quote: CurveQuote): CurvePoint {
  const { tenor, cells, row } = quote;
  const ratePct = zeroPctOf(quote);
  if (ratePct >= -20 && ratePct <= 50) return { tenor: tenor.label, ratePct };
  throw new InputError(
    `Row ${row}: "${cells.join(', ').slice(0, 40)}" is not a discount factor for ${tenor.label}. Write it as a decimal such as 0.96, or head the column as a rate if it is one.`,
  );
}
