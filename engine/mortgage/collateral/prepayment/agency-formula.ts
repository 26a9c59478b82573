// A month of the agency model. Paths run it on lanes; fits, charts and a line's past run it on plain numbers.

import { abs, add, div, max, min, mul, mulAdd, sub } from '../../../lanes/arithmetic.ts';
import { expm1 } from '../../../lanes/functions.ts';
import type { State } from '../../../lanes/memory.ts';
import type { Lanes } from '../../../lanes/trace.ts';
import type { Coefficients } from './agency-coefficients.ts';

/** What the coefficients come to for one kind of loan. Rates are decimals, and speeds are monthly. */
export interface Terms<Value = number> {
  /** The mortgage rate at which the incentive is zero. */
  parRate: Value;
  /** The S-curve is logistic(curveShift + curveSlope × the mortgage rate). */
  curveShift: Value;
  curveSlope: Value;
  turnover: Value;
  seasoningRate: Value;
  lockInFloor: Value;
  lockInSquare: Value;
  curtailment: Value;
  termMonths: Value;
  refinancing: Value;
  rampRate: Value;
  fadeSquare: Value;
  media: Value;
  mediaWidth: Value;
  mediaRate: Value;
  passiveSpeed: Value;
}

export interface Conditions {
  /** In months, at the month's end. */
  age: Lanes;
  /** The mortgage rate of the month before. */
  rate: Lanes;
  /** The exponential average of the rates before that one. */
  average: Lanes;
  sCurve: Lanes;
}

/** Even the keenest borrowers do not all close in one month. */
const FASTEST = 0.9;

export function seasonOf({ seasonSwing, seasonPeak }: Coefficients, calendar: number): number {
  return 1 + seasonSwing * Math.cos((Math.PI * (calendar + 1 - seasonPeak)) / 6);
}

function ramp(age: Lanes, rate: Lanes): Lanes {
  return sub(0, expm1(mul(age, rate)));
}

export function nextAverage(mediaRate: Lanes, average: Lanes, rate: Lanes): Lanes {
  return mulAdd(mediaRate, sub(rate, average), average);
}

/** The share that refinances. It moves `keen`, the keen borrowers' share of those left, on by a month (Levin's burnout). */
export function refinance(terms: Terms<Lanes>, { age, rate, average, sCurve }: Conditions, keen: State): Lanes {
  // Old loans are small, and less worth the cost.
  const fade = div(terms.fadeSquare, mulAdd(age, age, terms.fadeSquare));
  const level = mul(mul(terms.refinancing, fade), ramp(age, terms.rampRate));
  const fall = sub(average, rate);
  const news = div(fall, add(abs(fall), terms.mediaWidth));
  const keenSpeed = min(FASTEST, mul(sCurve, mulAdd(mul(level, terms.media), news, level)));
  const share = keen.value;
  const refinanced = mul(keenSpeed, mulAdd(share, sub(1, terms.passiveSpeed), terms.passiveSpeed));
  keen.value = div(mul(share, sub(1, keenSpeed)), sub(1, refinanced));
  return refinanced;
}

/** Home sales and curtailments, as a share of what does not refinance. */
export function turnOver(terms: Terms<Lanes>, age: Lanes, rate: Lanes, season: Lanes): Lanes {
  const sales = mul(mul(terms.turnover, season), ramp(age, terms.seasoningRate));
  const loss = max(sub(rate, terms.parRate), 0);
  const lockable = mul(mul(sales, sub(1, terms.lockInFloor)), terms.lockInSquare);
  // A steady extra payment is a growing share of a shrinking balance.
  const curtailed = div(mul(terms.curtailment, 420), add(max(sub(terms.termMonths, age), 0), 60));
  return add(div(lockable, mulAdd(loss, loss, terms.lockInSquare)), mulAdd(sales, terms.lockInFloor, curtailed));
}

export function together(refinanced: Lanes, turned: Lanes): Lanes {
  return mulAdd(sub(1, refinanced), turned, refinanced);
}
