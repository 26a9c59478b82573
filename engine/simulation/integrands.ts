import { compileFutures } from '../futures/integrand.ts';
import { compileProblem } from '../studies/problems.ts';
import { compileDeal } from './deal-integrand.ts';
import type { Inputs, Integrand, IntegrandPlan } from './integrand.ts';

const INTEGRANDS: Record<string, (inputs: Inputs, plan: never) => Integrand> = {
  deal: compileDeal,
  problem: compileProblem,
  futures: compileFutures,
};

export function compileIntegrand(inputs: Inputs, plan: IntegrandPlan): Integrand {
  return INTEGRANDS[plan.kind](inputs, plan as never);
}
