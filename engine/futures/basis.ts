// Buying a bond on the valuation date and financing it until delivery. Repo rates are simple and actual/360.

import { daysBetween } from '../market/dates.ts';
import { bondOn } from '../market/treasury.ts';
import { sum } from '../numerics/arrays.ts';
import type { DeliverableBond } from './contract.ts';

/** The clean price at delivery that breaks even is `atNoCost` + repo × `financed`. */
export interface Carry {
  atNoCost: number;
  /** The sum borrowed × its years, as coupons pay it down. */
  financed: number;
}

export function carryOf(bond: DeliverableBond, price: number, valuation: string, delivery: string): Carry {
  const { payments, accrued } = bondOn(bond, valuation);
  const coupons = payments.filter(([date]) => date <= delivery);
  const yearsLeft = (date: string): number => daysBetween(date, delivery) / 360;
  return {
    atNoCost: price + accrued - sum(coupons.map(([, amount]) => amount)) - bondOn(bond, delivery).accrued,
    financed: (price + accrued) * yearsLeft(valuation) - sum(coupons.map(([date, amount]) => amount * yearsLeft(date))),
  };
}

export function forwardFromRepo({ atNoCost, financed }: Carry, repo: number): number {
  return atNoCost + repo * financed;
}

/** There is none if the coupons repay the loan so soon that nothing is financed. */
export function repoFromForward({ atNoCost, financed }: Carry, forward: number): number | undefined {
  return financed > 0 ? (forward - atNoCost) / financed : undefined;
}
