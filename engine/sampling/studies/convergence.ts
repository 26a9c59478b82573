// What repetitions' errors at several path counts say of a method's rate, and of the paths that it would need.

import { dot, linearCombination, mean, range, sum } from '../../numerics/arrays.ts';
import { student99 } from '../../numerics/distributions.ts';

/** The line of log error on log paths, through its centre. Half-widths are of 99% intervals. */
export interface Convergence {
  logPaths: number;
  logError: number;
  logErrorHalfWidth: number;
  /** The error falls as paths^(−rate). */
  rate: number;
  rateHalfWidth: number;
}

/** A figure, and the ends of its interval. */
export interface Bounded {
  low: number;
  likely: number;
  high: number;
}

/** Smaller errors, in price points, are rounding and have no rate. */
export const ROUNDING = 1e-11;

/**
 * The 99% half-width of a weighted sum of the log RMSEs. A repetition's larger counts contain its smaller ones, so a
 * line's residuals would understate it. The jackknife over repetitions allows for that and for heavy tails, but is too
 * hopeful when no large error has turned up. So it is never taken below the variance that normal errors would give.
 */
function halfWidthOf(weights: number[], errors: number[][], totals: number[]): number {
  const repetitions = errors[0].length;
  const leftOut = range(repetitions).map((r) =>
    dot(
      weights,
      totals.map((total, n) => Math.log(Math.max(total - errors[n][r] ** 2, ROUNDING ** 2)) / 2),
    ),
  );
  const centre = mean(leftOut);
  const jackknife = (repetitions - 1) * mean(leftOut.map((each) => (each - centre) ** 2));
  const covariances = errors.map((row, m) =>
    errors.map((other, n) => dot(row, other) ** 2 / (totals[m] * totals[n] * 2 * repetitions)),
  );
  const normal = dot(weights, linearCombination(covariances, weights));
  return student99(repetitions - 1) * Math.sqrt(Math.max(jackknife, normal));
}

/** `errors` are by path count and then repetition. */
export function convergenceOf(pathCounts: number[], errors: number[][]): Convergence | undefined {
  const repetitions = errors[0].length;
  const totals = errors.map((row) => sum(row.map((error) => error ** 2)));
  if (errors.length < 2 || totals.some((total) => total <= repetitions * ROUNDING ** 2)) return undefined;
  const x = errors.map((_, n) => Math.log(pathCounts[n]));
  const y = totals.map((total) => Math.log(total / repetitions) / 2);
  const centred = x.map((each) => each - mean(x));
  const slope = centred.map((each) => each / dot(centred, centred));
  return {
    logPaths: mean(x),
    logError: mean(y),
    logErrorHalfWidth: halfWidthOf(
      x.map(() => 1 / x.length),
      errors,
      totals,
    ),
    rate: -dot(slope, y),
    rateHalfWidth: halfWidthOf(slope, errors, totals),
  };
}

/** The paths that would bring the error to `target`. A short line's slope is noisy, so it is held within `rates`. */
export function pathsToReach(line: Convergence, target: number, [slowest, fastest]: [number, number]): Bounded {
  const [rate, ...ends] = [0, -1, 1].map((side) =>
    Math.min(fastest, Math.max(slowest, line.rate + side * line.rateHalfWidth)),
  );
  const fall = line.logError - Math.log(target);
  const moves = ends.map((end) => fall / end - fall / rate);
  const likely = Math.exp(line.logPaths + fall / rate);
  const reach = (move: number): number => Math.exp(Math.hypot(move, line.logErrorHalfWidth / rate));
  return { low: likely / reach(Math.min(...moves)), likely, high: likely * reach(Math.max(...moves)) };
}
