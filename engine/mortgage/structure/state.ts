// All that a deal carries from one month to the next, read from the kernel that pays it.

import type { Slot } from '../../lanes/records.ts';
import { range } from '../../numerics/arrays.ts';
import type { LineState } from '../collateral/ageing.ts';
import type { ForeclosureSlots } from '../collateral/defaults.ts';
import type { CollateralLine } from '../collateral/line.ts';
import { ledgerOf } from './ledger.ts';
import type { Waterfall } from './months.ts';
import { type Cases, walkMonths } from './projection.ts';

export interface DealState {
  /** By line. One that has matured, or been called, has none. */
  lines: (LineState | undefined)[];
  /** By the name of each class that has a balance. */
  balances: Map<string, number>;
  /** By pool, over the months that have passed. */
  losses: Map<string, number>;
}

function foreclosuresOf(
  { defaulted, amortised }: ForeclosureSlots,
  lagMonths: number,
  monthsPassed: number,
  read: (slot: Slot, further?: number) => number,
): LineState['foreclosures'] {
  return range(lagMonths).map((k) => {
    const row = (monthsPassed + k) % lagMonths;
    const atDefault = read(defaulted, row);
    const balance = amortised ? read(amortised.queue, row) * read(amortised.schedule) : atDefault;
    return { month: k + 1, balance, defaulted: atDefault };
  });
}

/** After so many months, fewer than the deal has, in the one case. */
export function stateAfter(waterfall: Waterfall, months: number, cases: Cases): DealState {
  const deal = waterfall.terms;
  const { pools } = ledgerOf(deal);
  const classes = pools.flatMap((pool) => pool.classes.map(({ name }) => name));
  const lines = new Map<CollateralLine, LineState>();
  const [balances, losses] = [new Map<string, number>(), new Map(pools.map(({ name }) => [name, 0]))];
  walkMonths(
    { ...waterfall, months: months + 1 },
    cases,
    ({ account, totalsOf, lineSlots }) => ({
      classes: classes.map(account),
      pools: pools.map((pool) => ({ ...account(pool.name), loans: totalsOf(pool).closing })),
      slots: lineSlots,
    }),
    (k, { slots, ...accounts }, read) => {
      if (k === months) {
        for (const [line, own] of lines)
          if (line.adjustable && slots.noteRate) own.notePct = 100 * read(slots.noteRate, 0, line);
        return;
      }
      for (const [p, { repaid, closing }] of accounts.pools.entries())
        losses.set(pools[p].name, (losses.get(pools[p].name) as number) + read(repaid, 0) - read(closing, 0));
      if (k < months - 1) return;
      for (const [c, name] of classes.entries()) balances.set(name, read(accounts.classes[c].closing, 0));
      const uncalled = pools.filter((_, p) => read(accounts.pools[p].loans, 0) > 0);
      for (const line of uncalled.flatMap((pool) => pool.lines).filter(({ wamMonths }) => wamMonths > months)) {
        const own = (slot: Slot, further?: number): number => read(slot, 0, line, further);
        lines.set(line, {
          paying: own(slots.paying),
          foreclosures: slots.foreclosures
            ? foreclosuresOf(slots.foreclosures, deal.defaults?.lagMonths ?? 0, months, own)
            : [],
          notePct: line.wacPct,
          model: slots.model.map((slot) => own(slot)),
        });
      }
    },
  );
  return { lines: deal.collateral.map((line) => lines.get(line)), balances, losses };
}
