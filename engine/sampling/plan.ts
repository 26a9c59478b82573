import { InputError } from '../errors.ts';
import type { IntegrandPlan, Subject } from './integrand.ts';
import type { Method } from './method.ts';
import { CONSTRUCTIONS } from './paths/constructions.ts';
import type { Pilot } from './paths/pilot.ts';
import type { ConstructionPlan } from './paths/plan.ts';
import { withPilot } from './pilot.ts';
import type { ReductionData } from './reductions/reduction.ts';
import { REDUCTIONS } from './reductions/reductions.ts';
import type { SequencePlan } from './sequences/sequences.ts';

/** Everything that a block needs, as plain data. */
export interface Plan {
  integrand: IntegrandPlan;
  sequence: SequencePlan;
  construction: ConstructionPlan;
  /** In the order of the table of reductions, however they were typed. */
  reductions: { name: string; data: ReductionData }[];
}

function fitted(subject: Subject, method: Method, seed: number, pilot: () => Pilot): Plan {
  const { process } = subject.integrand;
  const reductions: Plan['reductions'] = [];
  let shift: Float64Array | undefined;
  for (const [name, reduction] of Object.entries(REDUCTIONS)) {
    const options = method.reductions.find((part) => part.name === name)?.options;
    if (!options) continue;
    const reason = reduction.objection?.(subject);
    if (reason) throw new InputError(`method: ${reason}`);
    const data = reduction.fit?.({ subject, process, options, pilot, shift }) ?? {};
    shift ??= data.shift;
    reductions.push({ name, data });
  }
  const construction = CONSTRUCTIONS[method.construction.name].build({
    process,
    options: method.construction.options,
    pilot,
    shift,
  });
  return { integrand: subject.integrand, sequence: { ...method.sequence, seed }, construction, reductions };
}

export function makePlan(subject: Subject, method: Method, seed: number): Plan {
  return withPilot(subject, seed, (pilot) => fitted(subject, method, seed, pilot));
}

/** Evaluations of the integrand for each point. */
export function passesOf(reductions: { name: string }[]): number {
  return reductions.some(({ name }) => REDUCTIONS[name].mirrored) ? 2 : 1;
}
