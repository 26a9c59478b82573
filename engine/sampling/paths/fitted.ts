// Constructions that learn from a pilot run of the integrand.

import { addScaled, dot, indexOfLeast, linearCombination, mean, range, tabulate } from '../../numerics/arrays.ts';
import { fitLine } from '../../numerics/fitting.ts';
import { bridgePlan, weightedOrder } from './bridge.ts';
import { eigenDirections, gradients } from './expansion.ts';
import type { Pilot } from './pilot.ts';
import { decayingWeights, principalDirections, WEIGHT_DECAY } from './principal.ts';
import { decayed, dimensionOf, type Process } from './process.ts';

const PILOT_PATHS = 32;
const INTERVALS = 10;
const GRADIENT_BASIS = 48;
/** The thesis fits the effective dimension order over this many dimensions. */
const ORDER_CUTS = 24;
const LAMBDAS = [0.0025, 0.005, 0.01, 0.015, 0.02, 0.04];

/** Paths whose main features are quasi-random. */
function pilotPaths(pilot: Pilot, basis: Float64Array[]): Float64Array[] {
  return pilot.normals(PILOT_PATHS, basis.length + basis[0].length).map((z) => {
    const rest = z.slice(basis.length);
    return addScaled(
      rest,
      linearCombination(
        basis,
        basis.map((direction, j) => z[j] - dot(direction, rest)),
      ),
      1,
    );
  });
}

function leadingBasis(process: Process, count: number): Float64Array[] {
  return principalDirections(process, decayingWeights(process, WEIGHT_DECAY), Math.min(count, dimensionOf(process)));
}

/** The pilot of the mean over an antithetic pair. */
export function inPairs(pilot: Pilot): Pilot {
  return {
    ...pilot,
    evaluate(innovations) {
      const paths = [...innovations];
      const mirrors = pilot.evaluate(paths.map((path) => path.map((z) => -z)));
      return pilot.evaluate(paths).map((values, j) => values.map((value, o) => (value + mirrors[j][o]) / 2));
    },
  };
}

/** Åkesson and Lehoczky's equation 23 (their WPC2), averaged over `instruments`. */
export function heuristicWeights(process: Process, pilot: Pilot, instruments: number[]): Float64Array {
  const intervals = Math.min(INTERVALS, process.steps);
  const intervalOf = (k: number): number => Math.floor((k * intervals) / process.steps);
  const paths = pilotPaths(pilot, leadingBasis(process, 16));
  const base = pilot.evaluate(paths);
  const [phi] = process.decay;
  const factors = process.decay.length;
  const byInterval = range(intervals).map((interval) => {
    const bump = tabulate(process.steps, (k) =>
      intervalOf(k) === interval ? Math.sqrt(decayed(-2 * Math.log(phi), k + 1)) / 2 : 0,
    );
    const move = tabulate(dimensionOf(process), (i) =>
      i % factors ? 0 : bump[i / factors] - phi * (bump[i / factors - 1] ?? 0),
    );
    const moved = [1, -1].map((sign) => pilot.evaluate(paths.map((path) => addScaled(path.slice(), move, sign))));
    return instruments.map(
      (o) =>
        Math.max(...moved.flatMap((side) => side.map((values, j) => Math.abs(values[o] - base[j][o])))) /
        Math.sqrt(dot(bump, bump)),
    );
  });
  const largest = instruments.map((_, o) => Math.max(1e-300, ...byInterval.map((row) => row[o])));
  return tabulate(process.steps, (k) =>
    Math.max(1e-3, mean(byInterval[intervalOf(k)].map((weight, o) => weight / largest[o]))),
  );
}

/** Eigenvectors of the second moment of the instruments' gradients, within the leading weighted components. */
export function gradientDirections(
  process: Process,
  pilot: Pilot,
  instruments: number[],
  count: number,
): Float64Array[] {
  const basis = leadingBasis(process, Math.max(count, GRADIENT_BASIS));
  const moment = basis.map(() => new Float64Array(basis.length));
  for (const path of pilotPaths(pilot, basis)) {
    const slopes = gradients(pilot.evaluate, path, basis);
    for (const o of instruments) for (const [i, row] of moment.entries()) addScaled(row, slopes[o], slopes[o][i]);
  }
  return eigenDirections(moment, basis).slice(0, count);
}

/** The thesis's equation 5.9: the unexplained share is about α × s^(−r). */
export function dimensionOrder(unexplained: number[]): { alpha: number; rate: number } | undefined {
  const cuts = range(Math.min(ORDER_CUTS, unexplained.length)).filter((s) => unexplained[s] > 1e-12);
  if (cuts.length < 2) return undefined;
  const { slope, intercept } = fitLine(
    cuts.map((s) => Math.log(s + 1)),
    cuts.map((s) => Math.log(unexplained[s])),
  );
  return { alpha: Math.exp(intercept), rate: -slope };
}

export interface LambdaScan {
  trials: { lambda: number; alpha: number; rate: number; meanUnexplained: number }[];
  best: number;
}

/** The weighted bridge's λ whose fitted order leaves the least variance over the first dimensions. */
export function scanLambda(process: Process, pilot: Pilot): LambdaScan {
  const trials = LAMBDAS.map((lambda) => {
    const unexplained = pilot.unexplained(bridgePlan(process.decay, weightedOrder(process.steps, lambda)), ORDER_CUTS);
    const { alpha, rate } = dimensionOrder(unexplained) ?? { alpha: 0, rate: 0 };
    return { lambda, alpha, rate, meanUnexplained: mean(range(ORDER_CUTS).map((s) => alpha * (s + 1) ** -rate)) };
  });
  return { trials, best: trials[indexOfLeast(trials.map((trial) => trial.meanUnexplained))].lambda };
}
