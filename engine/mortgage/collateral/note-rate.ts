// A line's rate in a month, and the scheduled payment that follows from it.

import { add, clamp, div, max, mul, mulAdd, sub, sumOf } from '../../lanes/arithmetic.ts';
import { expm1 } from '../../lanes/functions.ts';
import type { AddState, Reader, Slot } from '../../lanes/records.ts';
import type { Lanes } from '../../lanes/trace.ts';
import { type Adjustable, type CollateralLine, type LineTerm, paymentsLeft, scheduledShare } from './line.ts';
import { type Moment, tapped } from './outlook.ts';
import { monthsIn } from './steps.ts';

export interface NoteRate {
  /** Net interest and scheduled principal, as shares of the balance. */
  interest: Lanes;
  scheduled: Lanes;
  /** How far the rate has moved since settlement, as a decimal. */
  moved: Lanes;
  /** It holds the rate, if any line's can move. */
  slot?: Slot;
}

export interface RateInputs {
  own: Reader<{ line: CollateralLine }>;
  now: Reader<Moment>;
  term: Reader<LineTerm>;
  state: AddState<{ line: CollateralLine }>;
  /** Those that any line of the deal follows. */
  indices: Adjustable['index'][];
}

/** No note rate is above this, in percent. */
export const HIGHEST_RATE_PCT = 50;

export function indicesOf(lines: CollateralLine[]): Adjustable['index'][] {
  return [...new Set(lines.flatMap(({ adjustable }) => adjustable?.index ?? []))];
}

/** The limits on the rate in month k, in percent. Between resets they hold it still. */
function limitsIn({ line: { adjustable }, k }: LineTerm): Record<'step' | 'floor' | 'cap', number> {
  const since = adjustable ? k - adjustable.firstResetMonths : -1;
  if (!adjustable || since < 0 || since % adjustable.resetEveryMonths)
    return { step: 0, floor: 0, cap: HIGHEST_RATE_PCT };
  const { periodicCapPct = HIGHEST_RATE_PCT, firstCapPct = periodicCapPct } = adjustable;
  const { floorPct = 0, capPct = HIGHEST_RATE_PCT } = adjustable;
  return { step: since ? periodicCapPct : firstCapPct, floor: floorPct, cap: capPct };
}

/** r / ((1 + r)^n − 1). The logarithm is a series in r / (2 + r), which keeps the digits that 1 + r would lose. */
function levelShare(monthly: Lanes, payments: Lanes): Lanes {
  const rate = max(monthly, 1e-12);
  const s = div(rate, add(2, rate));
  const square = mul(s, s);
  const growth = mul(s, mulAdd(square, mulAdd(square, mulAdd(square, 2 / 7, 2 / 5), 2 / 3), 2));
  return div(rate, expm1(mul(payments, growth)));
}

function scheduledIn(term: LineTerm): number {
  if (term.span === 1) return scheduledShare(term.line, term.k);
  return 1 - monthsIn(term).reduce((kept, k) => kept * (1 - scheduledShare(term.line, k)), 1);
}

export function noteRate({ own, now, term, state, indices }: RateInputs): NoteRate {
  const net = own.number(({ line }) => line.netCouponPct / 1200);
  if (!indices.length) return { interest: net, scheduled: term.number(scheduledIn), moved: 0 };
  const held = state(({ line }) => line.wacPct / 100);
  const indexed = sumOf(indices, (index) =>
    mul(
      own.number(({ line }) => Number(line.adjustable?.index === index)),
      tapped(now, ({ outlook, k }) => outlook.couponIndex(index, k, 0)),
    ),
  );
  const [step, floor, cap] = (['step', 'floor', 'cap'] as const).map((limit) =>
    term.number((each) => limitsIn(each)[limit] / 100),
  );
  const margin = own.number(({ line }) => (line.adjustable?.marginPct ?? 0) / 100);
  const rate = clamp(clamp(add(indexed, margin), sub(held.value, step), add(held.value, step)), floor, cap);
  held.value = rate;
  const moved = sub(
    rate,
    own.number(({ line }) => line.wacPct / 100),
  );
  const payments = (of: (left: number) => number): Lanes => term.number(({ line, k }) => of(paymentsLeft(line, k)));
  const amortises = (left: number): boolean => left > 1 && Number.isFinite(left);
  const level = levelShare(
    mul(rate, 1 / 12),
    payments((left) => (amortises(left) ? left : 1)),
  );
  return {
    interest: max(0, mulAdd(moved, 1 / 12, net)),
    scheduled: mulAdd(
      level,
      payments((left) => Number(amortises(left))),
      payments((left) => Number(left <= 1)),
    ),
    moved,
    slot: held,
  };
}
