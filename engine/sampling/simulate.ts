// Chooses a run's precision, and whether it takes the coarse control.

import { LANES } from '../lanes/trace.ts';
import type { Runtime } from './executor.ts';
import type { Subject } from './integrand.ts';
import { BASE_METHOD, type Method, parseMethod } from './method.ts';
import type { Plan } from './plan.ts';
import { makePlan } from './planning.ts';
import { roundingGap } from './precision.ts';
import { REDUCTIONS } from './reductions/reductions.ts';
import { lastPoints, openRun, PATHS_WITHOUT_PILOT } from './run.ts';
import { DEFAULTS, type Settings } from './settings.ts';
import { type Simulation, type Watcher, widest } from './simulation.ts';

/** The coarse control is tried only if the plain run has this much work left, in row operations. */
const WORTH_TRYING = 2e9;

export function defaultMethod(subject: Subject): Method {
  return parseMethod(REDUCTIONS.incentive.objection?.(subject) ? BASE_METHOD : `${BASE_METHOD}+incentive`);
}

export async function simulate(
  subject: Subject,
  settings: Settings,
  runtime: Runtime,
  watcher: Watcher = {},
): Promise<Simulation> {
  const { precision, seed = DEFAULTS.seed, tolerance = DEFAULTS.tolerance } = settings;
  const method = settings.method === undefined ? defaultMethod(subject) : parseMethod(settings.method);

  async function runPlan(plan: Plan): Promise<Simulation> {
    const plain = openRun({ subject, method, plan, settings }, runtime, watcher);
    if (settings.paths !== undefined) return plain.whole();
    if (settings.method !== undefined || !subject.coarseShare) return plain.until();
    await plain.until(PATHS_WITHOUT_PILOT);
    if (plain.workLeft() * subject.integrand.cost < WORTH_TRYING) return plain.until();
    const both = { ...method, reductions: [{ name: 'coarse', options: {} }, ...method.reductions] };
    let shown = false;
    const trial = openRun(
      { subject, method: both, plan: makePlan(subject, both, seed, plan.precision), settings },
      runtime,
      {
        ...watcher,
        progress: (...values) => shown && watcher.progress?.(...values),
        interim: (soFar) => shown && watcher.interim?.(soFar),
      },
    );
    await trial.until(PATHS_WITHOUT_PILOT);
    shown = true;
    return (trial.workLeft() < plain.workLeft() ? trial : plain).until();
  }

  const plan = makePlan(subject, method, seed, precision ?? 'single');
  if (precision) return runPlan(plan);
  const doubles: Plan = { ...plan, precision: 'double' };
  const trialGap = (): Promise<number> =>
    roundingGap(subject, [plan, doubles], Math.min(LANES, lastPoints(method, settings)), runtime);
  // The trial compiles the whole integrand again, so it is made only where the subject's own bound leaves a doubt.
  const { rounding = Number.POSITIVE_INFINITY } = subject;
  const gap = rounding > tolerance / 10 ? await trialGap() : undefined;
  if (gap !== undefined && gap > tolerance / 10) return { ...(await runPlan(doubles)), singlesOffBy: gap };
  const result = await runPlan(plan);
  // With little or no variance, rounding would be the larger error, and no interval would show it.
  const unseen = widest(subject, result.history[result.history.length - 1].estimates) / 5;
  return (gap ?? rounding) > unseen && (gap ?? (await trialGap())) > unseen ? runPlan(doubles) : result;
}
