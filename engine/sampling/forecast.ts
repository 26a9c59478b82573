// How a run's errors will fall with more work, and so where that work is best spent.

import { sum } from '../numerics/arrays.ts';

/** The power of the paths by which a quasi-random error usually falls. */
const USUAL_RATE = 0.7;

/** For one instrument: a level's variance, and the work spent on it in paths of the plain integrand. */
export interface Spent {
  variance: number;
  work: number;
}

/** `distance` is a half-width, as a multiple of what would do. */
export function doublingsLeft(distance: number): number {
  return Math.max(1, Math.ceil(Math.log2(distance) / USUAL_RATE));
}

/** Whether doubling the first level takes more from the interval, for its work, than doubling the second. */
export function gainsMore(first: Spent, second: Spent): boolean {
  return first.variance / first.work > second.variance / second.work;
}

/** With each variance falling as a power of its level's work, the least work in all that meets the limit. */
export function workNeeded(levels: Spent[], distance: number): number {
  const power = 2 * USUAL_RATE;
  const whole = sum(levels.map(({ variance }) => variance)) || 1;
  const root = sum(levels.map(({ variance, work }) => ((variance / whole) * work ** power) ** (1 / (power + 1))));
  return root ** (1 + 1 / power) * distance ** (2 / power);
}
