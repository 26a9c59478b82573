import { dot, mean, type Numbers, tabulate } from './arrays.ts';
import { gramOf, solverOf } from './cholesky.ts';

export function fitLine(x: number[], y: number[]): { slope: number; intercept: number } {
  const [xMean, yMean] = [mean(x), mean(y)];
  const centred = x.map((value) => value - xMean);
  const slope = dot(centred, y) / dot(centred, centred);
  return { slope, intercept: yMean - slope * xMean };
}

/** For each target, its coefficients on the columns. The ridge is a share of each column's own sum of squares. */
export function leastSquares(columns: Numbers[], targets: Numbers[], ridge = 1e-10): number[][] {
  const gram = gramOf(columns);
  for (const [i, row] of gram.entries()) row[i] = row[i] * (1 + ridge) + 1e-30;
  const solve = solverOf(gram);
  return targets.map((target) => [...solve(columns.map((column) => dot(column, target)))]);
}

/** Levenberg and Marquardt's method within bounds. A parameter pressed against its bound is held there. */
export function fitParameters(
  residuals: (parameters: number[]) => number[],
  start: number[],
  bounds: [low: number, high: number][],
): number[] {
  let best = start;
  let errors = residuals(best);
  for (let round = 0, damping = 1e-3; round < 200 && damping < 1e8; round++) {
    const columns = best.map((value, i) => {
      const [low, high] = bounds[i];
      const step = (value + 1e-6 > high ? -1 : 1) * 1e-6;
      const moved = residuals(best.map((other, j) => (j === i ? value + step : other)));
      const column = tabulate(errors.length, (k) => (moved[k] - errors[k]) / step);
      const uphill = dot(column, errors);
      return (value <= low && uphill > 0) || (value >= high && uphill < 0) ? column.fill(0) : column;
    });
    const [change] = leastSquares(columns, [errors], damping);
    const trial = best.map((value, i) => Math.min(bounds[i][1], Math.max(bounds[i][0], value - change[i])));
    const trialErrors = residuals(trial);
    const gain = 1 - dot(trialErrors, trialErrors) / dot(errors, errors);
    if (gain > 0) [best, errors] = [trial, trialErrors];
    if (gain > 0 && gain < 1e-8) break;
    damping = gain > 0 ? Math.max(1e-10, damping / 5) : damping * 8;
  }
  return best;
}
