import { InputError } from '../../errors.ts';
import { range } from '../../numerics/arrays.ts';
import {
  choiceOption,
  chosenInstrument,
  INSTRUMENT_OPTION,
  type MethodPart,
  numberOption,
  type Options,
} from '../options.ts';
import { bridgeOrder, bridgePlan, depthFirstOrder, subsequencePlan, weightedOrder } from './bridge.ts';
import { bridgeBasis, eigenDirections, hessians, only } from './expansion.ts';
import { gradientDirections, heuristicWeights, inPairs, scanLambda } from './fitted.ts';
import type { Pilot } from './pilot.ts';
import type { ConstructionPlan } from './plan.ts';
import {
  decayingWeights,
  partialPlan,
  principalDirections,
  principalPlan,
  quarterlyPlan,
  WEIGHT_DECAY,
} from './principal.ts';
import { dimensionOf, type Process } from './process.ts';

export interface ConstructionContext {
  process: Process;
  options: Options;
  pilot(): Pilot;
  /** Where importance sampling has moved the innovations' mean, if it has. */
  shift?: Float64Array;
  /** The paths come in antithetic pairs. */
  mirrored?: boolean;
}

export interface ConstructionMethod extends MethodPart {
  /** Each normal sets one step from its known neighbours. */
  stepwise?: boolean;
  build(context: ConstructionContext): ConstructionPlan;
}

const components = numberOption(1, 64, true);
const weighting = { decay: numberOption(0, 2), weights: choiceOption('decay', 'heuristic'), for: INSTRUMENT_OPTION };
const lambda = numberOption(1e-6, 10);

function componentCount({ process, options }: ConstructionContext): number {
  return Math.min(Number(options.components ?? 16), dimensionOf(process));
}

function fittedInstruments({ options, pilot }: ConstructionContext): number[] {
  const chosen = chosenInstrument(options, pilot().names);
  return chosen === undefined ? range(pilot().names.length) : [chosen];
}

function weightsOf(context: ConstructionContext): Float64Array {
  const { process, options, pilot, mirrored } = context;
  return options.weights === 'heuristic' || options.for
    ? heuristicWeights(process, mirrored ? inPairs(pilot()) : pilot(), fittedInstruments(context))
    : decayingWeights(process, Number(options.decay ?? WEIGHT_DECAY));
}

function weightedDirections(context: ConstructionContext): Float64Array[] {
  return principalDirections(context.process, weightsOf(context), componentCount(context));
}

function givenOrder({ process, options }: ConstructionContext): number[] {
  const order = options.order?.split('/').map(Number) ?? [];
  if (new Set(order).size === order.length && order.every((step) => step >= 1 && step <= process.steps)) return order;
  throw new InputError(`method: @order must list different steps from 1 to ${process.steps}.`);
}

/** Diagonalises the payoff's Hessian; under importance sampling, that of its log at the new mean. */
function quadratic({ process, options, pilot, shift }: ConstructionContext): ConstructionPlan {
  const evaluate = only(pilot(), chosenInstrument(options, pilot().names) ?? pilot().lead, shift !== undefined);
  const basis = bridgeBasis(process);
  return partialPlan(
    eigenDirections(hessians(evaluate, shift ?? new Float64Array(dimensionOf(process)), basis)[0], basis),
  );
}

export const CONSTRUCTIONS: Record<string, ConstructionMethod> = {
  forward: {
    label: 'Month by month',
    summary: "Each coordinate is one month's move, so all of them matter.",
    stepwise: true,
    build: () => ({ kind: 'forward' }),
  },
  bridge: {
    label: 'Brownian bridge',
    summary: 'Sets the last month, then the middle, and keeps halving.',
    stepwise: true,
    options: {
      order: { expects: 'steps to set first, such as 120/60/360', accepts: (text) => /^\d+(\/\d+)*$/.test(text) },
    },
    build: (context) => bridgePlan(context.process.decay, bridgeOrder(context.process.steps, givenOrder(context))),
  },
  'depth-first-bridge': {
    label: 'Depth-first bridge',
    summary: 'A bridge that finishes the early months before the later ones.',
    stepwise: true,
    build: ({ process }) => bridgePlan(process.decay, depthFirstOrder(process.steps)),
  },
  'weighted-bridge': {
    label: 'Weighted bridge',
    summary: 'A bridge that starts with the early years, where most of the value is.',
    stepwise: true,
    options: {
      lambda: { expects: `auto or ${lambda.expects}`, accepts: (text) => text === 'auto' || lambda.accepts(text) },
    },
    build({ process, options, pilot }) {
      const chosen = options.lambda === 'auto' ? scanLambda(process, pilot()).best : Number(options.lambda ?? 0.01);
      return bridgePlan(process.decay, weightedOrder(process.steps, chosen));
    },
  },
  pca: {
    label: 'Principal components',
    summary: 'The broadest shapes of a path come first. Costly for each path.',
    build: ({ process }) => principalPlan(process, decayingWeights(process, 0)),
  },
  'weighted-pca': {
    label: 'Weighted principal components',
    summary: 'The same, with more weight on the early years.',
    options: weighting,
    build: (context) => principalPlan(context.process, weightsOf(context)),
  },
  'partial-pca': {
    label: 'Partial principal components',
    summary: 'Only the first 16 shapes, and the rest month by month.',
    options: { components },
    build: (context) =>
      partialPlan(principalDirections(context.process, decayingWeights(context.process, 0), componentCount(context))),
  },
  'weighted-partial-pca': {
    label: 'Weighted partial principal components',
    summary: 'The first 16 weighted shapes: nearly as good as all, for far less.',
    options: { components, ...weighting },
    build: (context) => partialPlan(weightedDirections(context)),
  },
  'weighted-partial-pca-quarterly': {
    label: 'Quarterly components',
    summary: 'Those 16 shapes in quarterly steps, which is cheaper still.',
    options: { components, ...weighting },
    build: (context) => quarterlyPlan(context.process, weightedDirections(context)),
  },
  subsequence: {
    label: 'Principal components on a subsequence',
    summary: 'Shapes on 30 evenly spaced months, with a bridge between.',
    options: { components },
    build: ({ process, options }) =>
      subsequencePlan(process, Math.min(Number(options.components ?? 30), process.steps)),
  },
  quadratic: {
    label: 'Quadratic approximation',
    summary: 'The directions in which the price curves most come first.',
    options: { for: INSTRUMENT_OPTION },
    build: quadratic,
  },
  'gradient-pca': {
    label: 'Gradient principal components',
    summary: 'A pilot run finds the directions that move the prices most.',
    options: { components, for: INSTRUMENT_OPTION },
    build: (context) =>
      partialPlan(
        gradientDirections(context.process, context.pilot(), fittedInstruments(context), componentCount(context)),
      ),
  },
};
