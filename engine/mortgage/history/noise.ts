// How much a history's misses say.

import { dot, sum, tabulate } from '../../numerics/arrays.ts';
import { type Cohort, observationsOf } from './history.ts';

/** Until a history shows otherwise, a row is taken to miss by about this CPR, on the word of so many rows. */
const USUAL_MISS = 2;
const USUAL_MISS_ROWS = 4;
/** However its misses run together, this many rows are worth one. */
const MOST_ALIKE = 10;

/**
 * For each row, what its miss is multiplied by so that the sum of squares is a chi-squared. Misses that run on from
 * month to month, or that all cohorts share in a month, count as fewer.
 */
export function missScales(cohorts: Cohort[], modelCprs: Float64Array): Float64Array {
  const rows = observationsOf(cohorts);
  const whole = sum(rows.map(({ weight }) => weight));
  const shares = tabulate(rows.length, (i) => rows[i].weight / whole);
  const misses = modelCprs.map((pct, i) => pct - rows[i].cprPct);
  const weighted = misses.map((miss, i) => miss * shares[i]);
  const byMonth = new Map<number, number>();
  let [at, runOn] = [0, 0];
  for (const { observations } of cohorts) {
    for (const [k, { month }] of observations.entries()) {
      byMonth.set(month, (byMonth.get(month) ?? 0) + weighted[at]);
      if (k) runOn += weighted[at] * weighted[at - 1];
      at++;
    }
  }
  const [apart, months] = [dot(weighted, weighted) + 1e-300, [...byMonth.values()]];
  const correlation = Math.min(0.99, runOn / apart);
  const alike = Math.min(MOST_ALIKE, Math.max(1, (1 + correlation) / (1 - correlation), dot(months, months) / apart));
  // The number of equally weighted rows whose mean would be as precise.
  const count = Math.min(rows.length, Math.max(1 / dot(shares, shares), dot(weighted, misses) / apart));
  const variance = (count * dot(weighted, misses) + USUAL_MISS_ROWS * USUAL_MISS ** 2) / (count + USUAL_MISS_ROWS);
  return shares.map((share) => Math.sqrt((share * count) / (alike * variance)));
}
