// From a run's levels, as they stand, to its result.

import { estimate } from '../numerics/estimate.ts';
import { corrected, type FittedCorrection } from './correction.ts';
import type { Spent } from './forecast.ts';
import type { Subject } from './integrand.ts';
import { type Level, withCoarse } from './levels.ts';
import { type Method, methodName, without } from './method.ts';
import type { Plan } from './plan.ts';
import { coarseLevelOf } from './reductions/coarse.ts';
import { passesOf } from './reductions/reductions.ts';
import { DEFAULTS, type Settings } from './settings.ts';
import { type Simulation, widest } from './simulation.ts';

export interface RunSetup {
  subject: Subject;
  method: Method;
  plan: Plan;
  settings: Settings;
}

export interface Standing {
  full: Level;
  /** The coarse model's, where it grows by itself. */
  cheap?: Level;
  /** Once its pilot has been run. */
  correction?: FittedCorrection;
}

export function summarise(
  { subject, method, plan, settings }: RunSetup,
  standing: Standing,
  before: Simulation['history'],
): Simulation {
  const { full, cheap, correction } = standing;
  const { tolerance = DEFAULTS.tolerance, replicates = DEFAULTS.replicates } = settings;
  const { outputs, totals } = subject.integrand;
  const { points, means } = cheap ? withCoarse(full, cheap, outputs) : full;
  const [paths, ratio] = [points * replicates * passesOf(plan.reductions), coarseLevelOf(plan)?.ratio];
  const values = corrected(means, outputs, correction);
  const estimates = subject.instruments.map((_, i) => estimate(values.map((row) => row[i])));
  return {
    method: methodName(correction || settings.method !== undefined ? method : without(method, 'incentive')),
    seed: plan.sequence.seed,
    replicates,
    paths,
    coarsePaths: ratio && replicates * (cheap?.points ?? ratio * points),
    tolerance,
    precision: plan.precision,
    converged: widest(subject, estimates) <= tolerance,
    values,
    totals: means.map((row) => row.slice(row.length - totals)),
    history: [...before.filter((each) => each.paths < paths), { paths, estimates }],
  };
}

/** The cost of a path of the coarse model, as a share of a full one's. It is 0 if the plan has none. */
export function coarseShareOf(plan: Plan): number {
  return (coarseLevelOf(plan)?.plan.integrand.cost ?? 0) / plan.integrand.cost;
}

/** For each instrument, the full level's, and then any coarse one's. */
export function spentOn({ subject, plan }: RunSetup, { full, cheap, correction }: Standing): Spent[][] {
  const [replicates, share] = [full.means.length, coarseShareOf(plan)];
  const fullWork = full.points * replicates * passesOf(plan.reductions) * (1 + 2 * share);
  const levels = [{ rows: corrected(full.means, subject.integrand.outputs, correction), work: fullWork }];
  if (cheap) levels.push({ rows: cheap.means, work: cheap.points * replicates * share });
  return subject.instruments.map((_, i) =>
    levels.map(({ rows, work }) => ({ variance: estimate(rows.map((row) => row[i])).standardError ** 2, work })),
  );
}
