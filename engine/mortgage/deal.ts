// The terms of a deal, as docs/deal-format.md describes them. They arrive here already checked.
import type { CurveSpec } from '../market/bootstrap.ts';
import type { RateModelSpec } from '../market/rates/model.ts';
import type { PrepaymentSpec } from './collateral/prepayment/model.ts';

export interface CollateralLine {
  name?: string;
  balance: number;
  wacPct: number;
  netCouponPct: number;
  wamMonths: number;
  ageMonths: number;
  factor?: number;
}

export type Rule =
  | string
  | { sequential: Rule[] }
  | { proRata: Rule[] }
  | { split: { pct: number; to: Rule }[] }
  | { toSchedule: string };

export interface Floater {
  marginPct: number;
  multiplier?: number;
  floorPct?: number;
  capPct?: number;
}

export interface Tranche {
  name: string;
  balance?: number;
  /** Percentages of other balances, by name. */
  notional?: Record<string, number>;
  couponPct?: number;
  floater?: Floater;
  accrualTo?: Rule;
}

export interface Schedule {
  bandPsa?: number[];
  psa?: number;
  balances?: number[];
  lockoutMonths?: number;
  after?: string[];
}

export interface Group {
  name: string;
  pay: Rule;
  schedule?: Schedule;
}

export interface DealTerms {
  settlement: string;
  paymentDelayDays?: number;
  collateral: CollateralLine[];
  tranches?: Tranche[];
  groups?: Group[];
  principal?: Rule;
  curve?: CurveSpec;
  rateModel?: RateModelSpec;
  prepayment?: PrepaymentSpec;
}

export const COLLATERAL_NAMES = ['collateral', 'collateral-io', 'collateral-po'];
export const RESIDUAL = 'residual';

export function totalBalance(items: { balance?: number }[]): number {
  return items.reduce((total, item) => total + (item.balance ?? 0), 0);
}

export function monthsOf(collateral: CollateralLine[]): number {
  return Math.max(...collateral.map((line) => line.wamMonths));
}
