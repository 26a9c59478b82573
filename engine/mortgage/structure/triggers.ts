// What shifting interest and conditions read of a pool's month.

import { add, below, clamp, mul, mulAdd, shareOf, sub, sumOf } from '../../lanes/arithmetic.ts';
import type { Slot } from '../../lanes/records.ts';
import type { Lanes } from '../../lanes/trace.ts';
import type { Rule } from '../deal.ts';
import type { Account, WaterfallInputs } from './account.ts';
import { originalPool, type Pool } from './ledger.ts';
import type { Accounts } from './payments.ts';
import { reachWithin } from './rules.ts';

export interface TriggerInputs extends Pick<WaterfallInputs, 'deal' | 'ledger' | 'now' | 'given' | 'state'> {
  pool: Pool;
  account(name: string): Account;
  /** The pool's prepayments and recoveries. */
  unscheduled(): Lanes;
  /** Principal of a call, which the rules do not pay. */
  called: Lanes;
}

export function triggersOf(inputs: TriggerInputs): Pick<Accounts, 'seniorShare' | 'holds'> {
  const { deal, ledger, now, given, state, pool, account, unscheduled, called } = inputs;
  const reach = reachWithin(deal.groups);
  const { opening, repaid, closing } = account(pool.name);
  const { losses: lostBefore = 0, lossBasis = ledger.face(pool.name) } = pool.sinceIssue ?? {};
  const openingOf = (rule: Rule): Lanes => sumOf(reach(rule).classes, (name) => account(name).opening.value);
  let lost: Slot | undefined;

  function lostSoFar(): Lanes {
    if (!lost) {
      lost = state(lostBefore);
      lost.value = add(lost.value, sub(repaid.value, closing.value));
    }
    return lost.value;
  }

  return {
    seniorShare({ senior, subordinate, shiftPct, elapsedMonths = 0 }) {
      const seniors = openingOf(senior);
      const share = shareOf(seniors, add(seniors, openingOf(subordinate)));
      const shift = now.number(
        ({ k }) => shiftPct[Math.min(shiftPct.length - 1, Math.floor((k + elapsedMonths) / 12))] / 100,
      );
      const early = clamp(shareOf(unscheduled(), sub(opening.value, add(repaid.value, called))), 0, 1);
      return mulAdd(mul(shift, early), sub(1, share), share);
    },
    holds({ cumulativeLossPctAbove, factorBelow, monthAfter = 0 }) {
      if (cumulativeLossPctAbove !== undefined)
        return below(given((lossBasis * cumulativeLossPctAbove) / 100), lostSoFar());
      if (factorBelow !== undefined) return below(closing.value, given(factorBelow * originalPool(ledger, pool)));
      return below(
        given(monthAfter),
        now.number(({ month }) => month),
      );
    },
  };
}
