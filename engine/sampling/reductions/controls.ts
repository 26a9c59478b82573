// Month-to-month noise passing through the steep refinancing curve is what quasi-random points miss most.
// These controls follow that noise: sums of incentives, and their products with the path's main components.
import { LANES, ROW, withKernel } from '../../lanes/kernel.ts';
import { hatMeans, hatsOf } from '../../mortgage/analytics/incentive-hats.ts';
import type { DealPlan } from '../../mortgage/analytics/integrand.ts';
import { addScaled, concatenate, dot, linearCombination, range } from '../../numerics/arrays.ts';
import { leastSquares } from '../../numerics/fitting.ts';
import { decayingWeights, principalDirections, WEIGHT_DECAY } from '../paths/principal.ts';
import { dimensionOf } from '../paths/process.ts';
import { PILOT_REPLICATE } from '../pilot.ts';
import type { Plan } from '../plan.ts';
import { compileSampler } from '../sampler.ts';
import type { Reduction } from './reduction.ts';

const COMPONENTS = 2;
const PILOT_PAIRS = 512;
const SHARED_NORMALS = 8;

/** For each averaged row, its value on the first and on the second of pilot pairs that agree where the sequence is best. */
function pilotPairs(plan: Plan): Float64Array[][] {
  const shared =
    plan.sequence.name === 'random' ? 0 : Math.min(SHARED_NORMALS, dimensionOf(plan.integrand.process) >> 1);
  return withKernel((kernel) => {
    const sampler = compileSampler(kernel, {
      ...plan,
      sequence: { ...plan.sequence, name: 'random', options: {} },
      reductions: plan.reductions.filter(({ name }) => name === 'incentive' || name === 'taylor'),
    });
    const kept = kernel.rows(shared);
    const rows = sampler.averaged.flatMap(({ address, rows: count }) =>
      range(count).map((i) => kernel.view(address + i * ROW)),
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
    return sides;
  });
}

export const incentive: Reduction = {
  label: 'Incentive control variates',
  objection({ integrand }) {
    const scenarios = (integrand as DealPlan).scenarios ?? [];
    if (scenarios.length === 1 && scenarios[0].prepayment.incentive) return undefined;
    return 'incentive follows the refinancing incentive, so it needs a deal with richard-roll or arctangent prepayment. Leave it out.';
  },
  fit({ process }) {
    const count = Math.min(16, dimensionOf(process));
    return {
      directions: concatenate(
        principalDirections(process, decayingWeights(process, WEIGHT_DECAY), count).slice(0, COMPONENTS),
      ),
    };
  },
  /** The rows are 1 and the hats' sums, and then the same again times each component. */
  compile({ kernel, innovations, integrand, dimension, plan }, data) {
    const { count, hatOf, weights } = hatsOf(plan.integrand as DealPlan);
    const components = data.directions.length / dimension;
    const width = count + 1;
    const [address, directions] = [kernel.rows(width * (components + 1)), kernel.doubles(data.directions)];
    const coordinates = kernel.rows(components);
    const { multiply, dot: product } = kernel.run;
    for (const [line, pairs] of weights.entries()) {
      if (pairs)
        integrand.pool?.follow(line, (month) => [
          address + (hatOf[month] + 1) * ROW,
          pairs[2 * month],
          pairs[2 * month + 1],
        ]);
    }
    return {
      controls: { address, rows: width * (components + 1) },
      before() {
        kernel.clear(address, width);
        kernel.fill(address, 1);
      },
      after() {
        multiply(directions, components, dimension, innovations, 0, coordinates);
        for (let i = 0; i < width * components; i++) {
          product(
            address + (i % width) * ROW,
            coordinates + Math.floor(i / width) * ROW,
            1,
            address + (width + i) * ROW,
          );
        }
      },
    };
  },
  correction({ integrand }, plan, { directions }) {
    const { outputs } = integrand;
    const dimension = dimensionOf(integrand.process);
    const means = hatMeans(
      integrand as DealPlan,
      range(directions.length / dimension).map((j) => directions.subarray(j * dimension, (j + 1) * dimension)),
    );
    const width = means[0].length + 1;
    // A control is a hat's row, less its mean × the row that multiplies it, less the product's mean × the row of ones.
    const controls = means.flatMap((row, j) =>
      [...row].map((mean, h) => ({
        rows: [outputs + j * width + h + 1, outputs + j * width, outputs],
        weights: [1, -means[0][h], j ? -mean : 0],
      })),
    );
    const [first, second] = pilotPairs(plan);
    const differences = first.map((column, i) => addScaled(column, second[i], -1));
    const columns = controls.map(({ rows, weights }) =>
      linearCombination(
        rows.map((i) => differences[i]),
        weights,
      ),
    );
    const coefficients = leastSquares(columns, differences.slice(0, outputs), 1e-6);
    return (row) => {
      const strays = controls.map(({ rows, weights }) =>
        dot(
          rows.map((i) => row[i]),
          weights,
        ),
      );
      return row.slice(0, outputs).map((value, o) => value - dot(coefficients[o], strays));
    };
  },
};
