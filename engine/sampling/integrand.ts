import type { Kernel } from '../lanes/kernel.ts';
import type { Pool } from '../mortgage/collateral/pool.ts';
import type { Process } from './paths/process.ts';

/** What is averaged over paths, as plain data. Each kind adds its own fields. */
export interface IntegrandPlan {
  kind: string;
  process: Process;
  /** Figures for each path. */
  outputs: number;
  /** Further figures that are only summed over paths. */
  totals: number;
  /** Row operations a path, roughly. It sizes the blocks. */
  cost: number;
}

/** The rows that an integrand reads. */
export interface Inputs {
  kernel: Kernel;
  innovations: number;
  /** Each path's weight in the totals. */
  weights: number;
}

export interface Integrand {
  /** The address of a row for each output. */
  values: number;
  /** The address of the totals, which grow with each batch. */
  totals?: number;
  /** The two stages of a batch, timed apart. */
  paths(): void;
  payoffs(): void;
  /** A deal's, for control variates to follow. */
  pool?: Pool;
}

/** An integrand whose first outputs are present values. */
export interface Subject {
  integrand: IntegrandPlan;
  /** A price is 100 × (value − accrued) / face. */
  instruments: { name: string; face: number; accrued: number }[];
  /** The instrument that stands for the rest when a method can fit only one. */
  lead: number;
  exact?: number[];
  /** For a payoff that is zero on most paths, where a short run could see no variance at all. */
  fewestPaths?: number;
}
