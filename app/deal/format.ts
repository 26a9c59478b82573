// Format 2 only adds optional fields. A deal that uses none of them is saved as format 1, which release 1.0 can open.
import type { Deal } from './schema.ts';

const RULE = 'sequential proRata split pct to toSchedule';
const FORMAT_1: Record<string, string> = {
  '': '$schema format name notes settlement paymentDelayDays collateral tranches groups principal curve rateModel prepayment simulation prices',
  collateral: 'name balance wacPct netCouponPct wamMonths ageMonths factor',
  tranches: 'name balance notional couponPct floater accrualTo',
  floater: 'marginPct multiplier floorPct capPct',
  groups: 'name pay schedule',
  simulation: 'method paths tolerance maxPaths replicates seed threads',
  ...Object.fromEntries('principal pay accrualTo sequential proRata split to'.split(' ').map((key) => [key, RULE])),
};

function fitsFormat1(value: unknown, at: string): boolean {
  if (!value || typeof value !== 'object' || !Object.hasOwn(FORMAT_1, at)) return true;
  if (Array.isArray(value)) return value.every((item) => fitsFormat1(item, at));
  const known = FORMAT_1[at].split(' ');
  return Object.entries(value).every(
    ([key, inner]) => inner === undefined || (known.includes(key) && fitsFormat1(inner, key)),
  );
}

export function inOldestFormat(deal: Deal): Deal {
  const old =
    fitsFormat1(deal, '') && deal.prepayment?.type !== 'agency' && !deal.tranches?.some(({ balance }) => balance === 0);
  return { ...deal, format: old ? 1 : 2 };
}
