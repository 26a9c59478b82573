import { InputError, inDigits } from '../errors.ts';
import type { Precision } from '../lanes/trace.ts';
import { LIMITS } from '../limits.ts';
import { isPowerOfTwo } from '../numerics/arrays.ts';
import type { Method } from './method.ts';
import { passesOf } from './reductions/reductions.ts';
import { SEQUENCES } from './sequences/sequences.ts';

/** Named as the command line's flags are. */
export interface Settings {
  method?: string;
  /** All evaluations. Without it, the paths double until the tolerance is met. */
  paths?: number;
  /** The 99% half-width to reach, in price points. */
  tolerance?: number;
  maxPaths?: number;
  replicates?: number;
  seed?: number;
  /** By default singles, unless their rounding would show. */
  precision?: Precision;
}

export const DEFAULTS = { tolerance: 1 / 256, maxPaths: 2 ** 22, replicates: 16, seed: 1 };

/** The points in each replicate when `paths` evaluations are shared among them. */
export function pointsFor(paths: number, replicates: number, method: Method): number {
  const unit = replicates * passesOf(method.reductions);
  const points = paths / unit;
  if (!isPowerOfTwo(points)) {
    const below = unit * 2 ** Math.floor(Math.log2(points));
    const nearest = points < 1 ? [unit] : [below, 2 * below].filter((valid) => valid <= LIMITS.paths);
    const form = replicates > 1 ? `${replicates} replicates × a power of two` : 'a power of two';
    throw new InputError(
      `paths: ${paths} is not ${form}${unit > replicates ? ' (in antithetic pairs)' : ''}. Use ${nearest.join(' or ')}.`,
    );
  }
  const most = SEQUENCES[method.sequence.name].maxPoints ?? LIMITS.paths;
  if (points > most)
    throw new InputError(
      `paths: ${method.sequence.name} has at most ${inDigits(most)} points in a replicate. Use ${most * unit} paths or fewer, or another sequence.`,
    );
  return points;
}

/** The most points in a replicate that the path limit and the sequence allow. */
export function mostPoints(maxPaths: number, replicates: number, method: Method): number {
  const unit = replicates * passesOf(method.reductions);
  if (maxPaths < unit)
    throw new InputError(`maxPaths: ${maxPaths} is too few for ${replicates} replicates. Use at least ${unit}.`);
  return Math.min(
    2 ** Math.floor(Math.log2(maxPaths / unit)),
    SEQUENCES[method.sequence.name].maxPoints ?? LIMITS.paths,
  );
}

/** The power of two of paths, within bounds, that so much work buys. It depends on the deal alone, not on the machine. */
export function affordablePaths(cost: number, work: number, fewest: number, most: number): number {
  return Math.max(fewest, Math.min(most, 2 ** Math.floor(Math.log2(work / cost))));
}
