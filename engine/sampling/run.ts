// A run of one plan, which grows a doubling at a time.

import { LIMITS } from '../limits.ts';
import { sum } from '../numerics/arrays.ts';
import { correctionOf } from './correction.ts';
import type { Runtime } from './executor.ts';
import { doublingsLeft, gainsMore, workNeeded } from './forecast.ts';
import { doublings, growLevel, growReplicates, type Level } from './levels.ts';
import type { Method } from './method.ts';
import { coarseLevelOf } from './reductions/coarse.ts';
import { passesOf } from './reductions/reductions.ts';
import { SEQUENCES } from './sequences/sequences.ts';
import { DEFAULTS, mostPoints, pointsFor, type Settings } from './settings.ts';
import type { Simulation, Watcher } from './simulation.ts';
import { coarseShareOf, type RunSetup, type Standing, spentOn, summarise } from './summary.ts';

/** An interval from fewer points than this is too rough to stop on. */
const FEWEST_POINTS = 64;
/** Left to itself, a run pays for the pilot only if it will be longer than this. */
export const PATHS_WITHOUT_PILOT = 4096;
const MOST_RATIO = 64;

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

interface Reached extends Standing {
  result: Simulation;
  /** Each instrument's half-width, as a multiple of what would do. */
  distances: number[];
}

function repaysPilot({ method, paths }: Settings, soFar: Simulation): boolean {
  if (method !== undefined) return true;
  return paths === undefined ? !soFar.converged && soFar.paths >= PATHS_WITHOUT_PILOT : paths > PATHS_WITHOUT_PILOT;
}

function reached(setup: RunSetup, standing: Standing, before: Simulation['history'], watcher: Watcher): Reached {
  const { subject, plan, settings } = setup;
  const result = summarise(setup, standing, before);
  const correction = !standing.correction && repaysPilot(settings, result) && correctionOf(subject, plan, setup.method);
  if (correction) return reached(setup, { ...standing, correction }, before, watcher);
  const limits = watcher.limits?.(result) ?? subject.instruments.map(({ face }) => (result.tolerance * face) / 100);
  const { estimates } = result.history[result.history.length - 1];
  return { ...standing, result, distances: estimates.map(({ halfWidth }, i) => halfWidth / limits[i] || 0) };
}

function isOver({ subject }: RunSetup, { full, result, distances }: Reached, watcher: Watcher): boolean {
  if (full.points < FEWEST_POINTS || result.paths < (subject.fewestPaths ?? 0)) return false;
  return Math.max(...distances) <= 1 || !!watcher.leave?.(result);
}

/** Doubling the coarse model's paths would take more from the widest interval for the work. */
function coarseLags(setup: RunSetup, now: Reached, last: number): boolean {
  const { full, cheap, distances } = now;
  // The path limit holds the coarse level to as much work as the full one.
  const most = Math.min(MOST_RATIO * full.points, last / coarseShareOf(setup.plan), LIMITS.paths / full.means.length);
  if (!cheap || 2 * cheap.points > most) return false;
  const [own, coarse] = spentOn(setup, now)[distances.indexOf(Math.max(...distances))];
  return cheap.points < full.points || gainsMore(coarse, own);
}

export function openRun(setup: RunSetup, runtime: Runtime, watcher: Watcher): Growing {
  const { method, plan, settings } = setup;
  const { paths, replicates = DEFAULTS.replicates } = settings;
  const last = lastPoints(method, settings);
  let now: Reached | undefined;
  let cheap: Level | undefined;

  function reach(full: Level): void {
    now = reached(setup, { full, cheap, correction: now?.correction }, now?.result.history ?? [], watcher);
    watcher.interim?.(now.result);
  }

  function onPoints(points: number): void {
    const forecast =
      now && paths === undefined ? now.full.points * 2 ** doublingsLeft(Math.max(...now.distances)) : last;
    watcher.progress?.(Math.min(1, points / Math.min(last, forecast)), points * replicates * passesOf(plan.reductions));
  }

  const [growFull, coarse] = [growLevel(runtime, plan, replicates, onPoints), coarseLevelOf(plan)];
  const growCoarse = coarse && growLevel(runtime, coarse.plan, replicates);
  const growCheap = (points: number): Promise<void> | undefined =>
    growCoarse?.([points], (level) => {
      cheap = level;
    });

  return {
    async whole() {
      const sizes = SEQUENCES[method.sequence.name].extensible && !watcher.lastOnly ? doublings(last) : [last];
      await growReplicates(runtime, plan, replicates, onPoints)(sizes, reach);
      return (now as Reached).result;
    },
    async until(most = Number.POSITIVE_INFINITY) {
      if (!cheap) await growCheap(4 * FEWEST_POINTS);
      if (!now) await growFull([doublings(last)[0]], reach);
      for (;;) {
        const soFar = now as Reached;
        if (isOver(setup, soFar, watcher) || soFar.result.paths >= most) return soFar.result;
        if (coarseLags(setup, soFar, last)) {
          await growCheap(2 * (cheap as Level).points);
          reach(soFar.full);
        } else if (soFar.full.points === last) return soFar.result;
        else await growFull([2 * soFar.full.points], reach);
      }
    },
    workLeft() {
      if (!now || isOver(setup, now, watcher) || now.full.points === last) return 0;
      const spent = spentOn(setup, now);
      const needs = now.distances.map((distance, i) => workNeeded(spent[i], distance));
      return Math.max(0, Math.max(...needs) - sum(spent[0].map(({ work }) => work)));
    },
  };
}
