import type { CurveSpec } from '../market/bootstrap.ts';
import { addMonths, daysBetween, monthsBetween } from '../market/dates.ts';

export interface DeliverableBond {
  name?: string;
  maturity: string;
  couponPct: number;
  /** Today's clean market price. */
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

/** What a conversion factor cuts a bond's term to, in months. */
export const FACTOR_TERMS = { months: 1, quarters: 3 };
export type FactorTerm = keyof typeof FACTOR_TERMS;

export interface FuturesTerms {
  valuation: string;
  delivery: string;
  notionalCouponPct: number;
  /** By default whole months for a basket of short notes, and otherwise whole quarters. */
  factorTerm?: FactorTerm;
  /** By default the bonds are priced from the curve. */
  fitTo?: 'curve' | 'prices';
  /** To delivery, simple and actual/360. By default the curve's. */
  repoPct?: number;
  /** Continuously compounded, actual/365, each holding from its date. */
  forwards?: { date: string; ratePct: number }[];
  curve?: CurveSpec;
  bonds: DeliverableBond[];
  model: StringSpec;
}

export function yearsBetween(from: string, to: string): number {
  return daysBetween(from, to) / 365;
}

/** Only the two-, three- and five-year contracts have no bond beyond this. */
const SHORT_NOTE_MONTHS = 63;

export function factorTermOf({ factorTerm, bonds, delivery }: FuturesTerms): FactorTerm {
  const last = addMonths(`${delivery.slice(0, 8)}01`, SHORT_NOTE_MONTHS);
  return factorTerm ?? (bonds.every(({ maturity }) => maturity <= last) ? 'months' : 'quarters');
}

/**
 * The Chicago Board of Trade's formula: the price at the notional yield, with the time from the first of the delivery
 * month cut to whole months or quarters, rounded to four decimals.
 */
export function conversionFactor(
  { maturity, couponPct }: DeliverableBond,
  delivery: string,
  notionalCouponPct: number,
  term: FactorTerm,
): number {
  const months = FACTOR_TERMS[term] * Math.floor(monthsBetween(delivery, maturity) / FACTOR_TERMS[term]);
  const [coupon, growth] = [couponPct / 200, 1 + notionalCouponPct / 200];
  const stub = months % 6;
  const last = growth ** -Math.floor(months / 6);
  const atNextCoupon = coupon + last + (coupon * (1 - last)) / (growth - 1);
  return Number((atNextCoupon / growth ** (stub / 6) - (coupon * (6 - stub)) / 6).toFixed(4));
}
