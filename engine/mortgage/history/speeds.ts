// Speeds from factors, by the Bond Market Association's Standard Formulas (1999).

import { findRoot } from '../../numerics/roots.ts';
import { scheduledShare } from '../collateral/line.ts';
import { annualRate } from '../collateral/monthly-rate.ts';
import { FASTEST_PSA, psaCpr } from '../collateral/prepayment/psa.ts';

/** A month of a pool. */
export interface Paydown {
  /** At the month's end. */
  age: number;
  /** The closing balance over what scheduled principal alone would have left. */
  survival: number;
}

export interface Speed {
  smmPct: number;
  cprPct: number;
  /** Left out if no speed up to the fastest fits. */
  psa?: number;
}

/** `wacPct` and `wamMonths` are as at the month's opening. */
export function survivalOf(opening: number, closing: number, wacPct: number, wamMonths: number): number {
  const line = { balance: opening, wacPct, netCouponPct: 0, wamMonths, ageMonths: 0 };
  return closing / (opening * (1 - scheduledShare(line, 0)));
}

/** The constant SMM, CPR and PSA speed that each leave the same balance after these months. */
export function speedOver(months: Paydown[]): Speed {
  const survival = months.reduce((left, month) => left * month.survival, 1);
  const smm = 1 - survival ** (1 / months.length);
  const cpr = annualRate(smm);
  const unit = (age: number): number => psaCpr(1, Math.max(1, age)) as number;
  const leftAt = (speed: number): number =>
    months.reduce((left, { age }) => left * Math.max(0, 1 - speed * unit(age)) ** (1 / 12), 1);
  const steady = months.every(({ age }) => unit(age) === unit(months[0].age));
  const psa = steady
    ? cpr / unit(months[0].age)
    : findRoot((speed) => leftAt(speed) - survival, -FASTEST_PSA, survival ? FASTEST_PSA : 0, 1e-9);
  return { smmPct: 100 * smm, cprPct: 100 * cpr, psa };
}
