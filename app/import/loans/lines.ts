// Groups loans into representative lines. Only loans of one kind share a line.

import type { Adjustable, CollateralLine } from '../../../engine/mortgage/collateral/line.ts';
import type { Loan } from './loans.ts';

/** Loans with their figures averaged by balance. */
export interface Bucket extends Loan {
  loans: number;
}

export type Buckets = Map<number | string, Bucket>;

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
  [1000, 10_000, 10_000],
];
const PRINCIPAL = ['interestOnlyMonths', 'amortisationMonths'] as const;
const RESETS = ['marginPct', 'firstResetMonths', 'firstCapPct', 'periodicCapPct', 'capPct', 'floorPct'] as const;

/** A field that one loan has and another lacks always parts them. */
function keyOf(loan: Loan, [rate, term, age]: number[]): number | string {
  const { adjustable: arm, interestOnlyMonths, amortisationMonths } = loan;
  const level =
    (Math.floor(loan.wacPct / rate + 1e-9) * 1000 + Math.ceil(loan.wamMonths / term)) * 1000 +
    Math.floor(loan.ageMonths / age);
  if (!arm && !interestOnlyMonths && !amortisationMonths) return level;
  const band = (value: number | undefined, width: number): number | string =>
    value === undefined ? '' : Math.floor(value / width + 1e-9);
  const resets = arm
    ? [
        arm.index,
        arm.resetEveryMonths,
        band(arm.firstResetMonths, age),
        ...[arm.marginPct, arm.firstCapPct, arm.periodicCapPct, arm.capPct, arm.floorPct].map((pct) =>
          band(pct, 4 * rate),
        ),
      ]
    : [];
  const bullet = interestOnlyMonths === loan.wamMonths;
  return [...resets, bullet, band(interestOnlyMonths, age), band(amortisationMonths, 2 * term), level].join();
}

function blend<Field extends string>(
  mean: Partial<Record<Field, number>>,
  next: Partial<Record<Field, number>>,
  fields: readonly Field[],
  share: number,
): void {
  for (const field of fields) {
    const before = mean[field];
    if (before !== undefined) mean[field] = before + share * ((next[field] ?? before) - before);
  }
}

export function addToBuckets(buckets: Buckets, loan: Loan, loans = 1, key = keyOf(loan, WIDTHS[0])): void {
  const bucket = buckets.get(key);
  if (!bucket) {
    const { cents, wacPct, netCouponPct, wamMonths, ageMonths, factor, interestOnlyMonths, amortisationMonths } = loan;
    const adjustable = loan.adjustable && { ...loan.adjustable };
    buckets.set(key, {
      loans,
      cents,
      wacPct,
      netCouponPct,
      wamMonths,
      ageMonths,
      factor,
      interestOnlyMonths,
      amortisationMonths,
      adjustable,
    });
    return;
  }
  bucket.loans += loans;
  bucket.cents += loan.cents;
  const share = loan.cents / bucket.cents;
  // By name, since `blend` is slow over millions of loans.
  bucket.wacPct += share * (loan.wacPct - bucket.wacPct);
  bucket.netCouponPct += share * (loan.netCouponPct - bucket.netCouponPct);
  bucket.wamMonths += share * (loan.wamMonths - bucket.wamMonths);
  bucket.ageMonths += share * (loan.ageMonths - bucket.ageMonths);
  bucket.factor += share * (loan.factor - bucket.factor);
  if (bucket.interestOnlyMonths || bucket.amortisationMonths) blend(bucket, loan, PRINCIPAL, share);
  if (bucket.adjustable && loan.adjustable) blend(bucket.adjustable, loan.adjustable, RESETS, share);
}

/** Level-pay fixed-rate loans come first, by rate. */
function inOrder(buckets: Buckets): Bucket[] {
  const keys = [...buckets.keys()];
  const level = Float64Array.from(keys.filter((key) => typeof key === 'number')).sort();
  return [...level, ...keys.filter((key) => typeof key === 'string').sort()].map((key) => buckets.get(key) as Bucket);
}

/** The finest grouping that has at most `most` buckets, or else a bucket for each kind of loan. */
export function coarsened(finest: Buckets, most: number): Bucket[] {
  let buckets = inOrder(finest);
  for (let step = 1; buckets.length > most && step < WIDTHS.length; step++) {
    const wider: Buckets = new Map();
    for (const bucket of buckets) addToBuckets(wider, bucket, bucket.loans, keyOf(bucket, WIDTHS[step]));
    buckets = inOrder(wider);
  }
  return buckets;
}

export function totalOf(buckets: Bucket[]): Bucket {
  const all: Buckets = new Map();
  for (const bucket of buckets) addToBuckets(all, bucket, bucket.loans, 0);
  return all.get(0) as Bucket;
}

function rounded(value: number): number {
  return Number(value.toFixed(8));
}

function roundedResets(arm: Adjustable): Adjustable {
  const given = Object.entries(arm).filter(([, value]) => value !== undefined);
  const tidied = Object.fromEntries(
    given.map(([key, value]) => [key, typeof value === 'number' ? rounded(value) : value]),
  );
  return { ...(tidied as Adjustable), firstResetMonths: Math.round(arm.firstResetMonths) };
}

export function lineOf(bucket: Bucket): CollateralLine {
  const { loans, factor, adjustable, interestOnlyMonths, amortisationMonths } = bucket;
  const kind = [adjustable && 'ARM', interestOnlyMonths && 'interest-only', amortisationMonths && 'balloon'];
  return {
    name: [loans.toLocaleString('en-US'), ...kind, loans === 1 ? 'loan' : 'loans'].filter(Boolean).join(' '),
    balance: bucket.cents / 100,
    wacPct: rounded(bucket.wacPct),
    netCouponPct: rounded(bucket.netCouponPct),
    wamMonths: Math.round(bucket.wamMonths),
    ageMonths: Math.round(bucket.ageMonths),
    ...(factor < 1 ? { factor: rounded(factor) } : {}),
    ...(interestOnlyMonths ? { interestOnlyMonths: Math.round(interestOnlyMonths) } : {}),
    ...(amortisationMonths ? { amortisationMonths: Math.round(amortisationMonths) } : {}),
    ...(adjustable ? { adjustable: roundedResets(adjustable) } : {}),
  };
}
