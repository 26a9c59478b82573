// Defaults, liquidations and losses of a line, after the Bond Market Association's Standard Formulas.

import { add, max, min, mul, shareOf, sub } from '../../lanes/arithmetic.ts';
import type { AddState, Reader, Slot } from '../../lanes/records.ts';
import type { Lanes } from '../../lanes/trace.ts';
import { type CollateralLine, type Foreclosure, inForeclosure, type LineTerm } from './line.ts';
import { monthlyRate } from './monthly-rate.ts';

export type DefaultUnit = 'cdr' | 'sda';

/** A deal file's `defaults`. */
export interface Defaults {
  type: DefaultUnit;
  cdrPct?: number;
  /** A percentage of the standard curve. */
  speed?: number;
  severityPct?: number;
  lagMonths?: number;
  /** The servicer pays scheduled principal and interest on loans in foreclosure. */
  advanced?: boolean;
}

/** The fastest of each: at its peak, every loan defaults within the year. */
export const FASTEST_DEFAULTS = { cdr: 100, sda: 16_000 };

export function defaultSpeed({ type, cdrPct = 0, speed = 0 }: Defaults): number {
  return type === 'cdr' ? cdrPct : speed;
}

export function withDefaultSpeed(defaults: Defaults | undefined, type: DefaultUnit, speed: number): Defaults {
  const { cdrPct: _rate, speed: _speed, ...rest } = defaults ?? { type };
  return { ...rest, type, [type === 'cdr' ? 'cdrPct' : 'speed']: speed };
}

export function takesLosses({ defaults }: { defaults?: Defaults }): boolean {
  return !!defaults?.severityPct;
}

/** The yearly rate of 100 SDA at an age, in percent. */
function standardPct(age: number): number {
  return age <= 60 ? 0.02 * Math.min(30, age) : Math.max(0.03, 0.6 - 0.0095 * (age - 60));
}

/** The yearly default rate for a unit of speed. None default so late that they could not be liquidated by maturity. */
function ratePerUnit({ type, lagMonths = 0 }: Defaults, { line, k }: LineTerm): number {
  if (k >= line.wamMonths - lagMonths) return 0;
  return type === 'cdr' ? 0.01 : standardPct(line.ageMonths + k + 1) / 1e4;
}

export interface DefaultInputs {
  defaults: Defaults;
  /** Each lane's own speed, in place of the deal's. */
  speeds?: Lanes;
  term: Reader<LineTerm>;
  now: Reader<{ k: number }>;
  state: AddState<{ line: CollateralLine }>;
}

/** Each queue is a ring of `lagMonths` rows, and month k's defaults wait in row k modulo that. */
export interface ForeclosureSlots {
  defaulted: Slot;
  /** With advances: a queue of the same amounts over `schedule`, which is what is left of a dollar at settlement. */
  amortised?: { queue: Slot; schedule: Slot };
}

export interface Defaulted {
  /** In foreclosure, at the month's opening and its close. */
  before: Lanes;
  after: Lanes;
  defaults: Lanes;
  lost: Lanes;
  recovered: Lanes;
  /** Scheduled principal that is advanced. */
  advanced: Lanes;
  /** What earns interest besides the loans that go on paying. */
  earning: Lanes;
  slots?: ForeclosureSlots;
}

function dueIn({ foreclosures = [] }: CollateralLine, k: number, read: (each: Foreclosure) => number): number {
  return foreclosures.reduce((total, each) => total + (each.month === k + 1 ? read(each) : 0), 0);
}

/** The loans that come up for liquidation this month: their balance at default, and now. */
function liquidations(
  { defaults: spec, now, state }: DefaultInputs,
  defaults: Lanes,
  scheduled: Lanes,
): { due: Lanes; liquidated: Lanes; slots?: ForeclosureSlots } {
  const { lagMonths = 0, advanced = true } = spec;
  if (!lagMonths) return { due: defaults, liquidated: defaults };
  const turn = now.whole(({ k }) => k % lagMonths);
  const queueOf = (read: (each: Foreclosure) => number): Slot =>
    state(({ line }, k) => dueIn(line, k, read), lagMonths, turn);
  function exchange(queue: Slot, joining: Lanes): Lanes {
    const leaving = queue.value;
    queue.value = joining;
    return leaving;
  }
  const defaulted = queueOf((each) => (advanced && each.defaulted) || each.balance);
  const due = exchange(defaulted, defaults);
  if (!advanced) return { due, liquidated: due, slots: { defaulted } };
  const [schedule, queue] = [state(() => 1), queueOf(({ balance }) => balance)];
  const factor = schedule.value;
  const liquidated = mul(exchange(queue, shareOf(defaults, factor)), factor);
  schedule.value = sub(factor, mul(factor, scheduled));
  return { due, liquidated, slots: { defaulted, amortised: { queue, schedule } } };
}

/** `scheduled` is the share of a paying balance that this month's payment repays. */
export function defaultMonth(inputs: DefaultInputs, paying: Lanes, scheduled: Lanes): Defaulted {
  const { defaults: spec, speeds, term, state } = inputs;
  const { advanced = true, severityPct = 0 } = spec;
  const rate = speeds
    ? monthlyRate(
        mul(
          speeds,
          term.number((each) => ratePerUnit(spec, each)),
        ),
      )
    : term.number((each) => monthlyRate(defaultSpeed(spec) * ratePerUnit(spec, each)) as number);
  const defaults = mul(paying, rate);
  const { due, liquidated, slots } = liquidations(inputs, defaults, scheduled);
  const foreclosed = state(({ line }) => inForeclosure(line));
  const before = foreclosed.value;
  const left = max(0, sub(add(before, defaults), liquidated));
  // At maturity this clears what rounding has left.
  const paid = mul(left, advanced ? scheduled : term.number(({ line, k }) => Number(k >= line.wamMonths - 1)));
  foreclosed.value = sub(left, paid);
  const lost = min(
    mul(
      due,
      term.number(() => severityPct / 100),
    ),
    liquidated,
  );
  return {
    before,
    after: foreclosed.value,
    defaults,
    lost,
    recovered: sub(liquidated, lost),
    advanced: paid,
    earning: advanced ? add(before, defaults) : 0,
    slots,
  };
}
