// A month of one collateral line, as a formula.

import { add, min, mul, sub } from '../../lanes/arithmetic.ts';
import type { AddState, Reader, Slot } from '../../lanes/records.ts';
import { beforeLoop, type Lanes } from '../../lanes/trace.ts';
import { prepaidOver } from './coarse-loans.ts';
import { type Defaulted, type DefaultInputs, defaultMonth, type ForeclosureSlots } from './defaults.ts';
import { type CollateralLine, inForeclosure, type LineTerm } from './line.ts';
import { noteRate, type RateInputs } from './note-rate.ts';
import { levelled, type Outlook, tapped } from './outlook.ts';
import {
  type Incentive,
  incentiveOf,
  type Loans,
  type PrepaymentModel,
  type PrepaymentSpec,
} from './prepayment/model.ts';
import type { Span } from './steps.ts';

/** What a line adds to its group each month. All but the balances and the interest are parts of the fall between them. */
export type LineFlows = Record<
  'opening' | 'closing' | 'interest' | 'scheduled' | 'defaults' | 'recovered' | 'lost',
  Lanes
>;

/** The rows that carry a line from one month to the next. */
export interface LineSlots {
  /** The balance that is not in foreclosure. */
  paying: Slot;
  noteRate?: Slot;
  foreclosures?: ForeclosureSlots;
  /** The prepayment model's states, in the order that it made them. */
  model: Slot[];
}

/** A line in a market. */
export interface Held {
  line: CollateralLine;
  outlook: Outlook;
}

/** A line's step under a prepayment model, with its defaults filled in. */
export interface ModelledTerm extends LineTerm {
  prepayment: PrepaymentSpec;
}

export interface LineInputs extends Pick<RateInputs, 'now' | 'indices'> {
  term: Reader<ModelledTerm>;
  model: PrepaymentModel;
  own: Reader<Held>;
  state: AddState<Held>;
  speed: Lanes;
  span?: Span;
  defaulting?: Pick<DefaultInputs, 'defaults' | 'speeds'>;
  /** In a loop over fixed-rate lines that remember the same past: any one of them, and states that they all share. */
  shared?: Pick<LineInputs, 'own' | 'state'>;
  /** Takes the model's incentive at today's note rate, for control variates. */
  follow?(incentive: Lanes): void;
}

/** A note rate that has risen by `moved` is to the borrower as a mortgage rate that has fallen by as much. */
function loansOf(inputs: LineInputs, balance: Lanes, moved: Lanes): Loans<PrepaymentSpec> {
  const { model, own, now, term, state, speed, shared } = inputs;
  let incentive: Lanes | undefined;
  /** Several parts of a formula may ask for the same rate. */
  let last: { name: string; lag: unknown; level: unknown; rate: Lanes } | undefined;
  const loans: Loans<PrepaymentSpec> = {
    given: (of) => own.number(({ outlook, line }) => of(outlook.prepayment, line)),
    byAge: (of) => term.number(({ prepayment, line, k }) => of(prepayment, line, line.ageMonths + k + 1)),
    common: (formula) =>
      shared ? beforeLoop(() => formula(loansOf({ ...inputs, ...shared, shared: undefined }, 0, 0))) : formula(loans),
    monthly: (of) => now.number((moment) => of(moment.outlook.prepayment, moment)),
    state: (start) => state(({ outlook, line }) => start(outlook.prepayment, line)),
    rate(name, lag, level) {
      if (last?.name !== name || last.lag !== lag || last.level !== level) {
        const read = tapped(now, ({ outlook, month }) =>
          levelled(outlook, name, month - (lag?.(outlook.prepayment) ?? 0), level),
        );
        last = { name, lag, level, rate: sub(read, name === 'index' ? 0 : moved) };
      }
      return last.rate;
    },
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

export function lineMonth(inputs: LineInputs): { flows: LineFlows; slots: LineSlots } {
  const { model, state, now, term, span, defaulting, follow } = inputs;
  const balance = state(({ line }) => Math.max(0, line.balance - (defaulting ? inForeclosure(line) : 0)));
  const note = noteRate(inputs);
  const modelSlots: Slot[] = [];
  const modelState: AddState<Held> = (start) => modelSlots[modelSlots.push(state(start)) - 1];
  const loans = loansOf({ ...inputs, state: modelState }, balance.value, note.moved);
  follow?.((note.moved ? loansOf(inputs, balance.value, 0) : loans).incentive());
  const smm = span ? prepaidOver(span, loans, inputs) : model.smm(loans);
  const paying = balance.value;
  const bad = defaulting ? defaultMonth({ ...defaulting, now, term, state }, paying, note.scheduled) : NO_DEFAULTS;
  const good = sub(paying, bad.defaults);
  const scheduled = mul(good, note.scheduled);
  const amortised = sub(good, scheduled);
  // The Standard Formulas take the SMM of the balance before defaults.
  const prepaid = defaulting ? min(amortised, mul(sub(paying, mul(paying, note.scheduled)), smm)) : mul(amortised, smm);
  const closing = sub(amortised, prepaid);
  balance.value = closing;
  const flows = {
    opening: add(paying, bad.before),
    closing: add(closing, bad.after),
    interest: mul(add(good, bad.earning), note.interest),
    scheduled: add(scheduled, bad.advanced),
    defaults: bad.defaults,
    recovered: bad.recovered,
    lost: bad.lost,
  };
  return { flows, slots: { paying: balance, noteRate: note.slot, foreclosures: bad.slots, model: modelSlots } };
}
