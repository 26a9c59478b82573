// A month of one collateral line, as a formula.

import { add, mul, sub } from '../../lanes/arithmetic.ts';
import type { State } from '../../lanes/memory.ts';
import type { Reader } from '../../lanes/records.ts';
import type { Lanes } from '../../lanes/trace.ts';
import { type CollateralLine, scheduledShare } from './line.ts';
import { levelled, type Moment, type Outlook, tapped } from './outlook.ts';
import {
  type Incentive,
  incentiveOf,
  type Loans,
  type PrepaymentModel,
  type PrepaymentSpec,
} from './prepayment/model.ts';

/** What a line adds to its group each month. `repaid` is the balance after principal, and `scheduled` is principal. */
export type LineFlows = Record<'opening' | 'closing' | 'interest' | 'scheduled', Lanes>;

/** A line in a market. */
export interface Held {
  line: CollateralLine;
  outlook: Outlook;
}

export interface LineInputs {
  model: PrepaymentModel;
  own: Reader<Held>;
  now: Reader<Moment>;
  /** What depends on the line and the month, and is the same in every market. */
  term: Reader<{ line: CollateralLine; k: number }>;
  state(start: (held: Held) => number): State;
  speed: Lanes;
  /** Takes the model's incentive, for control variates. */
  follow?(incentive: Lanes): void;
}

export function lineMonth({ model, own, now, term, state, speed, follow }: LineInputs): LineFlows {
  const balance = state(({ line }) => line.balance);
  let incentive: Lanes | undefined;
  const loans: Loans<PrepaymentSpec> = {
    given: (of) => own.number(({ outlook, line }) => of(outlook.prepayment, line)),
    monthly: (of) => now.number((moment) => of(moment.outlook.prepayment, moment)),
    state: (start) => state(({ outlook, line }) => start(outlook.prepayment, line)),
    rate: (name, lag, level) =>
      tapped(now, ({ outlook, month }) => levelled(outlook, name, month - (lag?.(outlook.prepayment) ?? 0), level)),
    incentive() {
      if (incentive === undefined) {
        incentive = incentiveOf(model.incentive as Incentive<PrepaymentSpec>, loans);
        follow?.(incentive);
      }
      return incentive;
    },
    age: add(
      own.number(({ line }) => line.ageMonths),
      now.number(({ month }) => month),
    ),
    wacPct: own.number(({ line }) => line.wacPct),
    left: mul(
      balance.value,
      own.number(({ line }) => 1 / line.balance),
    ),
    speed,
  };
  if (follow) loans.incentive();
  const smm = model.smm(loans);
  const opening = balance.value;
  const scheduled = mul(
    opening,
    term.number(({ line, k }) => scheduledShare(line, k)),
  );
  const amortised = sub(opening, scheduled);
  const closing = sub(amortised, mul(amortised, smm));
  balance.value = closing;
  return {
    opening,
    closing,
    interest: mul(
      opening,
      own.number(({ line }) => line.netCouponPct / 1200),
    ),
    scheduled,
  };
}
