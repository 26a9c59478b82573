// Every kind of integrand, for whoever runs blocks from a plan alone.

import { compileFutures } from './futures/integrand.ts';
import { compileDeal } from './mortgage/analytics/integrand.ts';
import { compilePools } from './mortgage/pools/integrand.ts';
import { compileProblem } from './problems/problems.ts';
import { blockRunner } from './sampling/blocks.ts';
import type { CompileIntegrand, IntegrandPlan } from './sampling/integrand.ts';

const INTEGRANDS: Record<string, CompileIntegrand> = {
  deal: compileDeal,
  pools: compilePools,
  problem: compileProblem,
  futures: compileFutures,
};

export const runBlock = blockRunner((inputs, plan) => INTEGRANDS[(plan as IntegrandPlan).kind](inputs, plan));
