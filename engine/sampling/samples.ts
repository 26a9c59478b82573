import type { Precision } from '../lanes/trace.ts';
import { range } from '../numerics/arrays.ts';
import { blockSize, blocksOver } from './blocks.ts';
import { type Runtime, runInOrder } from './executor.ts';
import type { Subject } from './integrand.ts';
import type { Method } from './method.ts';
import type { Plan } from './plan.ts';
import { makePlan } from './planning.ts';

/** By output and then replicate, the figure on each path. Reductions would change the distribution, so none is used. */
export async function sampleOutputs(
  subject: Subject,
  method: Method,
  { seed, replicates, points, precision }: { seed: number; replicates: number; points: number; precision?: Precision },
  runtime: Runtime,
): Promise<Float64Array[][]> {
  const samples = await samplePlan(
    makePlan(subject, { ...method, reductions: [] }, seed, precision),
    replicates,
    points,
    runtime,
  );
  return samples.map((values) => range(replicates).map((r) => values.subarray(r * points, (r + 1) * points)));
}

/** For each output, its figures by replicate and then path. */
export async function samplePlan(
  plan: Plan,
  replicates: number,
  points: number,
  runtime: Runtime,
): Promise<Float64Array[]> {
  const { outputs, cost } = plan.integrand;
  const samples = range(outputs).map(() => new Float64Array(replicates * points));
  const blocks = range(replicates).flatMap((replicate) => [
    ...blocksOver('samples', replicate, points, blockSize(cost)),
  ]);
  await runInOrder(runtime, plan, blocks, ({ replicate, start, count }, { numbers }) => {
    for (const [o, values] of samples.entries())
      for (let i = 0; i < count; i++) values[replicate * points + start + i] = numbers[i * outputs + o];
  });
  return samples;
}
