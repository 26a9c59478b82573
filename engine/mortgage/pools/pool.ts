// A pass-through of one line of loans, as a book holds it, and the families of pools that can be run together.

import type { Precision } from '../../lanes/trace.ts';
import { monthsBetween, paymentTime, yearsBetween } from '../../market/dates.ts';
import { tabulate } from '../../numerics/arrays.ts';
import type { CollateralLine } from '../collateral/line.ts';

export interface PassThroughPool {
  /** With a balance of 1, as it stands at settlement. */
  line: CollateralLine;
  delayDays: number;
  /** The book's date, or for a TBA a later one, from which it is valued forward. */
  settlement: string;
}

/** Pools that share their payment dates, their formula and the span of their nodes. */
export interface Family {
  settlement: string;
  delayDays: number;
  /** Months from the book's date to settlement, and to the end of the span. */
  start: number;
  months: number;
  adjustable: boolean;
}

/** A pool's span is the first of these that holds it. The paths of all but the longest have one length, and so are the same paths. */
const SPANS = [12, 48, 192, 372, 492];
export const USUAL_MONTHS = 372;

export function familyOf({ line, delayDays, settlement }: PassThroughPool, asOf: string): Family {
  const start = monthsBetween(asOf, settlement);
  const months = SPANS.find((span) => span >= start + line.wamMonths) as number;
  return { settlement, delayDays, start, months, adjustable: !!line.adjustable };
}

/** A short pool's price is so nearly certain that the rounding of singles would be its larger error. */
export function precisionOf({ months }: Family): Precision {
  return months <= 48 ? 'double' : 'single';
}

/** Years from the pool's settlement to the payment for each month from the book's date. Those before `start` are not paid. */
export function timesOf({ settlement, delayDays, start, months }: Family): Float64Array {
  const time = paymentTime(settlement, delayDays);
  return tabulate(months, (k) => time(Math.max(1, k + 1 - start)));
}

export function yearsForward({ settlement }: Family, asOf: string): number {
  return yearsBetween(asOf, settlement);
}

/** The line with its months counted from the book's date, so that month `start` is its first. */
export function fromBookDate(line: CollateralLine, start: number): CollateralLine {
  return start ? { ...line, wamMonths: line.wamMonths + start, ageMonths: line.ageMonths - start } : line;
}
