// A cheap model of a path's leading components is taken from each value. Its own mean comes from many more paths, which
// cost little. The sum is unbiased however rough the cheap model is.

import { sub } from '../../lanes/arithmetic.ts';
import { multiplier } from '../../lanes/linear.ts';
import { load, rowAt, store } from '../../lanes/memory.ts';
import { repeat, type Whole } from '../../lanes/trace.ts';
import { concatenate } from '../../numerics/arrays.ts';
import { choiceOption } from '../options.ts';
import { decayingWeights, principalDirections, WEIGHT_DECAY } from '../paths/principal.ts';
import { dimensionOf, ornsteinUhlenbeck } from '../paths/process.ts';
import type { Plan } from '../plan.ts';
import type { Reduction } from './reduction.ts';

const COMPONENTS = 32;
const USUAL_RATIO = 8;

function takeRows(input: Whole, count: Whole, out: Whole): void {
  repeat(count, (i) => store(rowAt(out, i), sub(load(rowAt(out, i)), load(rowAt(input, i)))));
}

export const coarse: Reduction = {
  label: 'Coarse control',
  summary: 'Runs most paths on a cheap model with long steps, and a few on its difference from the full one.',
  options: { ratio: choiceOption('1', '2', '4', '8', '16', '32', '64') },
  subtracts: true,
  objection: ({ coarseShare }) =>
    coarseShare ? undefined : 'coarse needs a deal with fixed-rate loans and no defaults. Leave it out.',
  fit({ process, options, subject }) {
    const count = Math.min(COMPONENTS, dimensionOf(process));
    return {
      directions: concatenate(principalDirections(process, decayingWeights(process, WEIGHT_DECAY), count)),
      ratio: Float64Array.of(Number(options.ratio ?? USUAL_RATIO)),
      share: Float64Array.of(subject.coarseShare as number),
    };
  },
  compile({ kernel, innovations, weights, integrand, plan, dimension, compile }, { directions }) {
    const count = directions.length / dimension;
    const coordinates = kernel.rows(count);
    const cheap = compile({ kernel, innovations: coordinates, weights }, { ...plan.integrand, directions } as never);
    const [project, take] = [multiplier(kernel, directions, count), kernel.routine(takeRows)];
    return {
      takeTotals: cheap.takeTotals,
      after() {
        project(innovations, coordinates);
        cheap.paths();
        cheap.payoffs();
        take(cheap.values, plan.integrand.outputs, integrand.values);
      },
    };
  },
};

/** For a plan with this reduction: the cheap model's own, and its points for each of the full model's. */
export function coarseLevelOf(plan: Plan): { plan: Plan; ratio: number } | undefined {
  const { directions, ratio, share } = plan.reductions.find(({ name }) => name === 'coarse')?.data ?? {};
  if (!directions) return undefined;
  const { integrand, precision, sequence } = plan;
  const process = ornsteinUhlenbeck(directions.length / dimensionOf(integrand.process), 1, 0);
  return {
    ratio: ratio[0],
    plan: {
      integrand: { ...integrand, process, directions, cost: share[0] * integrand.cost },
      precision,
      sequence: { name: sequence.name === 'random' ? 'random' : 'sobol', options: {}, seed: ~sequence.seed >>> 0 },
      construction: { kind: 'forward' },
      reductions: [],
    },
  };
}
