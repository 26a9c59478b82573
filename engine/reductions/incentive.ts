// Month-to-month noise passing through the steep refinancing curve is what quasi-random points miss most.
// These controls follow that noise: sums of incentives, and their products with the path's main components.
import { ROW, withKernel } from '../kernel/kernel.ts';
import { concatenate, dot, range } from '../numerics/arrays.ts';
import { leastSquares } from '../numerics/fitting.ts';
import { decayingWeights, principalDirections, WEIGHT_DECAY } from '../paths/principal.ts';
import { dimensionOf } from '../paths/process.ts';
import type { DealPlan } from '../simulation/deal-integrand.ts';
import { PILOT_REPLICATE } from '../simulation/pilot.ts';
import type { Plan } from '../simulation/plan.ts';
import { compileSampler } from '../simulation/sampler.ts';
import { hatMeans, hatsOf } from './incentive-hats.ts';
import type { Reduction } from './reduction.ts';

const TUNE = (globalThis as any).TUNE ?? {};
const COMPONENTS = TUNE.components ?? 3;
const PILOT_PAIRS = TUNE.pairs ?? 1024;
const SHARED_NORMALS = TUNE.shared ?? 8;

/** For each averaged row, its differences within pilot pairs that agree where the sequence is at its best. */
function pilotDifferences(plan: Plan, centre: (row: Float64Array) => number[]): Float64Array[] {
  const shared =
    plan.sequence.name === 'random' ? 0 : Math.min(SHARED_NORMALS, dimensionOf(plan.integrand.process) >> 1);
  return withKernel((kernel) => {
    const sampler = compileSampler(kernel, {
      ...plan,
      sequence: { ...plan.sequence, name: 'random', options: {} },
      reductions: plan.reductions.filter(({ name }) => name !== 'importance'),
    });
    const kept = kernel.rows(shared);
    const parts = sampler.averaged.map(({ address, rows }) => kernel.view(address, rows));
    const lanes = kernel.view(sampler.weights).length;
    const row = new Float64Array(concatenate(parts).length / lanes);
    const columns = centre(row).map(() => new Float64Array(PILOT_PAIRS));
    for (let start = 0; start < PILOT_PAIRS; start += lanes) {
      for (const side of [0, 1]) {
        sampler.draw(PILOT_REPLICATE - side, start, PILOT_PAIRS);
        if (side) kernel.copy(kept, shared, sampler.normals);
        else kernel.copy(sampler.normals, shared, kept);
        sampler.evaluate(PILOT_REPLICATE - side, start, lanes, () => {
          const batch = concatenate(parts);
          for (let lane = 0; lane < lanes; lane++) {
            for (let i = 0; i < row.length; i++) row[i] = batch[i * lanes + lane];
            const centred = centre(row);
            for (let i = 0; i < centred.length; i++) columns[i][start + lane] += side ? -centred[i] : centred[i];
          }
        });
      }
    }
    return columns;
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
      if (pairs) integrand.pool?.follow(line, (month) => [address + (hatOf[month] + 1) * ROW, pairs[2 * month], pairs[2 * month + 1]]);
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
    /** The outputs, then controls whose means are zero. */
    const centre = (row: Float64Array): number[] => {
      const centred = Array.from(row.subarray(0, outputs));
      for (let j = 0; j < means.length; j++) {
        const at = outputs + j * width;
        for (let h = 0; h < width - 1; h++)
          centred.push(row[at + h + 1] - means[0][h] * row[at] - (j ? means[j][h] * row[outputs] : 0));
      }
      return centred;
    };
    const columns = pilotDifferences(plan, centre);
    const coefficients = leastSquares(columns.slice(outputs), columns.slice(0, outputs), TUNE.ridge ?? 1e-6);
    return (row) => {
      const controls = centre(row).slice(outputs);
      return row.slice(0, outputs).map((value, o) => value - dot(coefficients[o], controls));
    };
  },
};
