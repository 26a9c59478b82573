import type { Precision } from '../lanes/trace.ts';
import { range } from '../numerics/arrays.ts';
import { blockSize, blocksOver } from './blocks.ts';
import { type Runtime, runInOrder } from './executor.ts';
import type { Subject } from './integrand.ts';
import type { Method } from './method.ts';
import { makePlan } from './planning.ts';

/** By output and then replicate, the figure on each path. Reductions would change the distribution, so none is used. */
export async function sampleOutputs(
  subject: Subject,
  method: Method,
  { seed, replicates, points, precision }: { seed: number; replicates: number; points: number; precision?: Precision },
  runtime: Runtime,
): Promise<Float64Array[][]> {
  const plan = makePlan(subject, { ...method, reductions: [] }, seed, precision);
  const { outputs, cost } = subject.integrand;
  const samples = range(outputs).map(() => range(replicates).map(() => new Float64Array(points)));
  const blocks = range(replicates).flatMap((replicate) => [
    ...blocksOver('samples', replicate, points, blockSize(cost)),
  ]);
  await runInOrder(runtime, plan, blocks, ({ replicate, start }, { numbers }) => {
    for (let i = 0; i < numbers.length; i++)
      samples[i % outputs][replicate][start + Math.floor(i / outputs)] = numbers[i];
  });
  return samples;
}
