import { below, mul, select, sub, sumOf } from '../../lanes/arithmetic.ts';
import type { Slot } from '../../lanes/records.ts';
import { sum } from '../../numerics/arrays.ts';
import type { DealTerms } from '../deal.ts';
import type { WaterfallInputs } from './account.ts';
import { type Ledger, originalLoans, type Pool } from './ledger.ts';

/** Those whose balance decides the call, if the deal has one. */
export function poolsCalled({ cleanUpCallPct }: DealTerms, { pools }: Ledger): Pool[] {
  return cleanUpCallPct ? pools.filter((pool) => !pool.underlying && originalLoans(pool) > 0) : [];
}

/**
 * Ends the trust's pools in the month in which their balance falls below the call's. The lines run on unseen,
 * and their balance only falls, so a month that opens below it comes after the call.
 */
export function applyCall({ deal, ledger, now, given, totalsOf }: WaterfallInputs): void {
  const own = poolsCalled(deal, ledger);
  if (!own.length) return;
  const threshold = given(((deal.cleanUpCallPct as number) / 100) * sum(own.map(originalLoans)));
  const [first, pools] = [now.number(({ k }) => Number(!k)), own.map(totalsOf)];
  const [opening, closing] = (['opening', 'closing'] as const).map((row) => sumOf(pools, (each) => each[row].value));
  const [over, called] = [below(opening, mul(threshold, sub(1, first))), below(closing, threshold)];
  for (const totals of pools) {
    const left = select(over, 0, select(called, totals.closing.value, 0));
    for (const [flow, slot] of Object.entries(totals) as [string, Slot][])
      slot.value = select(flow === 'closing' ? called : over, 0, slot.value);
    totals.called = left;
  }
}
