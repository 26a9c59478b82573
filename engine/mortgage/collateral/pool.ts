// A month of one collateral line, as a formula.

import { add, min, mul, sub } from '../../lanes/arithmetic.ts';
import type { State } from '../../lanes/memory.ts';
import type { Reader } from '../../lanes/records.ts';
import type { Lanes } from '../../lanes/trace.ts';
import { type Defaulted, type DefaultInputs, defaultMonth } from './defaults.ts';
import type { CollateralLine } from './line.ts';
import { noteRate, type RateInputs } from './note-rate.ts';
import { levelled, type Outlook, tapped } from './outlook.ts';
import {
  type Incentive,
  incentiveOf,
  type Loans,
  type PrepaymentModel,
  type PrepaymentSpec,
} from './prepayment/model.ts';

/** What a line adds to its group each month. All but the balances and the interest are parts of the fall between them. */
export type LineFlows = Record<
  'opening' | 'closing' | 'interest' | 'scheduled' | 'defaults' | 'recovered' | 'lost',
  Lanes
>;

/** A line in a market. */
export interface Held {
  line: CollateralLine;
  outlook: Outlook;
}

export interface LineInputs extends Pick<RateInputs, 'now' | 'term' | 'indices'> {
  model: PrepaymentModel;
  own: Reader<Held>;
  state(start: (held: Held) => number): State;
  speed: Lanes;
  defaulting?: Pick<DefaultInputs, 'defaults' | 'speeds' | 'ring'>;
  /** Takes the model's incentive at today's note rate, for control variates. */
  follow?(incentive: Lanes): void;
}

/** A note rate that has risen by `moved` is to the borrower as a mortgage rate that has fallen by as much. */
function loansOf({ model, own, now, state, speed }: LineInputs, balance: Lanes, moved: Lanes): Loans<PrepaymentSpec> {
  let incentive: Lanes | undefined;
  const loans: Loans<PrepaymentSpec> = {
    given: (of) => own.number(({ outlook, line }) => of(outlook.prepayment, line)),
    monthly: (of) => now.number((moment) => of(moment.outlook.prepayment, moment)),
    state: (start) => state(({ outlook, line }) => start(outlook.prepayment, line)),
    rate: (name, lag, level) =>
      sub(
        tapped(now, ({ outlook, month }) => levelled(outlook, name, month - (lag?.(outlook.prepayment) ?? 0), level)),
        name === 'index' ? 0 : moved,
      ),
    incentive() {
      incentive ??= incentiveOf(model.incentive as Incentive<PrepaymentSpec>, loans);
      return incentive;
    },
    age: add(
      own.number(({ line }) => line.ageMonths),
      now.number(({ month }) => month),
    ),
    wacPct: own.number(({ line }) => line.wacPct),
    left: mul(
      balance,
      own.number(({ line }) => 1 / line.balance),
    ),
    speed,
  };
  return loans;
}

const NO_DEFAULTS: Defaulted = { before: 0, after: 0, defaults: 0, lost: 0, recovered: 0, advanced: 0, earning: 0 };

export function lineMonth(inputs: LineInputs): LineFlows {
  const { model, state, term, defaulting, follow } = inputs;
  const balance = state(({ line }) => line.balance);
  const note = noteRate(inputs);
  const loans = loansOf(inputs, balance.value, note.moved);
  follow?.((note.moved ? loansOf(inputs, balance.value, 0) : loans).incentive());
  const smm = model.smm(loans);
  const paying = balance.value;
  const bad = defaulting ? defaultMonth({ ...defaulting, term, state }, paying, note.scheduled) : NO_DEFAULTS;
  const good = sub(paying, bad.defaults);
  const scheduled = mul(good, note.scheduled);
  const amortised = sub(good, scheduled);
  // The Standard Formulas take the SMM of the balance before defaults.
  const prepaid = defaulting ? min(amortised, mul(sub(paying, mul(paying, note.scheduled)), smm)) : mul(amortised, smm);
  const closing = sub(amortised, prepaid);
  balance.value = closing;
  return {
    opening: add(paying, bad.before),
    closing: add(closing, bad.after),
    interest: mul(add(good, bad.earning), note.interest),
    scheduled: add(scheduled, bad.advanced),
    defaults: bad.defaults,
    recovered: bad.recovered,
    lost: bad.lost,
  };
}
