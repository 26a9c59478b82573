// Measures of fixed cash flows, after the Bond Market Association's Standard Formulas.
import { type Numbers, range } from '../../numerics/arrays.ts';
import { findRootNear } from '../../numerics/roots.ts';
import type { InstrumentFlows } from '../structure/projection.ts';

/** Continuous rates. A yield is sought from −99.9% to 1,000%, and a spread from −5,000 to 10,000 bp. */
const YIELD_RANGE = [2 * Math.log(1 - 0.999 / 2), 2 * Math.log(6)];
export const SPREAD_RANGE = [-0.5, 1];

export function presentValue(cash: Numbers, times: Numbers, rate: number): number {
  let total = 0;
  for (let k = 0; k < cash.length; k++) if (cash[k]) total += cash[k] * Math.exp(-rate * times[k]);
  return total;
}

function rateFromValue(
  cash: Numbers,
  times: Numbers,
  value: number,
  guess: number,
  [low, high]: number[],
): number | undefined {
  return value > 0
    ? findRootNear((rate) => Math.log(presentValue(cash, times, rate) / value), guess, 0.02, low, high)
    : undefined;
}

/** The continuous spread at which cash that is already discounted is worth `value`. */
export function spreadFromValue(discounted: Numbers, times: Numbers, value: number): number | undefined {
  return rateFromValue(discounted, times, value, 0, SPREAD_RANGE);
}

export interface YieldMeasures {
  /** Bond-equivalent. */
  yieldPct: number;
  modifiedDuration: number;
  convexity: number;
}

/** `value` includes accrued interest. */
export function yieldFromValue(cash: Numbers, times: Numbers, value: number): YieldMeasures | undefined {
  const rate = rateFromValue(cash, times, value, 0.05, YIELD_RANGE);
  if (rate === undefined) return undefined;
  const growth = Math.exp(rate / 2);
  let [first, second] = [0, 0];
  for (let k = 0; k < cash.length; k++) {
    const weight = (cash[k] * Math.exp(-rate * times[k])) / value;
    first += weight * times[k];
    second += weight * times[k] * (times[k] + 0.5);
  }
  return { yieldPct: 200 * (growth - 1), modifiedDuration: first / growth, convexity: second / growth ** 2 };
}

export interface Life {
  averageLife: number;
  /** The first and last months in which the balance falls. */
  firstMonth: number;
  lastMonth: number;
}

export function cashOf({ principal, interest }: InstrumentFlows): Float64Array {
  return principal.map((paid, k) => paid + interest[k]);
}

/** Only net repayments count, so neither a Z bond's accretion nor a write-down does. */
export function lifeOf(face: number, { balance: balances, losses }: InstrumentFlows, times: Numbers): Life {
  let [repaid, weighted, firstMonth, lastMonth] = [0, 0, 0, 0];
  for (let k = 0; k < balances.length; k++) {
    const fall = (k ? balances[k - 1] : face) - balances[k] - (losses?.[k] ?? 0);
    if (fall <= 1e-10 * face) continue;
    repaid += fall;
    weighted += fall * times[k];
    firstMonth ||= k + 1;
    lastMonth = k + 1;
  }
  return { averageLife: weighted / repaid, firstMonth, lastMonth };
}

/** The percentage outstanding at settlement, and after every twelfth payment. */
export function decrement(face: number, balances: Numbers): number[] {
  return range(Math.ceil(balances.length / 12) + 1).map((year) =>
    year ? (100 * (balances[12 * year - 1] ?? 0)) / face : 100,
  );
}
