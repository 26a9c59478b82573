// A swap of annual fixed payments against compounded SOFR, with the conventions of the swap curve's bootstrap.

import { range } from '../numerics/arrays.ts';
import { annuity, type Curve } from './curve.ts';

export interface Swap {
  years: number;
  ratePct: number;
}

/** Actual/360, with every year taken as 365 days. */
export const DAY_COUNT = 365 / 360;

export function parSwapPct(curve: Curve, years: number): number {
  return (-100 * Math.expm1(curve(years))) / (DAY_COUNT * annuity(curve, years, 1));
}

/** For each unit of notional: the fixed leg's periods, counted back from maturity, with any short one first. */
export function fixedPeriods({ years, ratePct }: Swap): { from: number; to: number; amount: number }[] {
  const count = Math.ceil(years - 1e-9);
  return range(count).map((i) => {
    const to = years - (count - 1 - i);
    const from = Math.max(0, to - 1);
    return { from, to, amount: (DAY_COUNT * (to - from) * ratePct) / 100 };
  });
}

/** To the receiver of the fixed rate, a swap is worth these: the floating leg is a unit now, less a unit at maturity. */
export function swapAsPayments(swap: Swap): [years: number, amount: number][] {
  return [[0, -1], ...fixedPeriods(swap).map(({ to, amount }): [number, number] => [to, amount]), [swap.years, 1]];
}
