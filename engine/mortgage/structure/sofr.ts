// 30-day average SOFR, set in advance: the simple actual/360 rate over the 30 days before an accrual starts.

import type { Curve } from '../../market/curve.ts';
import { accruedDays } from '../../market/dates.ts';

const WINDOW_YEARS = 30 / 365;
/** What SOFR moves by for a unit move in the one-month rate. */
export const SOFR_SHARE = 360 / 365;

/** Years from settlement to the start of the window for month k, from 0. It is negative for a window in the past. */
export function sofrStart(settlement: string, k: number, lateDays: number): number {
  return (30 * k + lateDays - accruedDays(settlement)) / 360 - WINDOW_YEARS;
}

/** On the forward curve. Days before settlement earn `pastIndex`, a one-month simple rate. */
export function forwardSofr(curve: Curve, pastIndex: number, start: number): number {
  const logDiscount = (years: number): number => (years < 0 ? -12 * Math.log1p(pastIndex / 12) * years : curve(years));
  return 12 * Math.expm1(logDiscount(start) - logDiscount(start + WINDOW_YEARS));
}
