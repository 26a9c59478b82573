// Replicates grow by doubling, and are always cut into the same blocks, however far they are to go.

import { Failure } from '../errors.ts';
import { LANES } from '../lanes/trace.ts';
import { LIMITS } from '../limits.ts';
import { addScaled, range } from '../numerics/arrays.ts';
import { blockSize, blocksOver } from './blocks.ts';
import { type Runtime, runInOrder } from './executor.ts';
import type { Block, Plan } from './plan.ts';
import { coarseLevelOf } from './reductions/coarse.ts';
import { passesOf } from './reductions/reductions.ts';
import { STAGES } from './sampler.ts';
import { SEQUENCES } from './sequences/sequences.ts';

export interface Level {
  /** In each replicate. */
  points: number;
  /** For each replicate, the means of the blocks' sums. */
  means: Float64Array[];
  /** By stage, the time in all the blocks that these means rest on. */
  seconds: Float64Array;
}

/** From one batch, or fewer points if that is all there are, up to `last`. */
export function doublings(last: number): number[] {
  const first = Math.min(LANES, last);
  return range(Math.log2(last / first) + 1).map((i) => first * 2 ** i);
}

/** It grows the replicates through the given sizes, reporting each as it is reached. */
export type Grow = (sizes: number[], onLevel: (level: Level) => void) => Promise<void>;

/** The coarse model's means are added to those of the outputs and the totals, which have the controls between them. */
export function withCoarse(full: Level, cheap: Level, outputs: number): Level {
  const means = full.means.map((row, r) => {
    const [sums, own] = [row.slice(), cheap.means[r]];
    for (let i = 0; i < own.length; i++) sums[i < outputs ? i : i + row.length - own.length] += own[i];
    return sums;
  });
  return { ...full, means, seconds: addScaled(full.seconds.slice(), cheap.seconds, 1) };
}

/** As `growLevel`, with the plan's coarse model, if it has one, kept at its ratio. */
export function growReplicates(
  runtime: Runtime,
  plan: Plan,
  replicates: number,
  onPoints?: (done: number) => void,
): Grow {
  const [grow, cheap] = [growLevel(runtime, plan, replicates, onPoints), coarseLevelOf(plan)];
  if (!cheap) return grow;
  const growCheap = growLevel(runtime, cheap.plan, replicates);
  return async (sizes, onLevel) => {
    for (const points of sizes) {
      let own!: Level;
      await growCheap([Math.min(points * cheap.ratio, LIMITS.paths)], (level) => {
        own = level;
      });
      await grow([points], (level) => onLevel(withCoarse(level, own, plan.integrand.outputs)));
    }
  };
}

export function growLevel(runtime: Runtime, plan: Plan, replicates: number, onPoints?: (done: number) => void): Grow {
  const { extensible, wholeReplicates } = SEQUENCES[plan.sequence.name];
  const passes = passesOf(plan.reductions);
  let sums: Float64Array[] = [];
  const seconds = new Float64Array(STAGES.length);
  let [reached, done] = [0, 0];

  function* blocksOf(sizes: number[]): Generator<Block> {
    for (const points of sizes) {
      const usual = blockSize(plan.integrand.cost * passes, plan.integrand.totals);
      // Far into a long run, larger blocks spare messages.
      const size = wholeReplicates ? points : usual * Math.min(4, Math.max(1, Math.floor(points / (16 * usual))));
      const from = extensible && reached % LANES === 0 ? reached : 0;
      for (const replicate of range(replicates)) yield* blocksOver('sums', replicate, points, size, from);
      reached = points;
    }
  }

  return (sizes, onLevel) =>
    runInOrder(runtime, plan, blocksOf(sizes), ({ replicate, start, count, points }, result) => {
      if (start === 0 && replicate === 0) {
        sums = range(replicates).map(() => new Float64Array(result.numbers.length));
        seconds.fill(0);
        done = 0;
      }
      addScaled(sums[replicate], result.numbers, 1);
      addScaled(seconds, result.seconds, 1);
      done += count;
      onPoints?.(done / replicates);
      if (replicate < replicates - 1 || start + count < points) return;
      if (!sums.every((each) => each.every(Number.isFinite))) {
        throw new Failure(
          'Some paths overflowed, so there is no result. Lower the volatility or the spread, or raise the mean reversion.',
        );
      }
      onLevel({
        points,
        means: sums.map((each) => each.map((total) => total / (points * passes))),
        seconds: seconds.slice(),
      });
    });
}
