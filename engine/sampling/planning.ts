import { InputError } from '../errors.ts';
import type { Precision } from '../lanes/trace.ts';
import type { Subject } from './integrand.ts';
import type { Method } from './method.ts';
import { CONSTRUCTIONS } from './paths/constructions.ts';
import type { Pilot } from './paths/pilot.ts';
import { withPilot } from './pilot.ts';
import type { Plan } from './plan.ts';
import { passesOf, REDUCTIONS } from './reductions/reductions.ts';

function fitted(subject: Subject, method: Method, pilot: () => Pilot): Pick<Plan, 'construction' | 'reductions'> {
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
  const { name, options } = method.construction;
  const mirrored = passesOf(reductions) > 1;
  return { construction: CONSTRUCTIONS[name].build({ process, options, pilot, shift, mirrored }), reductions };
}

export function makePlan(subject: Subject, method: Method, seed: number, precision: Precision = 'double'): Plan {
  const { integrand } = subject;
  const parts = withPilot(subject, seed, (pilot) => fitted(subject, method, pilot));
  return { integrand, precision, sequence: { ...method.sequence, seed }, ...parts };
}
