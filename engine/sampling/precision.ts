// Singles are twice as quick, and are used unless a batch of the run's own paths shows that they are too coarse.

import { LANES } from '../lanes/trace.ts';
import { type Runtime, runInOrder } from './executor.ts';
import type { Subject } from './integrand.ts';
import type { Block, Plan } from './plan.ts';
import { passesOf } from './reductions/reductions.ts';

/** The widest gap, in price points, between the two precisions' means over the run's first batch. */
export async function roundingGap(subject: Subject, plans: Plan[], points: number, runtime: Runtime): Promise<number> {
  const block: Block = { task: 'sums', replicate: 0, start: 0, count: Math.min(LANES, points), points };
  const sums: Float64Array[] = [];
  for (const plan of plans) await runInOrder(runtime, plan, [block], (_, { numbers }) => void sums.push(numbers));
  const paths = block.count * passesOf(plans[0].reductions);
  const gaps = subject.instruments.map(({ face }, i) => (100 * Math.abs(sums[0][i] - sums[1][i])) / paths / face);
  return gaps.some(Number.isNaN) ? Number.POSITIVE_INFINITY : Math.max(...gaps);
}
