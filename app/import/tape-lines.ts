// Groups loans into representative lines.

import type { CollateralLine } from '../../engine/mortgage/collateral/line.ts';
import type { Loan } from './tape-loans.ts';

/** Loans with their figures averaged by balance. */
export interface Bucket extends Loan {
  loans: number;
}

/** Widths of rate, remaining term and age, from the finest to one that takes everything. */
const WIDTHS = [
  [0.125, 6, 6],
  [0.125, 12, 6],
  [0.125, 24, 12],
  [0.25, 24, 12],
  [0.25, 60, 24],
  [0.5, 60, 24],
  [0.5, 120, 30],
  [1, 120, 30],
  [1, 240, 120],
  [1, 240, 1000],
  [2, 240, 1000],
  [4, 1000, 1000],
  [1000, 1000, 1000],
];

export function addToBuckets(buckets: Map<number, Bucket>, loan: Loan, loans = 1, [rate, term, age] = WIDTHS[0]): void {
  const key =
    (Math.floor(loan.wacPct / rate + 1e-9) * 1000 + Math.ceil(loan.wamMonths / term)) * 1000 +
    Math.floor(loan.ageMonths / age);
  const bucket = buckets.get(key);
  if (!bucket) {
    const { cents, wacPct, netCouponPct, wamMonths, ageMonths, factor } = loan;
    buckets.set(key, { loans, cents, wacPct, netCouponPct, wamMonths, ageMonths, factor });
    return;
  }
  bucket.loans += loans;
  bucket.cents += loan.cents;
  const share = loan.cents / bucket.cents;
  bucket.wacPct += share * (loan.wacPct - bucket.wacPct);
  bucket.netCouponPct += share * (loan.netCouponPct - bucket.netCouponPct);
  bucket.wamMonths += share * (loan.wamMonths - bucket.wamMonths);
  bucket.ageMonths += share * (loan.ageMonths - bucket.ageMonths);
  bucket.factor += share * (loan.factor - bucket.factor);
}

/** The finest grouping that has at most `most` buckets. */
export function coarsened(finest: Map<number, Bucket>, most: number): Bucket[] {
  const inOrder = (buckets: Map<number, Bucket>): Bucket[] =>
    [...Float64Array.from(buckets.keys()).sort()].map((key) => buckets.get(key) as Bucket);
  let buckets = inOrder(finest);
  for (let step = 1; buckets.length > most; step++) {
    const wider = new Map<number, Bucket>();
    for (const bucket of buckets) addToBuckets(wider, bucket, bucket.loans, WIDTHS[step]);
    buckets = inOrder(wider);
  }
  return buckets;
}

export function lineOf({ loans, cents, wacPct, netCouponPct, wamMonths, ageMonths, factor }: Bucket): CollateralLine {
  const rounded = (value: number): number => Number(value.toFixed(8));
  return {
    name: `${loans.toLocaleString('en-US')} ${loans === 1 ? 'loan' : 'loans'}`,
    balance: cents / 100,
    wacPct: rounded(wacPct),
    netCouponPct: rounded(netCouponPct),
    wamMonths: Math.round(wamMonths),
    ageMonths: Math.round(ageMonths),
    ...(factor < 1 ? { factor: rounded(factor) } : {}),
  };
}
