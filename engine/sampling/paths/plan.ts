import { add, sumOf } from '../../lanes/arithmetic.ts';
import { type Kernel, withKernel } from '../../lanes/kernel.ts';
import { multiplier, productAdder, type RowStep, rowProgram } from '../../lanes/linear.ts';
import { load, offset, rowAt, stateAt, store, wholeEntry } from '../../lanes/memory.ts';
import { LANES, repeat, type Whole } from '../../lanes/trace.ts';
import { range, tabulate, transpose } from '../../numerics/arrays.ts';

/** Normal i sets state `targets[i]` from two known states. State 0 is the origin; the rest follow the innovations' order. */
export interface BridgePlan {
  kind: 'bridge';
  decay: number[];
  targets: Float64Array;
  lefts: Float64Array;
  rights: Float64Array;
  /** For each normal: the weights of left, right and itself. */
  weights: Float64Array;
  /** A square matrix that first mixes the leading normals. */
  head: Float64Array;
}

/** A construction as plain data. Matrices are stored by rows. */
export type ConstructionPlan =
  | { kind: 'forward' }
  | BridgePlan
  | { kind: 'dense'; matrix: Float64Array }
  /**
   * Orthonormal directions take the first normals, and a forward path supplies what they leave.
   * With `cells`, each innovation's cell, the directions are the same throughout a cell.
   */
  | { kind: 'partial'; directions: Float64Array; cells?: number[] };

export function normalsNeeded(plan: ConstructionPlan, dimension: number): number {
  return dimension + (plan.kind === 'partial' ? plan.directions.length / dimension : 0);
}

export interface Construction {
  innovations: number;
  /** Turns the rows of normals into rows of innovations. It may overwrite the normals. */
  run(): void;
}

/** y += U (z − Uᵀy), in 2kd multiplications: Åkesson and Lehoczky's Theorem 1. */
export function compilePartial(
  kernel: Kernel,
  directions: Float64Array,
  dimension: number,
  leading: number,
  rest: number,
): () => void {
  const count = directions.length / dimension;
  const project = productAdder(
    kernel,
    directions.map((weight) => -weight),
    count,
  );
  const expand = productAdder(kernel, transpose(directions, count), dimension);
  const gaps = kernel.rows(count);
  return () => {
    kernel.copy(leading, count, gaps);
    project(rest, gaps);
    expand(gaps, rest);
  };
}

/** A cell has up to this many innovations. Its record lists their rows, made up with a row of zeros and a spare one. */
const CELL = 3;

function sumCells(members: Whole, count: Whole, sums: Whole): void {
  repeat(count, (i) =>
    store(
      rowAt(sums, i),
      sumOf(range(CELL), (j) => load(wholeEntry(offset(members, i, 4 * CELL), j))),
    ),
  );
}

function spreadCells(members: Whole, count: Whole, sums: Whole): void {
  repeat(count, (i) => {
    const move = load(rowAt(sums, i));
    for (const j of range(CELL)) {
      const member = stateAt(wholeEntry(offset(members, i, 4 * CELL), j));
      member.value = add(member.value, move);
    }
  });
}

/** The same on the sums of each cell's innovations, which takes a fraction of the multiplications. */
function compileCells(
  kernel: Kernel,
  directions: Float64Array,
  cells: number[],
  leading: number,
  rest: number,
): () => void {
  const members = range(Math.max(...cells) + 1).map((): number[] => []);
  for (const [i, cell] of cells.entries()) members[cell].push(i);
  const [count, size] = [directions.length / cells.length, members.length];
  const coarse = tabulate(
    count * size,
    (at) => directions[Math.floor(at / size) * cells.length + members[at % size][0]],
  );
  const project = productAdder(
    kernel,
    coarse.map((weight) => -weight),
    count,
  );
  const expand = multiplier(kernel, transpose(coarse, count), size);
  const [sums, gaps] = [kernel.rows(size), kernel.rows(count)];
  const [collect, scatter] = [sumCells, spreadCells].map((formula) => {
    const filler = kernel.rows(1);
    const rows = members.flatMap((within) =>
      range(CELL).map((j) => (j < within.length ? rest + within[j] * kernel.row : filler)),
    );
    return kernel.routine(formula).bind(undefined, kernel.integers(rows), size, sums);
  });
  return () => {
    collect();
    kernel.copy(leading, count, gaps);
    project(sums, gaps);
    expand(gaps, sums);
    scatter();
  };
}

function compileBridge(kernel: Kernel, plan: BridgePlan, dimension: number, normals: number): Construction {
  const mixedCount = Math.sqrt(plan.head.length);
  const head = multiplier(kernel, plan.head, mixedCount);
  const mixed = kernel.rows(mixedCount);
  const states = kernel.rows(dimension + 1);
  const state = (index: number): number => states + Math.max(0, index) * kernel.row;
  const factors = plan.decay.length;
  const program = rowProgram(kernel, [
    ...range(dimension).map(
      (i): RowStep => [
        state(plan.targets[i]),
        [state(plan.lefts[i]), plan.weights[3 * i]],
        [state(plan.rights[i]), plan.weights[3 * i + 1]],
        [(i < mixedCount ? mixed : normals) + i * kernel.row, plan.weights[3 * i + 2]],
      ],
    ),
    ...range(dimension).map(
      (i): RowStep => [normals + i * kernel.row, [state(i + 1), 1], [state(i + 1 - factors), -plan.decay[i % factors]]],
    ),
  ]);
  return {
    innovations: normals,
    run() {
      head(normals, mixed);
      program();
    },
  };
}

export function compileConstruction(
  kernel: Kernel,
  plan: ConstructionPlan,
  dimension: number,
  normals: number,
): Construction {
  if (plan.kind === 'forward') return { innovations: normals, run() {} };
  if (plan.kind === 'bridge') return compileBridge(kernel, plan, dimension, normals);
  if (plan.kind === 'partial') {
    const innovations = normals + (plan.directions.length / dimension) * kernel.row;
    return {
      innovations,
      run: plan.cells
        ? compileCells(kernel, plan.directions, plan.cells, normals, innovations)
        : compilePartial(kernel, plan.directions, dimension, normals, innovations),
    };
  }
  const multiply = multiplier(kernel, plan.matrix, dimension);
  const innovations = kernel.rows(dimension);
  return { innovations, run: () => multiply(normals, innovations) };
}

/** The innovations that each of the first `count` normals makes on its own. */
export function columnsOf(
  plan: ConstructionPlan,
  dimension: number,
  count = normalsNeeded(plan, dimension),
): Float64Array[] {
  return withKernel('double', (kernel) => {
    const rows = normalsNeeded(plan, dimension);
    const normals = kernel.rows(rows);
    const { innovations, run } = compileConstruction(kernel, plan, dimension, normals);
    return range(Math.min(count, rows)).map((j) => {
      if (j % LANES === 0) {
        kernel.clear(normals, rows);
        for (let lane = 0; lane < Math.min(LANES, rows - j); lane++)
          kernel.view(normals + (j + lane) * kernel.row)[lane] = 1;
        run();
      }
      const batch = kernel.view(innovations, dimension);
      return tabulate(dimension, (i) => batch[i * LANES + (j % LANES)]);
    });
  });
}
