import { LANES, type Precision } from '../lanes/trace.ts';
import { type Estimate, estimate } from '../numerics/estimate.ts';
import { correctionOf } from './correction.ts';
import type { Runtime } from './executor.ts';
import type { Subject } from './integrand.ts';
import { doublings, growReplicates, type Level } from './levels.ts';
import { BASE_METHOD, type Method, methodName, parseMethod, without } from './method.ts';
import type { Plan } from './plan.ts';
import { makePlan } from './planning.ts';
import { roundingGap } from './precision.ts';
import type { Correction } from './reductions/reduction.ts';
import { passesOf, REDUCTIONS } from './reductions/reductions.ts';
import { SEQUENCES } from './sequences/sequences.ts';
import { DEFAULTS, mostPoints, pointsFor, type Settings } from './settings.ts';

export interface Simulation {
  method: string;
  seed: number;
  replicates: number;
  paths: number;
  tolerance: number;
  precision: Precision;
  /** In price points: how far singles were from doubles, if that is why doubles were used. */
  singlesOffBy?: number;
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
  /** In place of the tolerance: whether a run that could stop here should. */
  enough?(simulation: Simulation): boolean;
  /** Only the last doubling is wanted. */
  lastOnly?: boolean;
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

function methodOf(subject: Subject, { method }: Settings): Method {
  return method === undefined ? defaultMethod(subject) : parseMethod(method);
}

/** The most points that a replicate may grow to. */
function lastPoints(method: Method, settings: Settings): number {
  const { paths, maxPaths = DEFAULTS.maxPaths, replicates = DEFAULTS.replicates } = settings;
  return paths === undefined ? mostPoints(maxPaths, replicates, method) : pointsFor(paths, replicates, method);
}

export async function simulate(
  subject: Subject,
  settings: Settings,
  runtime: Runtime,
  watcher: Watcher = {},
): Promise<Simulation> {
  const { precision, seed = DEFAULTS.seed, tolerance = DEFAULTS.tolerance } = settings;
  const method = methodOf(subject, settings);
  const points = Math.min(LANES, lastPoints(method, settings));
  const plan = makePlan(subject, method, seed, precision ?? 'single');
  if (precision) return simulatePlan(subject, plan, settings, runtime, watcher);
  const doubles: Plan = { ...plan, precision: 'double' };
  const gap = await roundingGap(subject, [plan, doubles], points, runtime);
  if (gap > tolerance / 10)
    return { ...(await simulatePlan(subject, doubles, settings, runtime, watcher)), singlesOffBy: gap };
  const result = await simulatePlan(subject, plan, settings, runtime, watcher);
  // With little or no variance, rounding would be the larger error, and no interval would show it.
  const [{ estimates }] = result.history.slice(-1);
  return gap > widest(subject, estimates) / 10 ? simulatePlan(subject, doubles, settings, runtime, watcher) : result;
}

async function simulatePlan(
  subject: Subject,
  plan: Plan,
  settings: Settings,
  runtime: Runtime,
  watcher: Watcher,
): Promise<Simulation> {
  const { paths, tolerance = DEFAULTS.tolerance, replicates = DEFAULTS.replicates } = settings;
  const chosen = settings.method !== undefined;
  const method = methodOf(subject, settings);
  const last = lastPoints(method, settings);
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
      seed: plan.sequence.seed,
      replicates,
      paths: points * unit,
      tolerance,
      precision: plan.precision,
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
  if (paths !== undefined)
    await grow(SEQUENCES[method.sequence.name].extensible && !watcher.lastOnly ? doublings(last) : [last], reach);
  else {
    for (const points of doublings(last)) {
      await grow([points], reach);
      const mayStop = points >= FEWEST_POINTS && result.paths >= (subject.fewestPaths ?? 0);
      if (mayStop && (watcher.enough?.(result) ?? result.converged)) break;
    }
  }
  return result;
}
