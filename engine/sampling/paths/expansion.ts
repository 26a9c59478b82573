import { addScaled, dot, linearCombination, range, tabulate, unitVectors } from '../../numerics/arrays.ts';
import { eigenpairs } from '../../numerics/eigen.ts';
import { bridgeOrder, bridgePlan } from './bridge.ts';
import type { Pilot } from './pilot.ts';
import { columnsOf } from './plan.ts';
import { dimensionOf, type Process } from './process.ts';

export type Evaluate = Pilot['evaluate'];

/** In standard deviations: wide enough to step over a waterfall's kinks. */
const STEP = 0.5;
const BRIDGE_COLUMNS = 40;

export function bridgeBasis(process: Process, count = BRIDGE_COLUMNS): Float64Array[] {
  return columnsOf(bridgePlan(process.decay, bridgeOrder(process.steps)), dimensionOf(process), count);
}

function* eitherSide(centre: Float64Array, directions: Iterable<Float64Array>): Generator<Float64Array> {
  for (const direction of directions)
    for (const step of [STEP, -STEP]) yield addScaled(centre.slice(), direction, step);
}

/** For each output, its slope along each direction. */
export function gradients(evaluate: Evaluate, centre: Float64Array, directions: Float64Array[]): Float64Array[] {
  const values = evaluate(eitherSide(centre, directions));
  return range(values[0].length).map((o) =>
    tabulate(directions.length, (j) => (values[2 * j][o] - values[2 * j + 1][o]) / (2 * STEP)),
  );
}

/** The lower triangle by rows: each sum of two vectors, and on the diagonal each vector alone. */
function* pairSums(basis: Float64Array[]): Generator<Float64Array> {
  for (const [i, vector] of basis.entries()) {
    for (const j of range(i)) yield addScaled(vector.slice(), basis[j], 1);
    yield vector;
  }
}

/** For each output, its second derivatives in an orthonormal basis. */
export function hessians(evaluate: Evaluate, centre: Float64Array, basis: Float64Array[]): Float64Array[][] {
  const [middle] = evaluate([centre]);
  const values = evaluate(eitherSide(centre, pairSums(basis)));
  return range(middle.length).map((o) => {
    const bend = (i: number, j: number): number => {
      const at = i * (i + 1) + 2 * j;
      return (values[at][o] + values[at + 1][o] - 2 * middle[o]) / STEP ** 2;
    };
    return basis.map((_, i) =>
      tabulate(basis.length, (j) =>
        i === j ? bend(i, i) : (bend(Math.max(i, j), Math.min(i, j)) - bend(i, i) - bend(j, j)) / 2,
      ),
    );
  });
}

/** The eigenvectors of a matrix given in `basis`, written as innovations, largest in size first. */
export function eigenDirections(matrix: Float64Array[], basis: Float64Array[]): Float64Array[] {
  return eigenpairs(matrix).map(({ vector }) => linearCombination(basis, vector));
}

/** One instrument's value, or its log, as the only output. */
export function only(pilot: Pilot, instrument: number, logarithm: boolean): Evaluate {
  return (points) =>
    pilot
      .evaluate(points)
      .map((values) => Float64Array.of(logarithm ? Math.log(Math.max(values[instrument], 1e-12)) : values[instrument]));
}

/** Where payoff × density peaks, by iterating μ = ∇ log f(μ) (Glasserman, Heidelberger and Shahabuddin). */
export function peakOf(pilot: Pilot, instrument: number, dimension: number): Float64Array {
  const logValue = only(pilot, instrument, true);
  const axes = unitVectors(dimension);
  const height = (at: Float64Array): number => logValue([at])[0][0] - dot(at, at) / 2;
  let peak: Float64Array = new Float64Array(dimension);
  for (let round = 0; round < 4; round++) {
    const [slope] = gradients(logValue, peak, axes);
    const trials = [0, 1 / 8, 1 / 4, 1 / 2, 1].map((share) => linearCombination([peak, slope], [1 - share, share]));
    peak = trials.reduce((best, trial) => (height(trial) > height(best) ? trial : best));
  }
  return peak;
}
