// A run of one plan, which grows a doubling at a time.
import type { Precision } from '../lanes/trace.ts';
import { LIMITS } from '../limits.ts';
import { sum } from '../numerics/arrays.ts';
import { type Estimate, estimate } from '../numerics/estimate.ts';
import { correctionOf } from './correction.ts';
import type { Runtime } from './executor.ts';
import type { Subject } from './integrand.ts';
import { doublings, growLevel, growReplicates, type Level, withCoarse } from './levels.ts';
import { type Method, methodName, without } from './method.ts';
import type { Plan } from './plan.ts';
import { coarseLevelOf } from './reductions/coarse.ts';
import type { Correction } from './reductions/reduction.ts';
import { passesOf } from './reductions/reductions.ts';
import { SEQUENCES } from './sequences/sequences.ts';
import { DEFAULTS, mostPoints, pointsFor, type Settings } from './settings.ts';

export interface Simulation {
  method: string;
  seed: number;
  replicates: number;
  paths: number;
  /** Those of the coarse model alone, if it was used. */
  coarsePaths?: number;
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
  /** In place of the tolerance: the half-width that would do for each instrument, in currency. */
  limits?(simulation: Simulation): number[];
  /** Whether a run should stop here, though it is not done. */
  leave?(simulation: Simulation): boolean;
  /** Only the last doubling is wanted. */
  lastOnly?: boolean;
}

/** An interval from fewer points than this is too rough to stop on. */
const FEWEST_POINTS = 64;
/** Left to itself, a run pays for the pilot only if it will be longer than this. */
export const PATHS_WITHOUT_PILOT = 4096;
const USUAL_RATE = 0.7;
const MOST_RATIO = 64;

/** The widest interval, in price points. */
export function widest(subject: Subject, estimates: Estimate[]): number {
  return Math.max(...estimates.map(({ halfWidth }, i) => (100 * halfWidth) / subject.instruments[i].face));
}

/** The most points that a replicate may grow to. */
export function lastPoints(method: Method, settings: Settings): number {
  const { paths, maxPaths = DEFAULTS.maxPaths, replicates = DEFAULTS.replicates } = settings;
  return paths === undefined ? mostPoints(maxPaths, replicates, method) : pointsFor(paths, replicates, method);
}

export interface Growing {
  /** To the paths of the settings. */
  whole(): Promise<Simulation>;
  /** Until it is done, or at its limit, or has so many paths. */
  until(paths?: number): Promise<Simulation>;
  /** A forecast of the work still to do, in paths of the plain integrand. */
  workLeft(): number;
}

