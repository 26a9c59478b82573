import { splitDate } from '../../market/dates.ts';
import { sum } from '../../numerics/arrays.ts';
import { lateDays } from '../structure/coupons.ts';
import { floats, instrumentOf } from '../structure/instruments.ts';
import { hasCoupon, ledgerOf } from '../structure/ledger.ts';
import type { Waterfall } from '../structure/months.ts';
import { atSpeeds, type Cases, project } from '../structure/projection.ts';
import type { Structure } from '../structure/structure.ts';

type Rates = Pick<Cases, 'curve' | 'indexLevels'>;

/** Each run of a report asks again. Only a deal that floats depends on the rates, which are told apart by identity. */
const latest = new WeakMap<Waterfall, Rates & { accrued: number[] }>();

/** For each of the deal's instruments, the part of month 1's interest that belongs to the seller. */
export function accruedInterest({ waterfall }: Structure, rates: Rates): readonly number[] {
  const known = latest.get(waterfall);
  const sameRates = known?.curve === rates.curve && known?.indexLevels === rates.indexLevels;
  if (known && (sameRates || !floats(waterfall.terms))) return known.accrued;
  const accrued = accruedIn(waterfall, rates);
  latest.set(waterfall, { ...rates, accrued });
  return accrued;
}

function accruedIn(waterfall: Waterfall, rates: Rates): number[] {
  const { terms, instruments } = waterfall;
  const ledger = ledgerOf(terms);
  const names = [
    ...new Set([...instruments, ...(terms.tranches ?? []), ...(terms.exchangeables ?? [])].map(({ name }) => name)),
  ];
  const month = { ...waterfall, months: 1, instruments: names.map((name) => instrumentOf(ledger, name)) };
  const [flows] = project(month, { ...atSpeeds('psa', [0]), ...rates });
  const days = splitDate(terms.settlement).day - 1;
  function accrued(name: string): number {
    const bond = ledger.bond(name);
    if (bond && !hasCoupon(bond)) return sum(ledger.interestParts(name).map(([part, share]) => share * accrued(part)));
    return (flows[names.indexOf(name)].interest[0] * (days - (bond ? lateDays(terms, bond) : 0))) / 30;
  }
  return instruments.map(({ name }) => accrued(name));
}
