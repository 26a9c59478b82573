import { below, clamp, max, mulAdd, select, sub } from '../../lanes/arithmetic.ts';
import type { Reader } from '../../lanes/records.ts';
import type { Lanes } from '../../lanes/trace.ts';
import { type Moment, tapped } from '../collateral/outlook.ts';
import type { Bond, DealTerms, Floater } from '../deal.ts';

export interface CouponInputs {
  deal: DealTerms;
  now: Reader<Moment>;
  given(value: number): Lanes;
  /** The net WAC, a month, of a bond's collateral. */
  netWac(name: string): Lanes;
}

/** How many days after the collateral's a bond's accrual starts. */
export function lateDays({ paymentDelayDays = 0 }: DealTerms, { delayDays = paymentDelayDays }: Bond): number {
  return paymentDelayDays - delayDays;
}

/** Gives a function from a bond with a coupon to the formula for this month's, as a monthly rate. */
export function couponRates({ deal, now, given, netWac }: CouponInputs): (bond: Bond) => Lanes {
  const indices = new Map<string, Lanes>();
  const first = now.number(({ k }) => Number(k === 0));

  function floating(floater: Floater, late: number): Lanes {
    const { index, marginPct, multiplier = 1, floorPct = 0, capPct = 1e9, currentCouponPct } = floater;
    const key = index ? `${index} ${late}` : '';
    if (!indices.has(key))
      indices.set(
        key,
        tapped(now, ({ outlook, k }) => outlook.couponIndex(index, k, late)),
      );
    const [floor, cap] = [floorPct, capPct].map((pct) =>
      select(below(0, first), given((currentCouponPct ?? pct) / 1200), given(pct / 1200)),
    );
    return clamp(mulAdd(given(multiplier / 12), indices.get(key) as Lanes, given(marginPct / 1200)), floor, cap);
  }

  return (bond) => {
    if (bond.floater) return floating(bond.floater, lateDays(deal, bond));
    if (bond.couponPct !== undefined) return given(bond.couponPct / 1200);
    return max(0, sub(netWac(bond.name), given((bond.netWacLessPct as number) / 1200)));
  };
}
