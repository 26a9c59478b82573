import { withKernel } from '../lanes/kernel.ts';
import { LANES } from '../lanes/trace.ts';
import { addScaled, dot, range, sum, tabulate } from '../numerics/arrays.ts';
import type { Subject } from './integrand.ts';
import type { Method } from './method.ts';
import { dimensionOf } from './paths/process.ts';
import { PILOT_REPLICATE } from './pilot.ts';
import type { Plan } from './plan.ts';
import type { Correction } from './reductions/reduction.ts';
import { REDUCTIONS } from './reductions/reductions.ts';
import { compileSampler } from './sampler.ts';

const PILOT_PAIRS = 512;
const SHARED_NORMALS = 8;

/** For each averaged row, its differences within pilot pairs of paths that agree where the sequence is best. */
function pairDifferences({ compile }: Subject, plan: Plan): Float64Array[] {
  const shared =
    plan.sequence.name === 'random' ? 0 : Math.min(SHARED_NORMALS, dimensionOf(plan.integrand.process) >> 1);
  return withKernel(plan.precision, (kernel) => {
    const sampler = compileSampler(kernel, compile, {
      ...plan,
      sequence: { ...plan.sequence, name: 'random', options: {} },
      reductions: plan.reductions.filter(({ name }) => REDUCTIONS[name].subtracts),
    });
    const kept = kernel.rows(shared);
    const rows = sampler.averaged.flatMap(({ address, rows: count }) =>
      range(count).map((i) => kernel.view(address + i * kernel.row)),
    );
    const sides = [0, 1].map(() => rows.map(() => new Float64Array(PILOT_PAIRS)));
    for (let start = 0; start < PILOT_PAIRS; start += LANES) {
      for (const [side, columns] of sides.entries()) {
        sampler.draw(PILOT_REPLICATE - side, start, PILOT_PAIRS);
        if (side) kernel.copy(kept, shared, sampler.normals);
        else kernel.copy(sampler.normals, shared, kept);
        sampler.evaluate(PILOT_REPLICATE - side, start, LANES, () => {
          for (let i = 0; i < rows.length; i++) columns[i].set(rows[i], start);
        });
      }
    }
    return sides[0].map((column, i) => addScaled(column, sides[1][i], -1));
  });
}

export interface FittedCorrection {
  apply: Correction;
  /** Its outputs all take the same share of it, so that classes still add up to their collateral on every replicate. */
  isCommon: boolean;
}

export function correctionOf(subject: Subject, plan: Plan, { construction }: Method): FittedCorrection | undefined {
  const found = plan.reductions.find(({ name }) => REDUCTIONS[name].correction);
  const apply = found && REDUCTIONS[found.name].correction?.(subject, found.data, pairDifferences(subject, plan));
  // The pilot stands for principal components well. Under other constructions it can help one output and harm another.
  return apply && { apply, isCommon: /pca/.test(construction.name) };
}

/** Fewer replicates than this cannot tell whether a control helps. */
const FEWEST_JUDGES = 4;

/** By replicate, the sum of products about their means, over all the other replicates. */
function productsWithout(a: Float64Array, b: Float64Array): Float64Array {
  const [sumA, sumB, all] = [sum(a), sum(b), dot(a, b)];
  return tabulate(a.length, (r) => all - a[r] * b[r] - ((sumA - a[r]) * (sumB - b[r])) / (a.length - 1));
}

/** By replicate, the share of the correction that is best for the others, with each of these outputs counted alike. */
function bestShares(means: Float64Array[], rows: Float64Array[], outputs: number[]): Float64Array {
  const count = means.length;
  const [gains, costs] = [new Float64Array(count), new Float64Array(count)];
  for (const o of outputs) {
    const raw = tabulate(count, (r) => means[r][o] - means[0][o]);
    const taken = tabulate(count, (r) => means[r][o] - rows[r][o]);
    const [own, shared, added] = [
      productsWithout(raw, raw),
      productsWithout(raw, taken),
      productsWithout(taken, taken),
    ];
    for (let r = 0; r < count; r++) {
      if (!(own[r] + added[r] > 0)) continue;
      gains[r] += shared[r] / (own[r] + added[r]);
      costs[r] += added[r] / (own[r] + added[r]);
    }
  }
  return gains.map((gain, r) => gain / costs[r]);
}

/**
 * Each replicate's outputs, corrected. A control that was fitted on a pilot may not suit the run's own construction.
 * Where the other replicates show that it does harm, a replicate takes only the share of it that helps them. That share
 * is independent of its own error, so the estimate stays unbiased.
 */
export function corrected(means: Float64Array[], outputs: number, correction?: FittedCorrection): Float64Array[] {
  const rows = means.map((row) => correction?.apply(row) ?? row.slice(0, outputs));
  if (!correction || means.length <= FEWEST_JUDGES) return rows;
  // The whole control adds variance just where less than half of it is best.
  for (const judged of correction.isCommon ? [range(outputs)] : range(outputs).map((o) => [o]))
    for (const [r, best] of bestShares(means, rows, judged).entries())
      if (best < 0.5) for (const o of judged) rows[r][o] = means[r][o] - Math.max(0, best) * (means[r][o] - rows[r][o]);
  return rows;
}
