// A rate model in the kernel: from a batch's innovations to its discount factors and rates.
import { type Kernel, ROW, type RowStep, rowProgram, type Term } from '../../lanes/kernel.ts';
import { range } from '../../numerics/arrays.ts';
import { compileRecursion, type Process } from '../../sampling/paths/process.ts';
import { type GaussianPaths, type GridPaths, MONTH, type RatesPlan, type SignalName } from './model.ts';

/** Addresses, each of a row for every step from 0. The scenarios of a run take turns in the same ones. */
export interface RateRows extends Record<SignalName, number> {
  states: number[];
  short: number;
  discount: number;
}

export function allocateRateRows(kernel: Kernel, { kind, process }: RatesPlan['paths']): RateRows {
  const rows = (): number => kernel.rows(process.steps + 1);
  const states = process.decay.map(rows);
  const plain = kind === 'gaussian' && states.length === 1;
  return {
    states,
    short: plain ? states[0] : rows(),
    tenYear: plain ? states[0] : rows(),
    index: rows(),
    discount: rows(),
  };
}

function mixStates({ steps }: Process, states: number[], weights: number[], out: number): RowStep[] {
  if (out === states[0]) return [];
  return range(steps + 1).map((k) => [out + k * ROW, ...states.map((rows, f): Term => [rows + k * ROW, weights[f]])]);
}

/** From the short rate's rows, each step's scaled by `level`. */
function compileDiscounts(
  kernel: Kernel,
  { process, leftWeight }: RatesPlan['paths'],
  rows: RateRows,
  level: (k: number) => number,
): () => void {
  const weights = kernel.doubles(
    range(process.steps).flatMap((k) => [leftWeight, 1 - leftWeight].map((share) => -MONTH * level(k) * share)),
  );
  kernel.fill(rows.discount, 1);
  return () => kernel.run.discounts(rows.short, process.steps, weights, rows.discount);
}

function gaussianRates(kernel: Kernel, paths: GaussianPaths, rows: RateRows, needed: SignalName[]): () => void {
  const { process, loadings } = paths;
  const single = rows.states.length === 1;
  const mix = rowProgram(kernel, [
    ...mixStates(process, rows.states, [1, 1], rows.short),
    ...(single ? [] : needed.flatMap((name) => mixStates(process, rows.states, loadings[name], rows[name]))),
  ]);
  const [source, scale] = single ? [rows.states[0], loadings.index[0]] : [rows.index, 1];
  const needsIndex = needed.includes('index');
  return () => {
    mix();
    if (needsIndex) kernel.run.exponentials(source, process.steps + 1, scale, rows.index);
  };
}

function gridRates(kernel: Kernel, paths: GridPaths, rows: RateRows, needed: SignalName[]): () => void {
  const count = paths.process.steps + 1;
  const nodes = paths.tables.index.length / count;
  const tables = needed.map((name) => [kernel.doubles(paths.tables[name]), rows[name]]);
  return () => {
    kernel.run.exponentials(rows.states[0], count, paths.volatility, rows.short);
    for (const [table, out] of tables)
      kernel.run.lookUp(rows.states[0], count, table, nodes, 1 / paths.spacing, (nodes - 1) / 2, out);
  };
}

export function compileRates(
  kernel: Kernel,
  paths: RatesPlan['paths'],
  innovations: number,
  rows: RateRows,
  needed: SignalName[],
): () => void {
  const advance = compileRecursion(kernel, paths.process, innovations, rows.states);
  const rates =
    paths.kind === 'gaussian' ? gaussianRates(kernel, paths, rows, needed) : gridRates(kernel, paths, rows, needed);
  const discount = compileDiscounts(kernel, paths, rows, (k) => (paths.kind === 'grid' ? paths.levels[k] : 1));
  return () => {
    advance();
    rates();
    discount();
  };
}
