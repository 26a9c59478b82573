// What a run gives, and how its caller follows it.

import type { Precision } from '../lanes/trace.ts';
import type { Estimate } from '../numerics/estimate.ts';
import type { Subject } from './integrand.ts';

export interface Simulation {
  method: string;
  seed: number;
  replicates: number;
  paths: number;
  /** Those of the coarse model alone, if it was used. */
  coarsePaths?: number;
  tolerance: number;
  precision: Precision;
  /** In price points: how far singles were from doubles, if that is why doubles were used. */
  singlesOffBy?: number;
  /** Every price's half-width is within the tolerance. */
  converged: boolean;
  /** For each replicate, the means of the outputs and of the totals. */
  values: Float64Array[];
  totals: Float64Array[];
  /** The instruments' values at each doubling; the last is the result. */
  history: { paths: number; estimates: Estimate[] }[];
}

export interface Watcher {
  /** The share of the work done, which is a forecast when the run stops at a tolerance. */
  progress?(share: number, paths: number): void;
  /** The result so far. */
  interim?(simulation: Simulation): void;
  /** In place of the tolerance: the half-width that would do for each instrument, in currency. */
  limits?(simulation: Simulation): number[];
  /** Whether a run should stop here, though it is not done. */
  leave?(simulation: Simulation): boolean;
  /** Only the last doubling is wanted. */
  lastOnly?: boolean;
}

/** The widest interval, in price points. */
export function widest(subject: Subject, estimates: Estimate[]): number {
  return Math.max(...estimates.map(({ halfWidth }, i) => (100 * halfWidth) / subject.instruments[i].face));
}
