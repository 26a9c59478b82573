// Linear algebra on rows. A matrix of weights is a table, stored by rows.

import { range } from '../numerics/arrays.ts';
import { add, mul, mulAdd, sub, sumOf } from './arithmetic.ts';
import type { Kernel } from './kernel.ts';
import { addToTotal, entry, load, offset, rowAt, stateAt, store, wholeEntry } from './memory.ts';
import { NUMBER_BYTES, repeat, tracedPrecision, type Whole } from './trace.ts';

/** Inputs added to a row at a time. */
const TERMS = 8;

function addProducts(weights: Whole, m: Whole, n: Whole, batches: Whole, rest: Whole, input: Whole, out: Whole): void {
  const size = NUMBER_BYTES[tracedPrecision()];
  repeat(m, (i) => {
    const result = stateAt(rowAt(out, i));
    const line = offset(weights, offset(0, i, n), size);
    const addFrom = (first: Whole, count: number): void => {
      const [own, rows] = [offset(line, first, size), rowAt(input, first)];
      result.value = add(
        sumOf(range(count), (j) => mul(entry(own, j), load(rowAt(rows, j)))),
        result.value,
      );
    };
    repeat(batches, (j) => addFrom(offset(0, j, TERMS), TERMS));
    repeat(rest, (j) => addFrom(offset(j, batches, TERMS), 1));
  });
}

/** Gives a function that adds weights · input to the `m` rows at `out`, for a matrix of m × n. */
export function productAdder(
  kernel: Kernel,
  matrix: ArrayLike<number>,
  m: number,
): (input: number, out: number) => void {
  const n = m && matrix.length / m;
  const [run, weights] = [kernel.routine(addProducts), kernel.table(matrix)];
  return (input, out) => run(weights, m, n, Math.floor(n / TERMS), n % TERMS, input, out);
}

/** The same for rows of doubles, in a kernel of either precision. */
export function doubleProductAdder(
  kernel: Kernel,
  matrix: ArrayLike<number>,
  m: number,
): (input: number, out: number) => void {
  const n = matrix.length / m;
  const [run, weights] = [kernel.routine(addProducts, 'double'), kernel.bytes(8 * matrix.length)];
  kernel.f64.set(matrix, weights / 8);
  return (input, out) => run(weights, m, n, Math.floor(n / TERMS), n % TERMS, input, out);
}

/** As `productAdder`, in place of what the rows held. */
export function multiplier(kernel: Kernel, matrix: ArrayLike<number>, m: number): (input: number, out: number) => void {
  const addTo = productAdder(kernel, matrix, m);
  return (input, out) => {
    kernel.clear(out, m);
    addTo(input, out);
  };
}

/** A row's address and its weight. */
export type Term = [address: number, weight: number];
export type RowStep = [out: number, ...terms: Term[]];

function combine(addresses: Whole, weights: Whole, count: Whole): void {
  repeat(count, (i) => {
    const [rows, own] = [offset(addresses, i, 16), offset(weights, i, 3 * NUMBER_BYTES[tracedPrecision()])];
    store(
      wholeEntry(rows),
      sumOf(range(3), (j) => mul(entry(own, j), load(wholeEntry(rows, j + 1)))),
    );
  });
}

/** Compiles steps that each set a row to a weighted sum of one to three rows. */
export function rowProgram(kernel: Kernel, steps: RowStep[]): () => void {
  const [addresses, weights] = [new Uint32Array(4 * steps.length), new Float64Array(3 * steps.length)];
  steps.forEach((step, i) => {
    addresses[4 * i] = step[0];
    for (let j = 0; j < 3; j++) {
      const term = step[j + 1] as Term | undefined;
      addresses[4 * i + j + 1] = (term ?? step[1])[0];
      weights[3 * i + j] = term?.[1] ?? 0;
    }
  });
  return kernel.routine(combine).bind(undefined, kernel.integers(addresses), kernel.table(weights), steps.length);
}

export function fillRows(table: Whole, count: Whole, out: Whole): void {
  repeat(count, (i) => store(rowAt(out, i), entry(table, i)));
}

/** Gives a function that sets each row at `out` to one of the values, in every lane. */
export function rowFiller(kernel: Kernel, values: number[], out: number): () => void {
  return kernel.routine(fillRows).bind(undefined, kernel.table(values), values.length, out);
}

/** Row i gains entry i of the table. */
export function shiftRows(table: Whole, count: Whole, rows: Whole): void {
  repeat(count, (i) => store(rowAt(rows, i), add(load(rowAt(rows, i)), entry(table, i))));
}

export function negateRows(input: Whole, count: Whole, out: Whole): void {
  repeat(count, (i) => store(rowAt(out, i), sub(0, load(rowAt(input, i)))));
}

/** Each row times the one row `by`. */
export function scaleRows(input: Whole, count: Whole, by: Whole, out: Whole): void {
  repeat(count, (i) => store(rowAt(out, i), mul(load(rowAt(input, i)), load(by))));
}

/** The row `out` gains the sum over rows of a × b. */
export function addDot(a: Whole, b: Whole, count: Whole, out: Whole): void {
  repeat(count, (i) => store(out, mulAdd(load(rowAt(a, i)), load(rowAt(b, i)), load(out))));
}

/** Double i of `out` gains the sum over paths of row i × weight. */
export function accumulate(input: Whole, count: Whole, weights: Whole, out: Whole): void {
  repeat(count, (i) => addToTotal(offset(out, i, 8), mul(load(rowAt(input, i)), load(weights))));
}
