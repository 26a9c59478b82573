import type { Kernel } from '../lanes/kernel.ts';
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
  /** For a subject's coarse model: it reads only the innovations' coordinates along these, which are stored by rows. */
  directions?: Float64Array;
}

/** The rows that an integrand reads. */
export interface Inputs {
  kernel: Kernel;
  innovations: number;
  /** Each path's weight in the totals. */
  weights: number;
  /** Its sums for control variates are wanted. */
  controlled?: boolean;
}

export interface Integrand {
  /** The address of a row for each output. */
  values: number;
  /** The totals over the batches since it was last called. */
  takeTotals?(): Float64Array;
  /** The two stages of a batch, timed apart. */
  paths(): void;
  payoffs(): void;
  /** For an integrand in parts that take turns in the same rows: which of them the next batches run. */
  select?(part: number): void;
  /** Sums along each path whose means are known, if they were asked for. */
  followed?: Rows;
}

export interface Rows {
  address: number;
  rows: number;
}

export type CompileIntegrand = (inputs: Inputs, plan: never) => Integrand;

/** An integrand whose first outputs are present values. */
export interface Subject {
  integrand: IntegrandPlan;
  compile: CompileIntegrand;
  /** The means of the sums that it follows, and then of their products with the innovations' coordinate along each direction. */
  followedMeans?(directions: Float64Array[]): Float64Array[];
  /** The cost of its coarse model as a share of its own, if it has one. */
  coarseShare?: number;
  /** A price is 100 × (value − accrued) / face. */
  instruments: { name: string; face: number; accrued: number }[];
  /** The instrument that stands for the rest when a method can fit only one. */
  lead: number;
  exact?: number[];
  /** In price points: the most that singles could be out by, if that is known. */
  rounding?: number;
  /** For a payoff that is zero on most paths, where a short run could see no variance at all. */
  fewestPaths?: number;
}
