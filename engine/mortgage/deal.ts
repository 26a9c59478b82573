// The terms of a deal, as docs/deal-format.md describes them. They arrive here already checked.

import type { CurveSpec } from '../market/bootstrap.ts';
import type { RateModelSpec } from '../market/rates/model.ts';
import type { Defaults } from './collateral/defaults.ts';
import type { CollateralLine } from './collateral/line.ts';
import type { PrepaymentSpec } from './collateral/prepayment/model.ts';

export type Rule =
  | string
  | { sequential: Rule[] }
  | { proRata: Rule[] }
  | { split: { pct: number; to: Rule }[] }
  | { toSchedule: string }
  | { shifting: Shifting }
  | { if: Condition & { pay: Rule; otherwise?: Rule } };

export interface Shifting {
  senior: Rule;
  subordinate: Rule;
  /** By year from settlement. The last continues. */
  shiftPct: number[];
  /** Months of the first year that have already gone. */
  elapsedMonths?: number;
}

export const CONDITIONS = ['cumulativeLossPctAbove', 'factorBelow', 'monthAfter'] as const;
/** It has exactly one. Losses and the factor are the collateral group's, once the month's loans have been paid. */
export type Condition = Partial<Record<(typeof CONDITIONS)[number], number>>;

export interface Floater {
  marginPct: number;
  multiplier?: number;
  floorPct?: number;
  capPct?: number;
  /** Without it, the index is the one-month simple rate. */
  index?: 'sofr';
  /** Month 1's coupon, which is already set. */
  currentCouponPct?: number;
}

/** What a class and an exchangeable have in common. */
export interface Bond {
  name: string;
  /** Percentages of other balances, by name. */
  notional?: Record<string, number>;
  couponPct?: number;
  floater?: Floater;
  /** The coupon is its collateral group's net WAC, less this. */
  netWacLessPct?: number;
  delayDays?: number;
  originalBalance?: number;
  cusip?: string;
}

export interface Tranche extends Bond {
  balance?: number;
  accrualTo?: Rule;
}

export interface Exchangeable extends Bond {
  /** Percentages of classes, by name. */
  from: Record<string, number>;
}

/** What a collateral group's lines and classes do not tell of its past. Rolling a deal writes it. */
export interface SinceIssue {
  /** The original balance of lines that have been paid off, and so are no longer listed. */
  paidOffBalance?: number;
  /** For a group that holds classes. */
  originalBalance?: number;
  /** The losses so far, and the balance of which a rule's `cumulativeLossPctAbove` is a percentage. */
  losses?: number;
  lossBasis?: number;
}

export interface CollateralGroup {
  name: string;
  /** With none, it is a pass-through. */
  principal?: Rule;
  losses?: Rule;
  /** Percentages of other groups' classes that back it. */
  assets?: Record<string, number>;
  /** It belongs to another trust, and is there only to feed `assets`. */
  underlying?: boolean;
  sinceIssue?: SinceIssue;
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
  /** The order in which classes are written down, and go short of interest. */
  losses?: Rule;
  defaults?: Defaults;
  cleanUpCallPct?: number;
  /** For a deal with no collateral groups. */
  sinceIssue?: SinceIssue;
  collateralGroups?: CollateralGroup[];
  exchangeables?: Exchangeable[];
  curve?: CurveSpec;
  rateModel?: RateModelSpec;
  prepayment?: PrepaymentSpec;
}

export const COLLATERAL_NAMES = ['collateral', 'collateral-io', 'collateral-po'];
export const RESIDUAL = 'residual';

export function totalBalance(items: { balance?: number }[]): number {
  return items.reduce((total, item) => total + (item.balance ?? 0), 0);
}

export function originalBalance(lines: CollateralLine[]): number {
  return totalBalance(lines.map(({ balance, factor }) => ({ balance: balance / (factor || 1) })));
}

/** The deal as a prospectus structures it: no loan defaults or changes its rate, and there is no call. */
export function asStructured<Terms extends DealTerms>(deal: Terms): Terms {
  const collateral = deal.collateral.map((line) => ({ ...line, adjustable: undefined }));
  return { ...withoutCredit(deal), collateral };
}

export function withoutCredit<Terms extends DealTerms>(deal: Terms): Terms {
  return { ...deal, defaults: undefined, cleanUpCallPct: undefined };
}

export function cents(amount: number): number {
  return Math.round(amount * 100) / 100;
}
