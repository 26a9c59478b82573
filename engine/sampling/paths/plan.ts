import { type Kernel, LANES, ROW, type RowStep, rowProgram, type Term, withKernel } from '../../lanes/kernel.ts';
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
  const project = kernel.doubles(directions.map((entry) => -entry));
  const expand = kernel.doubles(transpose(directions, count));
  const gaps = kernel.rows(count);
  return () => {
    kernel.run.multiply(project, count, dimension, rest, leading, gaps);
    kernel.run.multiply(expand, dimension, count, gaps, rest, rest);
  };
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
  const [project, expand] = [kernel.doubles(coarse.map((entry) => -entry)), kernel.doubles(transpose(coarse, count))];
  const [sums, gaps] = [kernel.rows(size), kernel.rows(count)];
  const gather = rowProgram(
    kernel,
    members.map((within, cell): RowStep => [sums + cell * ROW, ...within.map((i): Term => [rest + i * ROW, 1])]),
  );
  const scatter = rowProgram(
    kernel,
    cells.map((cell, i): RowStep => [rest + i * ROW, [rest + i * ROW, 1], [sums + cell * ROW, 1]]),
  );
  return () => {
    gather();
    kernel.run.multiply(project, count, size, sums, leading, gaps);
    kernel.run.multiply(expand, size, count, gaps, 0, sums);
    scatter();
  };
}

function compileBridge(kernel: Kernel, plan: BridgePlan, dimension: number, normals: number): Construction {
  const mixedCount = Math.sqrt(plan.head.length);
  const head = kernel.doubles(plan.head);
  const mixed = kernel.rows(mixedCount);
  const states = kernel.rows(dimension + 1);
  const state = (index: number): number => states + Math.max(0, index) * ROW;
  const factors = plan.decay.length;
  const program = rowProgram(kernel, [
    ...range(dimension).map(
      (i): RowStep => [
        state(plan.targets[i]),
        [state(plan.lefts[i]), plan.weights[3 * i]],
        [state(plan.rights[i]), plan.weights[3 * i + 1]],
        [(i < mixedCount ? mixed : normals) + i * ROW, plan.weights[3 * i + 2]],
      ],
    ),
    ...range(dimension).map(
      (i): RowStep => [normals + i * ROW, [state(i + 1), 1], [state(i + 1 - factors), -plan.decay[i % factors]]],
    ),
  ]);
  return {
    innovations: normals,
    run() {
      kernel.run.multiply(head, mixedCount, mixedCount, normals, 0, mixed);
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
    const innovations = normals + (plan.directions.length / dimension) * ROW;
    return {
      innovations,
      run: plan.cells
        ? compileCells(kernel, plan.directions, plan.cells, normals, innovations)
        : compilePartial(kernel, plan.directions, dimension, normals, innovations),
    };
  }
  const matrix = kernel.doubles(plan.matrix);
  const innovations = kernel.rows(dimension);
  return { innovations, run: () => kernel.run.multiply(matrix, dimension, dimension, normals, 0, innovations) };
}

/** The innovations that each of the first `count` normals makes on its own. */
export function columnsOf(
  plan: ConstructionPlan,
  dimension: number,
  count = normalsNeeded(plan, dimension),
): Float64Array[] {
  return withKernel((kernel) => {
    const rows = normalsNeeded(plan, dimension);
    const normals = kernel.rows(rows);
    const { innovations, run } = compileConstruction(kernel, plan, dimension, normals);
    return range(Math.min(count, rows)).map((j) => {
      if (j % LANES === 0) {
        kernel.clear(normals, rows);
        for (let lane = 0; lane < Math.min(LANES, rows - j); lane++) kernel.view(normals + (j + lane) * ROW)[lane] = 1;
        run();
      }
      const batch = kernel.view(innovations, dimension);
      return tabulate(dimension, (i) => batch[i * LANES + (j % LANES)]);
    });
  });
}
