import type { Field } from '../../../fields.ts';
import type { SignalName } from '../../../market/rates/model.ts';
import type { CollateralLine } from '../../deal.ts';

/** A deal file's `prepayment`. Its other fields are those that its type lists. */
export interface PrepaymentSpec {
  type: string;
  [field: string]: string | number | number[] | undefined;
}

/** The refinancing incentive: atan(shift + perWac × WAC + slope × the rate `lag` months earlier). */
export interface Incentive {
  signal: SignalName;
  lag: number;
  shift: number;
  perWac: number;
  slope: number;
}

/**
 * Every model is one formula, which the kernel evaluates:
 * (level + swing × incentive) × monthly × min(1, age / rampMonths) × (floor + burnout × pool factor).
 */
export interface PrepaymentPlan {
  /** It gives a CPR if annual, and otherwise an SMM. */
  annual: boolean;
  level: number;
  swing: number;
  incentive?: Incentive;
  /** Index 0 is month 1. */
  monthly: number[];
  rampMonths: number;
  floor: number;
  burnout: number;
}

export interface PrepaymentModel {
  label: string;
  fields: Field[];
  example: Record<string, number>;
  /** The spec has its defaults filled in. `firstMonth` is month 1's place in the year, from 0 for January. */
  plan(spec: PrepaymentSpec, months: number, firstMonth: number): PrepaymentPlan;
}

export function steadyPlan(months: number): PrepaymentPlan {
  return { annual: true, level: 0, swing: 0, monthly: new Array(months).fill(1), rampMonths: 1, floor: 1, burnout: 0 };
}

/** The seasonal and seasoning part of the formula, as the kernel has it. */
export function monthScale(plan: PrepaymentPlan, line: CollateralLine, month: number): number {
  return plan.monthly[month - 1] * Math.min(1, (line.ageMonths + month) / plan.rampMonths);
}

export function incentiveShift({ shift, perWac }: Incentive, line: CollateralLine): number {
  return shift + (perWac * line.wacPct) / 100;
}

export function withSpeedScaled(plan: PrepaymentPlan, factor: number): PrepaymentPlan {
  return { ...plan, level: plan.level * factor, swing: plan.swing * factor };
}
