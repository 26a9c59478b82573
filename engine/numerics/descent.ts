// Levenberg and Marquardt's method for residuals that are slow to compute, and for parameters scaled to about one.

import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { dot } from './arrays.ts';
import { leastSquares } from './fitting.ts';
export interface Descent {
  /** A new array each time. */
  residuals(parameters: number[]): Promise<Float64Array>;
  bounds: [low: number, high: number][];
  /** For differences. */
  step: number;
  /** It stops when a round takes less than this off the sum of squares. */
  enough: number;
  rounds: number;
}

export interface Descended {
  parameters: number[];
  /** Each parameter's effect on the residuals, at the start of the last round. */
  columns: Float64Array[];
  settled: boolean;
}

export async function descend(
  { residuals, bounds, step, enough, rounds }: Descent,
  start: number[],
): Promise<Descended> {
  let [best, errors, damping] = [start, await residuals(start), 1e-4];
  for (let round = 1; ; round++) {
    const columns: Float64Array[] = [];
    for (const [i, value] of best.entries()) {
      const move = value + step > bounds[i][1] ? -step : step;
      const moved = await residuals(best.map((other, j) => (j === i ? value + move : other)));
      for (let k = 0; k < moved.length; k++) moved[k] = (moved[k] - errors[k]) / move;
      columns.push(moved);
    }
    // A parameter pressed against its bound is held there.
    const free = columns.map((column, i) => {
      const uphill = dot(column, errors);
      const pressed = (best[i] <= bounds[i][0] && uphill > 0) || (best[i] >= bounds[i][1] && uphill < 0);
      return pressed ? new Float64Array(column.length) : column;
    });
    let gain = 0;
    while (!(gain > 0) && damping < 1e4) {
      const [change] = leastSquares(free, [errors], damping);
      const trial = best.map((value, i) => Math.min(bounds[i][1], Math.max(bounds[i][0], value - change[i])));
      const trialErrors = await residuals(trial);
      gain = dot(errors, errors) - dot(trialErrors, trialErrors);
      if (gain > 0) [best, errors] = [trial, trialErrors];
      damping = gain > 0 ? damping / 10 : Math.max(1e-6, damping * 10);
    }
    const settled = !(gain > enough);
    if (settled || round === rounds) return { parameters: best, columns, settled };
  }
}

/** The parameters' standard errors, if each residual has a variance of one. */
export function standardErrors(columns: Float64Array[]): number[] {
  const gram = new Matrix(columns.map((a) => columns.map((b) => dot(a, b))));
  return new CholeskyDecomposition(gram).solve(Matrix.eye(columns.length)).diag().map(Math.sqrt);
}
