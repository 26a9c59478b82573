import { Kernel } from '../lanes/kernel.ts';
import { accumulate } from '../lanes/linear.ts';
import { LANES } from '../lanes/trace.ts';
import { concatenate, sum } from '../numerics/arrays.ts';
import { recent } from '../numerics/recent.ts';
import { anchoredError } from './anchors.ts';
import { anovaSums } from './anova.ts';
import type { CompileIntegrand } from './integrand.ts';
import type { Block, Plan } from './plan.ts';
import { compileSampler, type Sampler } from './sampler.ts';

export interface BlockResult {
  numbers: Float64Array;
  /** By stage. */
  seconds: number[];
}

function eachBatch(
  sampler: Sampler,
  { replicate, start, count, points }: Block,
  collect: (lanes: number) => void,
): void {
  for (let at = start; at < start + count; at += LANES) {
    const lanes = Math.min(LANES, start + count - at);
    sampler.draw(replicate, at, points);
    sampler.evaluate(replicate, at, lanes, () => collect(lanes));
  }
}

function sums(sampler: Sampler, block: Block, onBatch?: (lanes: number) => void): Float64Array {
  const { kernel, averaged } = sampler;
  const count = sum(averaged.map(({ rows }) => rows));
  const addUp = kernel.routine(accumulate);
  const own = kernel.f64.subarray(sampler.sums / 8, sampler.sums / 8 + count).fill(0);
  eachBatch(sampler, block, (lanes) => {
    onBatch?.(lanes);
    let out = sampler.sums;
    for (const { address, rows } of averaged) {
      addUp(address, rows, sampler.weights, out);
      out += 8 * rows;
    }
  });
  return concatenate([own, sampler.takeTotals()]);
}

function samples(sampler: Sampler, plan: Plan, block: Block): Float64Array {
  const { outputs } = plan.integrand;
  const values = sampler.kernel.view(sampler.integrand.values, outputs);
  const numbers = new Float64Array(block.count * outputs);
  let at = 0;
  eachBatch(sampler, block, (lanes) => {
    for (let lane = 0; lane < lanes; lane++) for (let o = 0; o < outputs; o++) numbers[at++] = values[o * LANES + lane];
  });
  return numbers;
}

/** For each replicate in turn: the means of the outputs, their errors as any anchors tell them, and the means of the totals. */
function part(sampler: Sampler, { integrand, anchored }: Plan, block: Block): Float64Array {
  const { outputs, totals } = integrand;
  const { replicates = 1, points } = block;
  sampler.integrand.select?.(block.part as number);
  const width = 2 * outputs + totals;
  const numbers = new Float64Array(replicates * width);
  const paths = anchored && new Float64Array(outputs * replicates * points);
  for (let replicate = 0; replicate < replicates; replicate++) {
    let at = replicate * points;
    const keep = (lanes: number): void => {
      const rows = sampler.kernel.view(sampler.integrand.values, outputs);
      for (let o = 0; paths && o < outputs; o++)
        for (let lane = 0; lane < lanes; lane++) paths[o * replicates * points + at + lane] = rows[o * LANES + lane];
      at += lanes;
    };
    const own = sums(sampler, { ...block, replicate }, keep);
    for (let i = 0; i < own.length; i++) numbers[replicate * width + (i < outputs ? i : outputs + i)] = own[i] / points;
  }
  for (let o = 0; anchored && paths && o < outputs; o++) {
    const weights = anchored[Math.floor((o * anchored.length) / outputs)];
    const values = paths.subarray(o * replicates * points, (o + 1) * replicates * points);
    for (let r = 0; r < replicates; r++)
      numbers[r * width + outputs + o] = anchoredError(weights, values, r, replicates);
  }
  return numbers;
}

export const PLANS_KEPT = 4;
/** The function that it gives compiles a plan once for all its blocks, and so takes a name for the plan. */
export function blockRunner(compile: CompileIntegrand): (planId: string, plan: Plan, block: Block) => BlockResult {
  const samplers = recent<Sampler>(PLANS_KEPT, (sampler) => sampler.kernel.release());
  return (planId, plan, block) => {
    if (block.task === 'anova') return { numbers: anovaSums(compile, plan, block), seconds: [] };
    const sampler = samplers(planId, () => compileSampler(Kernel.acquire(plan.precision), compile, plan));
    sampler.clock.fill(0);
    const numbers =
      block.task === 'sums' ? sums(sampler, block) : (block.task === 'part' ? part : samples)(sampler, plan, block);
    return { numbers, seconds: [...sampler.clock].map((milliseconds) => milliseconds / 1000) };
  };
}

/** About 10 ms of work on a current processor. It depends on the plan alone, so sums do not depend on the machine. */
export function blockSize(cost: number, totals = 0): number {
  // Totals cost as much to gather as a hundred paths do.
  return 2 ** Math.max(totals ? 8 : 5, Math.min(14, Math.floor(Math.log2(8e7 / cost))));
}

export function* blocksOver(
  task: Block['task'],
  replicate: number,
  points: number,
  size: number,
  from = 0,
): Generator<Block> {
  for (let start = from; start < points; start += size)
    yield { task, replicate, start, count: Math.min(size, points - start), points };
}