export function openRun(
  { subject, method, plan, settings }: { subject: Subject; method: Method; plan: Plan; settings: Settings },
  runtime: Runtime,
  watcher: Watcher,
): Growing {
  const { paths, tolerance = DEFAULTS.tolerance, replicates = DEFAULTS.replicates } = settings;
  const chosen = settings.method !== undefined;
  const last = lastPoints(method, settings);
  const unit = replicates * passesOf(plan.reductions);
  const { outputs, totals, cost } = subject.integrand;
  const cheapLevel = coarseLevelOf(plan);
  const share = (cheapLevel?.plan.integrand.cost ?? 0) / cost;
  let history: Simulation['history'] = [];
  let correction: Correction | undefined;
  let [full, cheap]: (Level | undefined)[] = [];
  let result!: Simulation;
  let forecast = last;
  /** Each instrument's half-width, as a multiple of what would do. */
  let distances: number[] = [];

  const corrected = (row: Float64Array): Float64Array => correction?.(row) ?? row.slice(0, outputs);

  function summarise(): Simulation {
    const { points, means } = cheap ? withCoarse(full as Level, cheap, outputs) : (full as Level);
    const values = means.map(corrected);
    const estimates = subject.instruments.map((_, i) => estimate(values.map((row) => row[i])));
    return {
      method: methodName(correction || chosen ? method : without(method, 'incentive')),
      seed: plan.sequence.seed,
      replicates,
      paths: points * unit,
      coarsePaths: cheapLevel && replicates * (cheap?.points ?? cheapLevel.ratio * points),
      tolerance,
      precision: plan.precision,
      converged: widest(subject, estimates) <= tolerance,
      values,
      totals: means.map((row) => row.slice(row.length - totals)),
      history: [...history.filter((each) => each.paths < points * unit), { paths: points * unit, estimates }],
    };
  }

  function reach(level: Level): void {
    full = level;
    result = summarise();
    const repays =
      chosen ||
      (paths === undefined ? !result.converged && result.paths >= PATHS_WITHOUT_PILOT : paths > PATHS_WITHOUT_PILOT);
    if (!correction && repays) {
      correction = correctionOf(subject, plan);
      if (correction) result = summarise();
    }
    history = result.history;
    const limits = watcher.limits?.(result) ?? subject.instruments.map(({ face }) => (tolerance * face) / 100);
    distances = history[history.length - 1].estimates.map(({ halfWidth }, i) => halfWidth / limits[i] || 0);
    const doublingsLeft = Math.ceil(Math.log2(Math.max(...distances)) / USUAL_RATE);
    if (paths === undefined) forecast = Math.min(last, level.points * 2 ** Math.max(1, doublingsLeft));
    watcher.interim?.(result);
  }

  /** For an instrument, each level's variance and the work spent on it. */
  function levelsOf(i: number): { variance: number; work: number }[] {
    const varianceOf = (rows: Float64Array[]): number => estimate(rows.map((row) => row[i])).standardError ** 2;
    const { means, points } = full as Level;
    return [
      { variance: varianceOf(means.map(corrected)), work: points * unit * (1 + 2 * share) },
      ...(cheap ? [{ variance: varianceOf(cheap.means), work: cheap.points * replicates * share }] : []),
    ];
  }

  const farthest = (): number => distances.indexOf(Math.max(...distances));

  /** Doubling the coarse model's paths would take more from the widest interval for the work. */
  function coarseLags(): boolean {
    // The path limit holds the coarse level to as much work as the full one.
    const most = Math.min(MOST_RATIO * (full?.points ?? 0), last / share, LIMITS.paths / replicates);
    if (!full || !cheap || 2 * cheap.points > most) return false;
    const [own, other] = levelsOf(farthest());
    return cheap.points < full.points || other.variance / other.work > own.variance / own.work;
  }

  const onPoints = (points: number): void => watcher.progress?.(Math.min(1, points / forecast), points * unit);
  const grow = growLevel(runtime, plan, replicates, onPoints);
  const growCheap = cheapLevel && growLevel(runtime, cheapLevel.plan, replicates);
  const keepCheap = (level: Level): void => {
    cheap = level;
  };
  const isOver = (): boolean =>
    !!full &&
    full.points >= FEWEST_POINTS &&
    result.paths >= (subject.fewestPaths ?? 0) &&
    (Math.max(...distances) <= 1 || !!watcher.leave?.(result));

  return {
    async whole() {
      const sizes = SEQUENCES[method.sequence.name].extensible && !watcher.lastOnly ? doublings(last) : [last];
      await growReplicates(runtime, plan, replicates, onPoints)(sizes, reach);
      return result;
    },
    async until(most = Number.POSITIVE_INFINITY) {
      if (!cheap) await growCheap?.([4 * FEWEST_POINTS], keepCheap);
      while (!isOver() && !(full && result.paths >= most)) {
        if (coarseLags()) {
          await growCheap?.([2 * (cheap as Level).points], keepCheap);
          reach(full as Level);
        } else if (full?.points === last) break;
        else await grow([full ? 2 * full.points : doublings(last)[0]], reach);
      }
      return result;
    },
    workLeft() {
      if (isOver() || full?.points === last) return 0;
      // With each variance falling as a power of its level's work, this is the least work that meets the limit.
      const power = 2 * USUAL_RATE;
      const needs = distances.map((distance, i) => {
        const levels = levelsOf(i);
        const whole = sum(levels.map(({ variance }) => variance)) || 1;
        const root = sum(levels.map(({ variance, work }) => ((variance / whole) * work ** power) ** (1 / (power + 1))));
        return root ** (1 + 1 / power) * distance ** (2 / power);
      });
      return Math.max(0, Math.max(...needs) - sum(levelsOf(0).map(({ work }) => work)));
    },
  };
}
