import { withKernel } from '../../lanes/kernel.ts';
import { LANES } from '../../lanes/trace.ts';
import { range } from '../../numerics/arrays.ts';
import { CELLS } from '../sequences/sequence.ts';
import { openSequence, type SequencePlan } from '../sequences/sequences.ts';

/** For each of the wanted dimensions, from 0, the coordinates of a replicate's points. */
export function coordinatesOf(
  sequence: SequencePlan,
  dimensions: number,
  wanted: number[],
  points: number,
  replicate = 0,
): number[][] {
  return withKernel('double', (kernel) => {
    const { cells, fill } = openSequence(kernel, sequence, dimensions);
    const coordinates = wanted.map((): number[] => []);
    for (const i of range(points)) {
      if (i % LANES === 0) fill(replicate, i, points);
      for (const [n, d] of wanted.entries())
        coordinates[n].push((kernel.u32[cells / 4 + d * LANES + (i % LANES)] + 0.5) / CELLS);
    }
    return coordinates;
  });
}

/** The L2 star discrepancy of points in the unit square, by Warnock's formula. */
export function starDiscrepancy(x: number[], y: number[]): number {
  const n = x.length;
  let [single, double] = [0, 0];
  for (let i = 0; i < n; i++) {
    single += (1 - x[i] ** 2) * (1 - y[i] ** 2);
    for (let j = 0; j < n; j++) double += (1 - Math.max(x[i], x[j])) * (1 - Math.max(y[i], y[j]));
  }
  return Math.sqrt(Math.max(0, 1 / 9 - single / (2 * n) + double / n ** 2));
}

/** Its root mean square for random points. */
export function randomDiscrepancy(points: number): number {
  return Math.sqrt((1 / 4 - 1 / 9) / points);
}
