import { LANES } from '../../lanes/trace.ts';
import { addScaled } from '../../numerics/arrays.ts';
import { type Anova, readAnova } from '../anova.ts';
import { blocksOver } from '../blocks.ts';
import { type Runtime, runInOrder } from '../executor.ts';
import type { Subject } from '../integrand.ts';
import type { NamedPart } from '../method.ts';
import { dimensionOrder } from '../paths/fitted.ts';
import { makePlan } from '../planning.ts';

export interface EffectiveDimension extends Anova {
  name: string;
  /** The fewest leading coordinates that explain 95% and 99% of the variance. */
  truncation95: number;
  truncation99: number;
  /** The share of variance whose last coordinate is each one in turn. */
  distribution: number[];
  /** The unexplained share after s coordinates is about alpha × s^(−rate). */
  order: { alpha: number; rate: number } | null;
}

export async function effectiveDimensions(
  subject: Subject,
  construction: NamedPart,
  { seed, points }: { seed: number; points: number },
  runtime: Runtime,
  progress: (share: number) => void,
): Promise<EffectiveDimension[]> {
  const plan = makePlan(subject, { sequence: { name: 'sobol', options: {} }, construction, reductions: [] }, seed);
  let sums: Float64Array | undefined;
  await runInOrder(runtime, plan, blocksOver('anova', 0, points, LANES), ({ start, count }, { numbers }) => {
    sums = sums ? addScaled(sums, numbers, 1) : numbers;
    progress((start + count) / points);
  });
  return subject.instruments.map(({ name }, i) => {
    const anova = readAnova(sums as Float64Array, subject.integrand.outputs, i);
    const { unexplained, meanDimension } = anova;
    const within = (share: number): number => (meanDimension ? unexplained.findIndex((left) => left <= share) + 1 : 0);
    return {
      name,
      truncation95: within(0.05),
      truncation99: within(0.01),
      ...anova,
      distribution: unexplained.map((left, s) => (meanDimension ? (s ? unexplained[s - 1] : 1) - left : 0)),
      order: dimensionOrder(unexplained) ?? null,
    };
  });
}
