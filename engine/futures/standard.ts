// The Chicago Board of Trade's Treasury futures, with a stand-in basket for when the real one is not to hand.

import { type Curve, parYield } from '../market/curve.ts';
import { addDays, addMonths, isoDate, monthsBetween, splitDate } from '../market/dates.ts';
import { range } from '../numerics/arrays.ts';
import { type FuturesTerms, factorTermOf } from './contract.ts';

/** `months` are the least and the most from the delivery month to a deliverable's maturity, and the gap between issues. */
export const STANDARD_CONTRACTS = {
  TU: { label: '2-year note', months: [21, 24, 1], size: 200_000 },
  FV: { label: '5-year note', months: [50, 59, 3], size: 100_000 },
  TY: { label: '10-year note', months: [78, 96, 3], size: 100_000 },
  UXY: { label: 'Ultra 10-year note', months: [113, 119, 3], size: 100_000 },
  US: { label: 'Treasury bond', months: [182, 299, 18], size: 100_000 },
  WN: { label: 'Ultra Treasury bond', months: [302, 356, 18], size: 100_000 },
};
export type ContractCode = keyof typeof STANDARD_CONTRACTS;

/** The face that a contract delivers. Only the two- and three-year notes' is $200,000. */
export function sizeOf(terms: FuturesTerms): number {
  const longest = Math.max(...terms.bonds.map(({ maturity }) => monthsBetween(terms.delivery, maturity)));
  return longest <= 37 && factorTermOf(terms) === 'months' ? 200_000 : 100_000;
}

/** The last day of the named month, or by default of the first quarterly month that has not begun. */
export function deliveryAfter(date: string, month?: number): string {
  const now = splitDate(date);
  const ahead = month === undefined ? 3 - (now.month % 3) : (month - now.month + 12) % 12;
  const last = addDays(addMonths(isoDate({ ...now, day: 1 }), ahead + 1), -1);
  return last > date ? last : addMonths(last, 12);
}

/** Each deliverable has today's par yield as its coupon, to the eighth below. The real ones' differ. */
export function standardContract(code: ContractCode, valuation: string, curve: Curve, month?: number): FuturesTerms {
  const delivery = deliveryAfter(valuation, month);
  const [least, most, gap] = STANDARD_CONTRACTS[code].months;
  const bonds = range(Math.floor((most - least) / gap) + 1).map((i) => {
    const maturity = addMonths(delivery, least + i * gap);
    const years = Math.round(monthsBetween(valuation, maturity) / 6) / 2;
    return { maturity, couponPct: Math.max(0.125, Math.floor(800 * parYield(curve, years)) / 8) };
  });
  const model = {
    type: 'ornstein-uhlenbeck',
    volatilityPct: 1,
    volatilityDecay: 0.02,
    correlationDecay: 0.05,
    terms: 64,
  };
  const factorTerm = code === 'TU' || code === 'FV' ? 'months' : 'quarters';
  return { valuation, delivery, notionalCouponPct: 6, factorTerm, model, bonds };
}
