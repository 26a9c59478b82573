import type { Precision } from '../lanes/trace.ts';
import type { IntegrandPlan } from './integrand.ts';
import type { ConstructionPlan } from './paths/plan.ts';
import type { SequencePlan } from './sequences/sequences.ts';

/** What a reduction learnt before the run. A `shift` tells later parts where the innovations' mean has moved. */
export type ReductionData = Record<string, Float64Array>;

/** Everything that a block needs, as plain data. */
export interface Plan {
  integrand: IntegrandPlan;
  precision: Precision;
  sequence: SequencePlan;
  construction: ConstructionPlan;
  /** In the order of the table of reductions, however they were typed. */
  reductions: { name: string; data: ReductionData }[];
  /** For the blocks of `part`: the anchors' weights (anchors.ts) for each of the equal runs into which the outputs fall. */
  anchored?: Float64Array[];
}

/** A range of one replicate's points. Its result is a pure function of the plan and these fields. */
export interface Block {
  /** `sums` of the averaged rows and then the totals; `samples` of the outputs, by path; the sums for `anova`; or every replicate of a `part`. */
  task: 'sums' | 'samples' | 'anova' | 'part';
  replicate: number;
  /** A multiple of LANES. */
  start: number;
  count: number;
  /** In the whole replicate, or so far if its sequence can be extended. */
  points: number;
  cuts?: number;
  /** For a part: which, and the number of replicates. */
  part?: number;
  replicates?: number;
}
