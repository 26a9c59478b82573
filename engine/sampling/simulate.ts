import { sum } from '../numerics/arrays.ts';
import { type Estimate, estimate } from '../numerics/estimate.ts';
import type { Runtime } from './executor.ts';
import type { Subject } from './integrand.ts';
import { doublings, growReplicates, type Level } from './levels.ts';
import { BASE_METHOD, type Method, methodName, parseMethod, without } from './method.ts';
import { makePlan, passesOf } from './plan.ts';
import type { Correction } from './reductions/reduction.ts';
import { correctionOf, REDUCTIONS } from './reductions/reductions.ts';
import { SEQUENCES } from './sequences/sequences.ts';
import { DEFAULTS, mostPoints, pointsFor, type Settings } from './settings.ts';

export interface Simulation {
  method: string;
  seed: number;
  replicates: number;
  paths: number;
  tolerance: number;
  /** Every price's half-width is within the tolerance. */
  converged: boolean;
  /** For each replicate, the means of the outputs and of the totals. */
  values: Float64Array[];
  totals: Float64Array[];
  /** The instruments' values at each doubling; the last is the result. */
  history: { paths: number; estimates: Estimate[] }[];
}

export interface Watcher {
  /** The share of the work done, which is a forecast when the run stops at a tolerance. */
  progress?(share: number, paths: number): void;
  /** The result so far. */
  interim?(simulation: Simulation): void;
}

/** An interval from fewer points than this is too rough to stop on. */
const FEWEST_POINTS = 64;
/** Left to itself, a run pays for the pilot only if it will be longer than this. */
const PATHS_WITHOUT_PILOT = 4096;
const USUAL_RATE = 0.7;

export function defaultMethod(subject: Subject): Method {
  return parseMethod(REDUCTIONS.incentive.objection?.(subject) ? BASE_METHOD : `${BASE_METHOD}+incentive`);
}

/** The widest interval, in price points. */
export function widest(subject: Subject, estimates: Estimate[]): number {
  return Math.max(...estimates.map(({ halfWidth }, i) => (100 * halfWidth) / subject.instruments[i].face));
}

export async function simulate(
  subject: Subject,
  settings: Settings,
  runtime: Runtime,
  watcher: Watcher = {},
): Promise<Simulation> {
  const {
    paths,
    tolerance = DEFAULTS.tolerance,
    maxPaths = DEFAULTS.maxPaths,
    replicates = DEFAULTS.replicates,
    seed = DEFAULTS.seed,
  } = settings;
  const chosen = settings.method !== undefined;
  const method = chosen ? parseMethod(settings.method as string) : defaultMethod(subject);
  const last = paths === undefined ? mostPoints(maxPaths, replicates, method) : pointsFor(paths, replicates, method);
  const plan = makePlan(subject, method, seed);
  const unit = replicates * passesOf(plan.reductions);
  const { outputs, totals } = subject.integrand;
  const history: Simulation['history'] = [];
  let correction: Correction | undefined;
  let result!: Simulation;
  let forecast = last;

  function summarise({ points, means }: Level): Simulation {
    const values = means.map((row) => correction?.(row) ?? row.slice(0, outputs));
    const estimates = subject.instruments.map((_, i) => estimate(values.map((row) => row[i])));
    return {
      method: methodName(correction || chosen ? method : without(method, 'incentive')),
      seed,
      replicates,
      paths: points * unit,
      tolerance,
      converged: widest(subject, estimates) <= tolerance,
      values,
      totals: means.map((row) => row.slice(row.length - totals)),
      history: [...history, { paths: points * unit, estimates }],
    };
  }

  function reach(level: Level): void {
    result = summarise(level);
    const repays =
      chosen ||
      (paths === undefined ? !result.converged && result.paths >= PATHS_WITHOUT_PILOT : paths > PATHS_WITHOUT_PILOT);
    if (!correction && repays) {
      correction = correctionOf(subject, plan);
      if (correction) result = summarise(level);
    }
    const [latest] = result.history.slice(-1);
    history.push(latest);
    const doublingsLeft = Math.ceil(Math.log2(widest(subject, latest.estimates) / tolerance) / USUAL_RATE);
    if (paths === undefined) forecast = Math.min(last, level.points * 2 ** Math.max(1, doublingsLeft));
    watcher.interim?.(result);
  }

  const grow = growReplicates(runtime, plan, replicates, (points) =>
    watcher.progress?.(Math.min(1, points / forecast), points * unit),
  );
  if (paths !== undefined) await grow(SEQUENCES[method.sequence.name].extensible ? doublings(last) : [last], reach);
  else {
    for (const points of doublings(last)) {
      await grow([points], reach);
      if (result.converged && points >= FEWEST_POINTS && result.paths >= (subject.fewestPaths ?? 0)) break;
    }
  }
  return result;
}

/** A figure of the mean outputs, with its error from the same figure on each replicate. */
export function figureOf(replicates: Float64Array[], figure: (values: Float64Array) => number): Estimate {
  const means = replicates[0].map((_, i) => sum(replicates.map((row) => row[i])) / replicates.length);
  return { ...estimate(replicates.map(figure)), mean: figure(means) };
}
