// One market as the month's formulas read it, whether its rates are simulated or fixed.

import { mulAdd } from '../../lanes/arithmetic.ts';
import { load } from '../../lanes/memory.ts';
import type { Reader } from '../../lanes/records.ts';
import type { Lanes } from '../../lanes/trace.ts';
import type { SignalName } from '../../market/rates/signals.ts';
import { type Level, type Month, monthOf, type PrepaymentSpec } from './prepayment/model.ts';
import type { Step } from './steps.ts';

/** A rate on every path: scale × the row at an address + shift. */
export interface Tap {
  row: number;
  scale: number;
  shift: number;
}

export interface Outlook {
  /** With its defaults filled in. */
  prepayment: PrepaymentSpec;
  /** Steps before 0 are the past. */
  rate(name: SignalName, step: number): Tap;
  /** In the coarse model: the standard deviation of the part of a rate that it leaves out. */
  blur?(name: SignalName, step: number): number;
  /** A floater's or a loan's index for month k from 0, whose accrual starts so many days after the collateral's. */
  couponIndex(index: 'sofr' | '1Y' | undefined, k: number, lateDays: number): Tap;
}

export interface Moment extends Month, Step {
  outlook: Outlook;
}

export function momentsOf(outlook: Outlook, settlement: string, steps: Step[]): Moment[] {
  const monthAt = monthOf(settlement);
  return steps.map(({ k, span }) => {
    const { month, calendar } = monthAt(k);
    return { outlook, k, span, month, calendar };
  });
}

/** A rate at a step; or with a level, that plus the rate's change from the unshifted curve's at settlement. */
export function levelled(outlook: Outlook, name: SignalName, step: number, level?: Level<PrepaymentSpec>): Tap {
  const tap = outlook.rate(name, step);
  if (!level) return tap;
  return {
    row: tap.row,
    scale: tap.scale,
    shift: tap.shift - outlook.rate(name, -1).shift + level(outlook.prepayment, step),
  };
}

/** The one-year zero rate as a bond-equivalent yield, to first order about its forward. */
export function bondEquivalent({ row, scale, shift }: Tap, forward: number): Tap {
  const slope = Math.exp(forward / 2);
  return { row, scale: slope * scale, shift: 2 * (slope - 1) + slope * (shift - forward) };
}

export function tapped(now: Reader<Moment>, tapAt: (moment: Moment) => Tap): Lanes {
  let last: [Moment, Tap] | undefined;
  function tap(moment: Moment): Tap {
    if (last?.[0] !== moment) last = [moment, tapAt(moment)];
    return last[1];
  }
  return mulAdd(
    now.number((moment) => tap(moment).scale),
    load(now.whole((moment) => tap(moment).row)),
    now.number((moment) => tap(moment).shift),
  );
}
