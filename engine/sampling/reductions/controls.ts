// Step-to-step noise passing through a steep curve is what quasi-random points miss most. An integrand can follow that
// noise with sums whose means it knows. The controls are those sums, and their products with the path's main components.

import { multiplier, scaleRows } from '../../lanes/linear.ts';
import { concatenate, dot, linearCombination, range } from '../../numerics/arrays.ts';
import { leastSquares } from '../../numerics/fitting.ts';
import type { Rows } from '../integrand.ts';
import { decayingWeights, principalDirections, WEIGHT_DECAY } from '../paths/principal.ts';
import { dimensionOf } from '../paths/process.ts';
import type { Reduction } from './reduction.ts';

const COMPONENTS = 2;

export const controls: Reduction = {
  label: 'Incentive controls',
  summary: 'Removes the monthly noise that passes through refinancing.',
  subtracts: true,
  objection: ({ followedMeans }) =>
    followedMeans
      ? undefined
      : 'incentive follows the refinancing incentive, so it needs a deal whose prepayments depend on rates. Leave it out.',
  fit({ process }) {
    const count = Math.min(16, dimensionOf(process));
    return {
      directions: concatenate(
        principalDirections(process, decayingWeights(process, WEIGHT_DECAY), count).slice(0, COMPONENTS),
      ),
    };
  },
  /** The rows are 1 and the sums, and then the same again times each component. */
  compile({ kernel, innovations, integrand, dimension }, { directions }) {
    const followed = integrand.followed as Rows;
    const components = directions.length / dimension;
    const width = followed.rows + 1;
    const [address, coordinates] = [kernel.rows(width * (components + 1)), kernel.rows(components)];
    const [project, scale] = [multiplier(kernel, directions, components), kernel.routine(scaleRows)];
    kernel.fill(address, 1);
    return {
      controls: { address, rows: width * (components + 1) },
      after() {
        kernel.copy(followed.address, followed.rows, address + kernel.row);
        project(innovations, coordinates);
        for (let j = 0; j < components; j++)
          scale(address, width, coordinates + j * kernel.row, address + (j + 1) * width * kernel.row);
      },
    };
  },
  correction({ integrand, followedMeans }, { directions }, differences) {
    const { outputs } = integrand;
    const dimension = dimensionOf(integrand.process);
    const means = followedMeans?.(
      range(directions.length / dimension).map((j) => directions.subarray(j * dimension, (j + 1) * dimension)),
    ) as Float64Array[];
    const width = means[0].length + 1;
    // A control is a sum's row, less its mean × the row that multiplies it, less the product's mean × the row of ones.
    const terms = means.flatMap((row, j) =>
      [...row].map((mean, h) => ({
        rows: [outputs + j * width + h + 1, outputs + j * width, outputs],
        weights: [1, -means[0][h], j ? -mean : 0],
      })),
    );
    const columns = terms.map(({ rows, weights }) =>
      linearCombination(
        rows.map((i) => differences[i]),
        weights,
      ),
    );
    const coefficients = leastSquares(columns, differences.slice(0, outputs), 1e-6);
    return (row) => {
      const strays = terms.map(({ rows, weights }) =>
        dot(
          rows.map((i) => row[i]),
          weights,
        ),
      );
      return row.slice(0, outputs).map((value, o) => value - dot(coefficients[o], strays));
    };
  },
};
