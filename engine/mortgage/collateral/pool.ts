// A month of one collateral line, as a formula.

import { add, div, min, mul, mulAdd, sub } from '../../lanes/arithmetic.ts';
import type { AddState, Reader, Slot } from '../../lanes/records.ts';
import type { Lanes } from '../../lanes/trace.ts';
import { mean } from '../../numerics/arrays.ts';
import { type Defaulted, type DefaultInputs, defaultMonth, type ForeclosureSlots } from './defaults.ts';
import { type CollateralLine, inForeclosure } from './line.ts';
import { noteRate, type RateInputs } from './note-rate.ts';
import { levelled, type Outlook, tapped } from './outlook.ts';
import {
  type Incentive,
  incentiveOf,
  type Loans,
  type PrepaymentModel,
  type PrepaymentSpec,
} from './prepayment/model.ts';
import { monthsIn, overSpan, type Span, stretched } from './steps.ts';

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

export interface LineInputs extends Pick<RateInputs, 'now' | 'term' | 'indices'> {
  model: PrepaymentModel;
  own: Reader<Held>;
  state: AddState<Held>;
  speed: Lanes;
  span?: Span;
  defaulting?: Pick<DefaultInputs, 'defaults' | 'speeds'>;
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

/** The same loans over a step of several months. The S-curve is averaged over the noise that the step leaves out. */
function spanning(
  loans: Loans<PrepaymentSpec>,
  inputs: LineInputs,
  span: Span,
  lastRate: Lanes,
): Loans<PrepaymentSpec> {
  const { model, now, state } = inputs;
  let incentive: Lanes | undefined;
  return {
    ...loans,
    monthly: (of) =>
      now.number((moment) =>
        mean(
          monthsIn(moment).map((k) =>
            of(moment.outlook.prepayment, { month: k + 1, calendar: (moment.calendar + k - moment.k + 12) % 12 }),
          ),
        ),
      ),
    state: (start) =>
      stretched(
        loans.state(start),
        state(() => 0),
        span,
      ),
    left: div(loans.left, mulAdd(lastRate, span.before, 1)),
    incentive() {
      const own = model.incentive as Incentive<PrepaymentSpec>;
      const blur = now.number(
        ({ outlook: { blur: of, prepayment }, month }) =>
          own.slope(prepayment) * (of?.(own.rate, month - own.lag(prepayment)) ?? 0),
      );
      const curve = (x: Lanes): Lanes => mul(add(own.curve(sub(x, blur)), own.curve(add(x, blur))), 0.5);
      incentive ??= incentiveOf({ ...own, curve }, loans);
      return incentive;
    },
  };
}

function prepaymentRate(loans: Loans<PrepaymentSpec>, inputs: LineInputs): Lanes {
  const { model, span, state } = inputs;
  if (!span) return model.smm(loans);
  const last = state(() => 0);
  last.value = model.smm(spanning(loans, inputs, span, last.value));
  return overSpan(last.value, span);
}

const NO_DEFAULTS: Defaulted = { before: 0, after: 0, defaults: 0, lost: 0, recovered: 0, advanced: 0, earning: 0 };

export function lineMonth(inputs: LineInputs): { flows: LineFlows; slots: LineSlots } {
  const { state, now, term, defaulting, follow } = inputs;
  const balance = state(({ line }) => Math.max(0, line.balance - (defaulting ? inForeclosure(line) : 0)));
  const note = noteRate(inputs);
  const modelSlots: Slot[] = [];
  const modelState: AddState<Held> = (start) => modelSlots[modelSlots.push(state(start)) - 1];
  const loans = loansOf({ ...inputs, state: modelState }, balance.value, note.moved);
  follow?.((note.moved ? loansOf(inputs, balance.value, 0) : loans).incentive());
  const smm = prepaymentRate(loans, inputs);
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
