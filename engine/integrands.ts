import { compileFutures } from './futures/integrand.ts';
import { compileDeal } from './mortgage/analytics/integrand.ts';
import { compileProblem } from './problems/problems.ts';
import type { Inputs, Integrand, IntegrandPlan } from './sampling/integrand.ts';

const INTEGRANDS: Record<string, (inputs: Inputs, plan: never) => Integrand> = {
  deal: compileDeal,
  problem: compileProblem,
  futures: compileFutures,
};

export function compileIntegrand(inputs: Inputs, plan: IntegrandPlan): Integrand {
  return INTEGRANDS[plan.kind](inputs, plan as never);
}
