// The general matrix library takes longer to warm up than a cold valuation can spare, and this is all that fits need of it.

import { dot, type Numbers } from './arrays.ts';

/** For a symmetric, positive definite matrix, of which only the lower triangle is read: a function that solves it. */
export function solverOf(matrix: Numbers[]): (right: Numbers) => Float64Array {
  const lower = matrix.map((_, i) => new Float64Array(i + 1));
  for (const [i, row] of lower.entries()) {
    for (let j = 0; j < i; j++) row[j] = (matrix[i][j] - dot(lower[j], row)) / lower[j][j];
    // Rounding can take a nearly dependent column's pivot below zero.
    row[i] = Math.sqrt(Math.max(matrix[i][i] - dot(row, row), 1e-15 * matrix[i][i]));
  }
  return (right) => {
    const x = new Float64Array(lower.length);
    for (let i = 0; i < x.length; i++) x[i] = (right[i] - dot(lower[i], x)) / lower[i][i];
    for (let i = x.length - 1; i >= 0; i--) {
      x[i] /= lower[i][i];
      for (let j = 0; j < i; j++) x[j] -= lower[i][j] * x[i];
    }
    return x;
  };
}

/** The lower triangle of the columns' products with one another. */
export function gramOf(columns: Numbers[]): number[][] {
  return columns.map((column, i) => columns.slice(0, i + 1).map((other) => dot(column, other)));
}
