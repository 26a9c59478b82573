// Groups loans into representative lines.
import type { CollateralLine } from '../../engine/mortgage/deal.ts';
import type { Loan } from './tape-loans.ts';

const AVERAGED = ['wacPct', 'netCouponPct', 'wamMonths', 'ageMonths', 'factor'] as const;

/** Loans with their figures averaged by balance. */
export interface Bucket extends Loan {
  loans: number;
}

/** Widths of rate, remaining term and age, from the finest to one that takes everything. */
const WIDTHS = [
  [0.125, 3, 3],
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
    buckets.set(key, { ...loan, loans });
    return;
  }
  bucket.loans += loans;
  bucket.cents += loan.cents;
  for (const field of AVERAGED) bucket[field] += ((loan[field] - bucket[field]) * loan.cents) / bucket.cents;
}

/** The finest grouping that has at most `most` buckets. */
export function coarsened(finest: Map<number, Bucket>, most: number): Bucket[] {
  let buckets = finest;
  for (let step = 1; buckets.size > most; step++) {
    buckets = new Map();
    for (const [, bucket] of [...finest].sort(([a], [b]) => a - b))
      addToBuckets(buckets, bucket, bucket.loans, WIDTHS[step]);
  }
  return [...buckets].sort(([a], [b]) => a - b).map(([, bucket]) => bucket);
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
