import type { State } from '../lanes/memory.ts';
import type { Lanes } from '../lanes/trace.ts';
import type { Process } from '../sampling/paths/process.ts';

export interface Problem {
  label: string;
  process: Process;
  exact?(): number;
  /** By step from 0, numbers that the payoff reads. */
  tables: Float64Array[];
  /** A formula for one step, given the process after it. It gives the payoff so far. */
  step(x: Lanes, tables: Lanes[], state: (start?: number) => State): Lanes;
}
