// A ready set of each kind of hedge, as rows of a book.

import { STANDARD_CONTRACTS } from '../../../engine/futures/standard.ts';
import { type Curve, parYield } from '../../../engine/market/curve.ts';
import { addMonths } from '../../../engine/market/dates.ts';
import type { BookRow } from '../../book/rows.ts';

interface Today {
  asOf: string;
  curve: Curve;
  mortgageRatePct?: number;
}

const YEARS = [0.5, 2, 5, 10, 20, 30];
/** The current coupon is about this far under the survey rate, and that far over the ten-year yield. */
const [UNDER_SURVEY_PCT, OVER_TEN_YEARS_PCT] = [1, 1.2];

function treasuries({ asOf, curve }: Today): string[] {
  return YEARS.map((years) => {
    const [year, month, day] = addMonths(asOf, 12 * years).split('-');
    return `T ${Math.max(0.125, Math.floor(800 * parYield(curve, years)) / 8)} ${month}/${day}/${year}`;
  });
}

function tbas({ curve, mortgageRatePct }: Today): string[] {
  const pct =
    mortgageRatePct === undefined ? 100 * parYield(curve, 10) + OVER_TEN_YEARS_PCT : mortgageRatePct - UNDER_SURVEY_PCT;
  const current = Math.max(2, Math.round(2 * pct) / 2);
  return [`FNCL ${current}`, `FNCL ${Math.max(1.5, current - 3)}`, `FNCI ${current - 0.5}`];
}

export const HEDGE_SETS = {
  treasuries: {
    label: 'Treasuries',
    note: "The ready Treasuries are stand-ins: new issues at the curve's par yields.",
    names: treasuries,
  },
  swaps: {
    label: 'SOFR swaps',
    note: "The ready swaps are at the par rates of the book's one curve.",
    names: () => YEARS.map((years) => (years < 1 ? 'Swap 6M' : `Swap ${years}Y`)),
  },
  futures: {
    label: 'Treasury futures',
    note: '',
    names: () => Object.keys(STANDARD_CONTRACTS).filter((code) => code !== 'UXY'),
  },
  tbas: {
    label: 'TBAs',
    note: 'The ready TBAs have no prices, so their risk is at zero OAS. List your own, with prices, for a closer hedge.',
    names: tbas,
  },
} satisfies Record<string, { label: string; note: string; names(today: Today): string[] }>;
export type HedgeSet = keyof typeof HEDGE_SETS;

export function readyHedges(sets: HedgeSet[], today: Today): BookRow[] {
  return sets.flatMap((set) => HEDGE_SETS[set].names(today).map((name) => ({ name })));
}
