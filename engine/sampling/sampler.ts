// A plan in the kernel: points → normals → innovations → values, a batch at a time.

import type { Kernel } from '../lanes/kernel.ts';
import { negateRows } from '../lanes/linear.ts';
import { LANES } from '../lanes/trace.ts';
import { addScaled, sum } from '../numerics/arrays.ts';
import type { CompileIntegrand, Integrand, Rows } from './integrand.ts';
import { compileConstruction, normalsNeeded } from './paths/plan.ts';
import { dimensionOf } from './paths/process.ts';
import type { Plan } from './plan.ts';
import { passesOf, REDUCTIONS } from './reductions/reductions.ts';
import type { Fill } from './sequences/sequence.ts';
import { openNormals, openSequence } from './sequences/sequences.ts';

export const STAGES = ['normals', 'paths', 'cashFlows'] as const;

export interface Sampler {
  kernel: Kernel;
  integrand: Integrand;
  normals: number;
  weights: number;
  /** The rows that are averaged over paths: the integrand's outputs, then any control variates. */
  averaged: Rows[];
  /** The address of a sum for each of those rows. */
  sums: number;
  /** The totals since it was last called. */
  takeTotals(): Float64Array;
  /** Milliseconds spent in each of the stages. */
  clock: Float64Array;
  draw: Fill;
  /** Values the first `lanes` of the points drawn, calling `collect` after each evaluation of them. */
  evaluate(replicate: number, start: number, lanes: number, collect: () => void): void;
}

export function compileSampler(kernel: Kernel, compile: CompileIntegrand, plan: Plan): Sampler {
  const { process, outputs } = plan.integrand;
  const dimension = dimensionOf(process);
  const size = normalsNeeded(plan.construction, dimension);
  const points = openSequence(kernel, plan.sequence, size, { construction: plan.construction, decay: process.decay });
  const { normals, draw } = openNormals(kernel, points, size);
  const { innovations, run: construct } = compileConstruction(kernel, plan.construction, dimension, normals);
  const controlled = plan.reductions.some(({ name }) => REDUCTIONS[name].correction);
  const inputs = { kernel, innovations, weights: kernel.rows(1), controlled };
  const integrand = compile(inputs, plan.integrand as never);
  const hooks = plan.reductions.map(
    ({ name, data }) => REDUCTIONS[name].compile?.({ ...inputs, plan, integrand, dimension, compile }, data) ?? {},
  );
  const passes = passesOf(plan.reductions);
  const [mirror, negate] = passes > 1 ? [kernel.rows(dimension), kernel.routine(negateRows)] : [0];
  const averaged = [{ address: integrand.values, rows: outputs }, ...hooks.flatMap((hook) => hook.controls ?? [])];
  const clock = new Float64Array(STAGES.length);
  let since = 0;
  function lap(stage: number): void {
    const now = performance.now();
    clock[stage] += now - since;
    since = now;
  }
  return {
    kernel,
    integrand,
    normals,
    weights: inputs.weights,
    averaged,
    sums: kernel.bytes(8 * sum(averaged.map(({ rows }) => rows))),
    takeTotals: () =>
      hooks.reduce(
        (totals, { takeTotals }) => (takeTotals ? addScaled(totals, takeTotals(), -1) : totals),
        integrand.takeTotals?.() ?? new Float64Array(),
      ),
    clock,
    draw(replicate, start, total) {
      since = performance.now();
      draw(replicate, start, total);
      lap(0);
    },
    evaluate(replicate, start, lanes, collect) {
      construct();
      for (const hook of hooks) hook.drawn?.(replicate, start);
      negate?.(innovations, dimension, mirror);
      for (let pass = 0; pass < passes; pass++) {
        if (pass > 0) kernel.copy(mirror, dimension, innovations);
        kernel.view(inputs.weights).fill(1, 0, lanes).fill(0, lanes, LANES);
        for (const hook of hooks) hook.before?.();
        integrand.paths();
        lap(1);
        integrand.payoffs();
        for (const hook of hooks) hook.after?.();
        collect();
        lap(2);
      }
    },
  };
}
