import { below, mul, select, sub, sumOf } from '../../lanes/arithmetic.ts';
import type { Slot } from '../../lanes/records.ts';
import type { Lanes } from '../../lanes/trace.ts';
import type { LineFlows } from '../collateral/pool.ts';

/** The rows that hold the totals of a pool's own lines, and what a call pays off. */
export type Totals = Record<keyof LineFlows, Slot> & { called?: Lanes };

/**
 * Ends the trust's pools in the month in which their balance falls below `threshold`. The lines run on unseen,
 * and their balance only falls, so a month that opens below it comes after the call.
 */
export function callAt(threshold: Lanes, first: Lanes, pools: Totals[]): void {
  const [opening, closing] = (['opening', 'closing'] as const).map((row) => sumOf(pools, (each) => each[row].value));
  const [over, called] = [below(opening, mul(threshold, sub(1, first))), below(closing, threshold)];
  for (const totals of pools) {
    const left = select(over, 0, select(called, totals.closing.value, 0));
    for (const [flow, slot] of Object.entries(totals) as [string, Slot][])
      slot.value = select(flow === 'closing' ? called : over, 0, slot.value);
    totals.called = left;
  }
}
