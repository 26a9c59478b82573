import { withKernel } from '../lanes/kernel.ts';
import { LANES } from '../lanes/trace.ts';
import { addScaled, dot, range, sum, tabulate } from '../numerics/arrays.ts';
import type { Subject } from './integrand.ts';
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

export function correctionOf(subject: Subject, plan: Plan): Correction | undefined {
  const found = plan.reductions.find(({ name }) => REDUCTIONS[name].correction);
  return found && REDUCTIONS[found.name].correction?.(subject, found.data, pairDifferences(subject, plan));
}

/** Fewer replicates than this cannot tell whether a control helps. */
const FEWEST_JUDGES = 4;

/**
 * Each replicate's outputs, corrected. A control that was fitted on a pilot may not suit the run's own construction.
 * Where the other replicates show that it does harm, a replicate takes only the share of it that helps them. That share
 * is independent of its own error, so the estimate stays unbiased.
 */
export function corrected(means: Float64Array[], outputs: number, correction?: Correction): Float64Array[] {
  const rows = means.map((row) => correction?.(row) ?? row.slice(0, outputs));
  const count = means.length;
  for (let o = 0; correction && count > FEWEST_JUDGES && o < outputs; o++) {
    const [raw, taken] = [
      tabulate(count, (r) => means[r][o] - means[0][o]),
      tabulate(count, (r) => means[r][o] - rows[r][o]),
    ];
    const [rawSum, takenSum, products, squares] = [sum(raw), sum(taken), dot(raw, taken), dot(taken, taken)];
    for (let r = 0; r < count; r++) {
      const others = takenSum - taken[r];
      const covariance = products - raw[r] * taken[r] - ((rawSum - raw[r]) * others) / (count - 1);
      const best = covariance / (squares - taken[r] ** 2 - others ** 2 / (count - 1));
      // The whole control adds variance just where less than half of it is best.
      if (best < 0.5) rows[r][o] = means[r][o] - Math.max(0, best) * taken[r];
    }
  }
  return rows;
}
