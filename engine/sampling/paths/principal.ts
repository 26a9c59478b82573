import { concatenate, range, tabulate, transpose, unitVectors } from '../../numerics/arrays.ts';
import { eigenpairs, leadingEigenvectors, orthonormalised } from '../../numerics/eigen.ts';
import { recent } from '../../numerics/recent.ts';
import type { ConstructionPlan } from './plan.ts';
import { dimensionOf, normalised, observe, observeBackward, type Process } from './process.ts';

/** Åkesson and Lehoczky's choice for mortgages, a year. */
export const WEIGHT_DECAY = 0.09;

/** exp(−decay × t) at each step. */
export function decayingWeights(process: Process, decay: number): Float64Array {
  return tabulate(process.steps, (k) => Math.exp(-decay * (k + 1) * process.stepYears));
}

/** MᵀD²M, where M makes paths from innovations. Its eigenvectors are the components, written as innovations. */
function weightedGram(process: Process, weights: Float64Array): (v: Float64Array) => Float64Array {
  const width = process.observed.length;
  const squares = tabulate(width * process.steps, (i) => weights[Math.floor(i / width)] ** 2);
  return (v) => {
    const path = observe(process, v);
    for (let i = 0; i < path.length; i++) path[i] *= squares[i];
    return observeBackward(process, path);
  };
}

// An edit to a coupon or a curve leaves the process as it was.
let remembered = recent<Float64Array[]>(12);

/** For timing a method from cold. */
export function forgetDirections(): void {
  remembered = recent(12);
}

/** The first `count` weighted principal components (Åkesson and Lehoczky 4.6). */
export function principalDirections(process: Process, weights: Float64Array, count: number): Float64Array[] {
  const shape = normalised(process);
  const size = dimensionOf(shape);
  return remembered(JSON.stringify([shape, count, weights.join()]), () => {
    const gram = weightedGram(shape, weights);
    if (4 * count < size) return leadingEigenvectors(gram, size, count);
    const matrix = unitVectors(size).map(gram);
    return eigenpairs(matrix)
      .slice(0, count)
      .map(({ vector }) => vector);
  });
}

export function partialPlan(directions: Float64Array[]): ConstructionPlan {
  return { kind: 'partial', directions: concatenate(directions) };
}

/** The directions averaged over each quarter and made orthonormal again. Their paths stay as smooth, and cost far less. */
export function quarterlyPlan(process: Process, directions: Float64Array[]): ConstructionPlan {
  const factors = process.decay.length;
  const cells = range(dimensionOf(process)).map((i) => Math.floor(i / (3 * factors)) * factors + (i % factors));
  const sizes = new Float64Array(cells.length);
  for (const cell of cells) sizes[cell]++;
  const basis: Float64Array[] = [];
  for (const direction of directions) {
    const sums = new Float64Array(cells.length);
    for (let i = 0; i < cells.length; i++) sums[cells[i]] += direction[i];
    // A short path has fewer quarters than directions.
    const unit = orthonormalised(
      tabulate(cells.length, (i) => sums[cells[i]] / sizes[cells[i]]),
      basis,
    );
    if (unit) basis.push(unit);
  }
  return { kind: 'partial', directions: concatenate(basis), cells };
}

export function principalPlan(process: Process, weights: Float64Array): ConstructionPlan {
  const size = dimensionOf(process);
  return { kind: 'dense', matrix: transpose(concatenate(principalDirections(process, weights, size)), size) };
}
