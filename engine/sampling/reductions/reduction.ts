import type { CompileIntegrand, Inputs, Integrand, Rows, Subject } from '../integrand.ts';
import type { MethodPart } from '../options.ts';
import type { ConstructionContext } from '../paths/constructions.ts';
import type { Plan, ReductionData } from '../plan.ts';

export interface Stage extends Inputs {
  plan: Plan;
  integrand: Integrand;
  dimension: number;
  compile: CompileIntegrand;
}

export interface Hooks {
  /** Once for a batch of points, when their innovations are made. */
  drawn?(replicate: number, start: number): void;
  /** Around each evaluation. They may change the innovations and weights, and then the values. */
  before?(): void;
  after?(): void;
  /** Further rows to average over the paths. */
  controls?: Rows;
  /** What to take from the integrand's totals. */
  takeTotals?(): Float64Array;
}

/** From a replicate's means, of the outputs and then the controls, to better estimates of the outputs. */
export type Correction = (means: Float64Array) => Float64Array;

export interface Reduction extends MethodPart {
  /** Each point is evaluated again with its innovations negated. */
  mirrored?: boolean;
  /** It takes a control variate from the values, and leaves the paths as they are. */
  subtracts?: boolean;
  /** Why it cannot serve this subject, if it cannot. */
  objection?(subject: Subject): string | undefined;
  fit?(context: ConstructionContext & { subject: Subject }): ReductionData;
  compile?(stage: Stage, data: ReductionData): Hooks;
  /** It is applied to the means, so a run may put off its cost until it proves to be needed. */
  correction?(subject: Subject, data: ReductionData, pairDifferences: Float64Array[]): Correction;
}
