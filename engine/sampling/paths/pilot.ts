import type { ConstructionPlan } from './plan.ts';

/** What a method may learn about the integrand before a run. Nothing drawn here enters the estimate. */
export interface Pilot {
  names: string[];
  /** The instrument to fit when a method can fit only one and the user names none. */
  lead: number;
  /** Each instrument's value, for each vector of innovations. */
  evaluate(innovations: Iterable<Float64Array>): Float64Array[];
  /** Quasi-random standard normal vectors. */
  normals(count: number, dimension: number): Float64Array[];
  /** The share of variance left after 1, 2, ..., `cuts` normals, averaged over the instruments. */
  unexplained(construction: ConstructionPlan, cuts: number): number[];
}
