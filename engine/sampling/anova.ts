// Jansen's pick-and-freeze estimators. One point is turned into another a coordinate at a time, and the other into it.

import { type NumberArray, withKernel } from '../lanes/kernel.ts';
import { LANES } from '../lanes/trace.ts';
import { range, sum } from '../numerics/arrays.ts';
import type { CompileIntegrand } from './integrand.ts';
import { compileConstruction, normalsNeeded } from './paths/plan.ts';
import { dimensionOf } from './paths/process.ts';
import type { Block, Plan } from './plan.ts';
import { openNormals, openSequence } from './sequences/sequences.ts';

/** For each cut and output: what remains unexplained, the coordinate's total effect, and its effect alone. */
const SUMS = 3;

export function anovaSums(
  compile: CompileIntegrand,
  plan: Plan,
  { replicate, start, count, points, cuts: wanted }: Block,
): Float64Array {
  return withKernel(plan.precision, (kernel) => {
    const dimension = dimensionOf(plan.integrand.process);
    const size = normalsNeeded(plan.construction, dimension);
    const cuts = Math.min(size, wanted ?? size);
    const { outputs } = plan.integrand;
    // The two points take turns at the sequence's dimensions, so that each has its share of the best.
    const pair = openNormals(kernel, openSequence(kernel, plan.sequence, 2 * size), 2 * size);
    const [chains, normals] = [[kernel.rows(size), kernel.rows(size)], kernel.rows(size)];
    const { innovations, run } = compileConstruction(kernel, plan.construction, dimension, normals);
    const integrand = compile({ kernel, innovations, weights: kernel.rows(1) }, plan.integrand as never);
    const take = (side: number, row: number, into: number): void =>
      kernel.copy(pair.normals + (2 * row + side) * kernel.row, 1, chains[into] + row * kernel.row);
    const evaluate = (chain: number): NumberArray => {
      kernel.copy(chain, size, normals);
      run();
      integrand.paths();
      integrand.payoffs();
      return kernel.view(integrand.values, outputs).slice();
    };
    const sums = new Float64Array((cuts + 1) * outputs * SUMS);
    for (let at = start; at < start + count; at += LANES) {
      pair.draw(replicate, at, points);
      for (const row of range(size)) for (const side of [0, 1]) take(side, row, side);
      const [first, second] = chains.map(evaluate);
      let [f, g] = [first, second];
      for (let s = 0; s <= cuts; s++) {
        const [lastF, lastG] = [f, g];
        if (s > 0) {
          for (const side of [0, 1]) take(1 - side, s - 1, side);
          [f, g] = chains.map(evaluate);
        }
        for (let i = 0; i < outputs * LANES; i++) {
          const place = (s * outputs + Math.floor(i / LANES)) * SUMS;
          sums[place] += (f[i] - second[i]) ** 2 + (g[i] - first[i]) ** 2;
          sums[place + 1] += (f[i] - lastF[i]) ** 2 + (g[i] - lastG[i]) ** 2;
          sums[place + 2] += 2 * (f[i] - lastF[i]) * (lastG[i] - g[i]);
        }
      }
    }
    return sums;
  });
}

export interface Anova {
  /** The share of variance left after 1, 2, ... coordinates. */
  unexplained: number[];
  meanDimension: number;
  firstOrderShare: number;
}

/** An output that does not vary has nothing to explain, and all its figures are zero. */
export function readAnova(sums: Float64Array, outputs: number, output: number): Anova {
  const whole = sums[output * SUMS];
  const shares = (which: number): number[] =>
    range(sums.length / (outputs * SUMS) - 1).map((s) =>
      whole > 0 ? sums[((s + 1) * outputs + output) * SUMS + which] / whole : 0,
    );
  return { unexplained: shares(0), meanDimension: sum(shares(1)), firstOrderShare: sum(shares(2)) };
}
