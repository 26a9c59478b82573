// What repetitions' errors at several path counts say of a method's rate, and of the paths that it would need.

import { mean, range, sum } from '../../numerics/arrays.ts';
import { student99 } from '../../numerics/distributions.ts';
import { fitLine } from '../../numerics/fitting.ts';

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

function jackknifeHalfWidth(leftOut: number[]): number {
  const centre = mean(leftOut);
  const degrees = leftOut.length - 1;
  return student99(degrees) * Math.sqrt(degrees * mean(leftOut.map((each) => (each - centre) ** 2)));
}

/**
 * `errors` are by path count and then repetition. A repetition's larger counts contain its smaller ones, so the line's
 * residuals would understate its error. Whole repetitions are left out in turn instead.
 */
export function convergenceOf(pathCounts: number[], errors: number[][]): Convergence | undefined {
  const repetitions = errors[0].length;
  const totals = errors.map((row) => sum(row.map((error) => error ** 2)));
  if (errors.length < 2 || totals.some((total) => total <= repetitions * ROUNDING ** 2)) return undefined;
  const x = errors.map((_, n) => Math.log(pathCounts[n]));
  const fit = (meanSquares: number[]): { logError: number; rate: number } => {
    const y = meanSquares.map((square) => Math.log(Math.max(square, ROUNDING ** 2)) / 2);
    return { logError: mean(y), rate: -fitLine(x, y).slope };
  };
  const leftOut = range(repetitions).map((r) =>
    fit(totals.map((total, n) => (total - errors[n][r] ** 2) / (repetitions - 1))),
  );
  return {
    logPaths: mean(x),
    ...fit(totals.map((total) => total / repetitions)),
    logErrorHalfWidth: jackknifeHalfWidth(leftOut.map((each) => each.logError)),
    rateHalfWidth: jackknifeHalfWidth(leftOut.map((each) => each.rate)),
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
