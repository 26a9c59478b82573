import type { Step } from './steps.ts';

export interface Adjustable {
  index: 'sofr' | '1Y';
  marginPct: number;
  /** Months left at today's rate. */
  firstResetMonths: number;
  resetEveryMonths: number;
  /** The most that the rate can move either way, at the first reset and at each later one. */
  firstCapPct?: number;
  periodicCapPct?: number;
  capPct?: number;
  floorPct?: number;
}

/** Loans that have defaulted, and are yet to be liquidated. */
export interface Foreclosure {
  /** They are liquidated in this month, counted from 1. */
  month: number;
  balance: number;
  /** Their balance when they defaulted, on which the loss is taken, if advances have since lowered it. */
  defaulted?: number;
}

/** What the agency model's borrowers have been through, where the mortgage rate's history does not tell it. */
export interface Memory {
  /** The sum of the history that it was made under. With any other, the line goes by that history instead. */
  historySumPct: number;
  keenShare?: number;
  averageRatePct?: number;
  satoPct?: number;
}

export interface CollateralLine {
  name?: string;
  balance: number;
  wacPct: number;
  netCouponPct: number;
  wamMonths: number;
  ageMonths: number;
  factor?: number;
  /** Its collateral group, in a deal that has them. */
  group?: string;
  /** For the prepayment model: the guarantor, the average loan in dollars, and the note rate less the survey rate at origination. */
  program?: 'conventional' | 'ginnie';
  loanSize?: number;
  satoPct?: number;
  interestOnlyMonths?: number;
  /** Counted from settlement, as the WAM is. What is left at maturity is due then. */
  amortisationMonths?: number;
  adjustable?: Adjustable;
  /** They are part of its balance. */
  foreclosures?: Foreclosure[];
  memory?: Memory;
}

export function inForeclosure({ foreclosures = [] }: CollateralLine): number {
  return foreclosures.reduce((total, { balance }) => total + balance, 0);
}

export function monthsOf(collateral: CollateralLine[]): number {
  return Math.max(...collateral.map((line) => line.wamMonths));
}

/** The level payments that month k, from 0, is the first of: one at maturity, and no end of them while only interest is due. */
export function paymentsLeft(line: CollateralLine, k: number): number {
  const { wamMonths, amortisationMonths = wamMonths, interestOnlyMonths = 0 } = line;
  return wamMonths - k <= 1 ? 1 : k < interestOnlyMonths ? Number.POSITIVE_INFINITY : amortisationMonths - k;
}

/** The share of month k's opening balance that is scheduled to be repaid, at today's rate. */
export function scheduledShare(line: CollateralLine, k: number): number {
  const [rate, left] = [line.wacPct / 1200, paymentsLeft(line, k)];
  return left <= 1 ? 1 : rate > 1e-15 ? rate / Math.expm1(left * Math.log1p(rate)) : 1 / left;
}

export interface LineTerm extends Step {
  line: CollateralLine;
}
