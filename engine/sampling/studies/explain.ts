// How much of a path's variability its first coordinates explain: Åkesson and Lehoczky's section 4.
import { dot, sum, tabulate } from '../../numerics/arrays.ts';
import { type ConstructionPlan, columnsOf } from '../paths/plan.ts';
import { decayingWeights } from '../paths/principal.ts';
import { dimensionOf, normalised, observe, type Process } from '../paths/process.ts';

export interface Explanation {
  /** Cumulative shares, by coordinate. */
  plain: number[];
  weighted: number[];
  /** The path of the first observed rate that each of the first coordinates makes on its own. */
  shapes: number[][];
}

const SHAPES = 5;

function cumulativeShares(parts: number[]): number[] {
  const whole = sum(parts);
  let total = 0;
  return parts.map((part) => {
    total += part;
    return Math.min(1, total / whole);
  });
}

export function explainConstruction(process: Process, plan: ConstructionPlan, weightDecay: number): Explanation {
  const width = process.observed.length;
  const shape = process.loading.flat().some(Boolean) ? process : normalised(process);
  const paths = columnsOf(plan, dimensionOf(process)).map((column) => observe(shape, column));
  const weights = decayingWeights(process, weightDecay);
  // The paper's equation 21 leaves the weights unsquared, but its tables square them.
  const weightedSize = (path: Float64Array): number =>
    sum(path.map((entry, i) => (entry * weights[Math.floor(i / width)]) ** 2));
  return {
    plain: cumulativeShares(paths.map((path) => dot(path, path))),
    weighted: cumulativeShares(paths.map(weightedSize)),
    shapes: paths.slice(0, SHAPES).map((path) => [0, ...tabulate(process.steps, (k) => path[k * width])]),
  };
}
