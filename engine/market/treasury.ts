// A bond with semiannual coupons that accrue actual/actual, as a Treasury's do.

import { findRootNear } from '../numerics/roots.ts';
import { addMonths, daysBetween } from './dates.ts';

export interface Treasury {
  maturity: string;
  couponPct: number;
}

export interface BondOn {
  payments: [date: string, amount: number][];
  accrued: number;
  /** The share of the coupon period that is still to run. */
  periodLeft: number;
}

/** Per 100 of face: the payments after a date, and the interest accrued by then. */
export function bondOn({ maturity, couponPct }: Treasury, day: string): BondOn {
  const dates = [maturity];
  while (dates[0] > day) dates.unshift(addMonths(maturity, -6 * dates.length));
  const [gone, period] = [daysBetween(dates[0], day), daysBetween(dates[0], dates[1])];
  return {
    payments: dates.slice(1).map((date) => [date, couponPct / 2 + (date === maturity ? 100 : 0)]),
    accrued: ((couponPct / 2) * gone) / period,
    periodLeft: 1 - gone / period,
  };
}

/** Clean, by the street convention: compounded each period, but at simple interest in the last. */
export function priceFromStreetYield({ payments, accrued, periodLeft }: BondOn, yieldPct: number): number {
  if (payments.length === 1) return payments[0][1] / (1 + (periodLeft * yieldPct) / 200) - accrued;
  return payments.reduce(
    (total, [, amount], i) => total + amount * (1 + yieldPct / 200) ** -(periodLeft + i),
    -accrued,
  );
}

export function streetYieldFromPrice(bond: BondOn, price: number): number | undefined {
  return findRootNear((pct) => priceFromStreetYield(bond, pct) - price, 5, 2, -99.9, 1000);
}
