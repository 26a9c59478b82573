import type { CurveSpec } from '../market/bootstrap.ts';
import { addMonths, daysBetween, splitDate } from '../market/dates.ts';

export interface DeliverableBond {
  name?: string;
  maturity: string;
  couponPct: number;
  /** Today's clean market price, for the report. The model prices each bond from the curve. */
  price?: number | string;
}

export interface StringSpec {
  type: string;
  /** σ in σ × exp(−γx), a year. */
  volatilityPct: number;
  /** γ, a year of maturity. */
  volatilityDecay: number;
  /** λ, for the correlations that have one. */
  correlationDecay?: number;
  /** Of the Karhunen-Loève expansion. */
  terms?: number;
}

export interface FuturesTerms {
  valuation: string;
  delivery: string;
  notionalCouponPct: number;
  /** Continuously compounded, actual/365, each holding from its date. */
  forwards?: { date: string; ratePct: number }[];
  curve?: CurveSpec;
  bonds: DeliverableBond[];
  model: StringSpec;
}

export function yearsBetween(from: string, to: string): number {
  return daysBetween(from, to) / 365;
}

/**
 * The Chicago Board of Trade's formula for bonds: the price at the notional yield, with the time from the first of the
 * delivery month cut to whole quarters, rounded to four decimals.
 */
export function conversionFactor(
  { maturity, couponPct }: DeliverableBond,
  delivery: string,
  notionalCouponPct: number,
): number {
  const [from, to] = [splitDate(delivery), splitDate(maturity)];
  const months = 3 * Math.floor((12 * (to.year - from.year) + to.month - from.month) / 3);
  const [coupon, growth] = [couponPct / 200, 1 + notionalCouponPct / 200];
  const stub = months % 6;
  const last = growth ** -Math.floor(months / 6);
  const atNextCoupon = coupon + last + (coupon * (1 - last)) / (growth - 1);
  return Number((atNextCoupon / growth ** (stub / 6) - (coupon * (6 - stub)) / 6).toFixed(4));
}

/** Per 100 of face: the payments after delivery, and the interest accrued by then, actual/actual. */
export function bondAtDelivery(
  { maturity, couponPct }: DeliverableBond,
  delivery: string,
): { payments: [date: string, amount: number][]; accrued: number } {
  const dates = [maturity];
  while (dates[0] > delivery) dates.unshift(addMonths(maturity, -6 * dates.length));
  return {
    payments: dates.slice(1).map((date) => [date, couponPct / 2 + (date === maturity ? 100 : 0)]),
    accrued: ((couponPct / 2) * daysBetween(dates[0], delivery)) / daysBetween(dates[0], dates[1]),
  };
}
