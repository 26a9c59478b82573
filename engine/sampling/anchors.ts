// Many outputs, a few of them known well. Outputs on the same paths have nearly the same sampling error, so the anchors'
// errors, which are known, tell the others'. A least-squares fit on the anchors is linear in an output's values, so it
// comes to weights on the paths. They are found once, and serve any output that is later run on those paths.

import { dot, linearCombination, mean, range } from '../numerics/arrays.ts';
import { gramOf, solverOf } from '../numerics/cholesky.ts';

/** Differences between anchors that are under this share of their size are rounding. */
const ROUNDING = 3e-7;

/** A replicate's fit is made on the other half of the replicates, so that it is independent of the error that it removes. */
function fittedOn(replicate: number, replicates: number): [first: number, count: number] {
  const half = replicates >> 1;
  return replicate < half ? [half, replicates - half] : [0, half];
}

/** Whether half the paths are enough for a fit to so many anchors. */
export function canAnchor(anchors: number, replicates: number, points: number): boolean {
  return (replicates >> 1) * points >= 4 * anchors;
}

/**
 * `samples` has each anchor's values, by replicate and then path. `errors` has, for each replicate, each anchor's mean over
 * those paths less a far better estimate. It gives a row of weights for each replicate, over the paths of its fit.
 */
export function anchorWeights(samples: Float64Array[], errors: number[][]): Float64Array {
  const replicates = errors.length;
  const points = samples[0].length / replicates;
  const width = Math.ceil(replicates / 2) * points;
  const weights = new Float64Array(replicates * width);
  for (const member of [0, replicates - 1]) {
    const [first, count] = fittedOn(member, replicates);
    const paths = samples.map((values) => values.subarray(first * points, (first + count) * points));
    const centres = paths.map(mean);
    const columns = paths.map((values, a) => values.map((value) => value - centres[a]));
    const gram = gramOf(columns);
    for (const [a, values] of paths.entries()) gram[a][a] += ROUNDING ** 2 * dot(values, values) + 1e-300;
    const solve = solverOf(gram);
    for (const r of range(replicates).filter((each) => fittedOn(each, replicates)[0] === first))
      weights.set(linearCombination(columns, solve(errors[r])), r * width);
  }
  return weights;
}

/** An output's error in one replicate, as the anchors tell it. `values` are by replicate and then path. */
export function anchoredError(
  weights: Float64Array,
  values: Float64Array,
  replicate: number,
  replicates: number,
): number {
  const points = values.length / replicates;
  const [first, count] = fittedOn(replicate, replicates);
  const [row, start] = [(replicate * weights.length) / replicates, first * points];
  // The weights add up to nothing, and taking one value from all keeps their rounding from showing.
  const base = values[start];
  let error = 0;
  for (let i = 0; i < count * points; i++) error += weights[row + i] * (values[start + i] - base);
  return error;
}
