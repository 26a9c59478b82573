// How a method's error falls with paths and with time, over independent repetitions.

import type { Precision } from '../../lanes/trace.ts';
import { indexOfLeast, mean, sum } from '../../numerics/arrays.ts';
import { student99 } from '../../numerics/distributions.ts';
import { corrected, correctionOf } from '../correction.ts';
import type { Runtime } from '../executor.ts';
import type { Subject } from '../integrand.ts';
import { growReplicates } from '../levels.ts';
import { BASE_METHOD, fitsEach, fittedTo, isBiased, type Method, methodName, parseMethod } from '../method.ts';
import { normalsNeeded } from '../paths/plan.ts';
import { forgetDirections } from '../paths/principal.ts';
import { dimensionOf } from '../paths/process.ts';
import { makePlan } from '../planning.ts';
import { passesOf } from '../reductions/reductions.ts';
import { sampleOutputs } from '../samples.ts';
import { SEQUENCES } from '../sequences/sequences.ts';
import { DEFAULTS } from '../settings.ts';
import { defaultMethod, simulate } from '../simulate.ts';
import { type Bounded, type Convergence, convergenceOf, pathsToReach, ROUNDING } from './convergence.ts';

export interface Experiment {
  subject: Subject;
  pathCounts: number[];
  repetitions: number;
  seed: number;
  tolerance: number;
  precision: Precision;
}

export interface Reference {
  /** Zero when the values are exact. */
  paths: number;
  instruments: { name: string; face: number; value: number; standardError: number; pathVariance: number }[];
}

export interface Trial {
  name: string;
  instruments: {
    name: string;
    /** In price points, at each path count reached so far. */
    rmse: number[];
    relativeRmse: number[];
    /** The error falls as paths^(−rate). */
    rate: number | null;
    /** Of its 99% interval. */
    rateHalfWidth: number | null;
    /** Plain Monte Carlo's variance over this method's, at the largest count. */
    varianceReduction: number | null;
    /** The errors of the first few repetitions, in price points. */
    runningErrors: number[][];
  }[];
  /** For one repetition on one thread, set-up included. */
  seconds: number[];
  /** The last of those, by stage. */
  stageSeconds: { setUp: number; normals: number; paths: number; cashFlows: number };
  /** Read from the fitted lines, for the default number of replicates. A method that no valuation takes has none. */
  pathsToTolerance: number | null;
  secondsToTolerance: number | null;
  /** The ends of that time's 99% interval, from the errors of the lines alone. */
  secondsToToleranceRange: [low: number, high: number] | null;
  /** The instrument that needs the most paths, and so sets that time. */
  hardest: string | null;
}

/** What the repetitions gave at one path count. Errors are in price points, by instrument and then repetition. */
interface Measured {
  errors: number[][];
  setUp: number;
  stages: number[];
}

export const REFERENCE_MULTIPLE = 32;
const RUNNING_SHOWN = 3;
/** Monte Carlo's rate is known. Randomised quasi-random points do no worse in the end, and seldom beat 3/2. */
const RATES: Record<'random' | 'quasi', [number, number]> = { random: [0.5, 0.5], quasi: [0.5, 1.5] };

export async function referenceFor(
  { subject, pathCounts, seed, precision }: Experiment,
  runtime: Runtime,
  progress: (share: number) => void,
): Promise<Reference> {
  const usual = defaultMethod(subject);
  const method = usual.reductions.length ? methodName(usual) : `${BASE_METHOD}+antithetic`;
  const paths = subject.exact ? 0 : REFERENCE_MULTIPLE * 2 ** Math.ceil(Math.log2(Math.max(4096, ...pathCounts)));
  // Another seed keeps the reference independent of the repetitions.
  const run = paths
    ? await simulate(subject, { method, paths, seed: seed + 1, precision }, runtime, { progress })
    : undefined;
  const samples = await sampleOutputs(
    subject,
    parseMethod(BASE_METHOD),
    { seed: seed + 1, replicates: 1, points: 8192, precision },
    runtime,
  );
  const instruments = subject.instruments.map(({ name, face }, i) => {
    const { mean: value, standardError } = run?.history.at(-1)?.estimates[i] ?? {
      mean: subject.exact?.[i] as number,
      standardError: 0,
    };
    return {
      name,
      face,
      value,
      standardError,
      pathVariance: mean(samples[i][0].map((sample) => (sample - value) ** 2)),
    };
  });
  return { paths, instruments };
}

function timed<T>(work: () => T): [T, number] {
  const start = performance.now();
  return [work(), (performance.now() - start) / 1000];
}

/** The paths of a valuation that meets the tolerance for every instrument, if the lines allow a forecast. */
function pathsNeeded(
  method: Method,
  tolerance: number,
  fits: { name: string; first: number; line?: Convergence }[],
): (Bounded & { hardest?: string }) | undefined {
  // A run's replicates each need this error for the run's interval to be within the tolerance.
  const needed = (tolerance * Math.sqrt(DEFAULTS.replicates)) / student99(DEFAULTS.replicates - 1);
  const short = fits.filter(({ first }) => first > needed / 100);
  const lines = short.map(({ line }) => line);
  if (isBiased(method) || fitsEach(method) || !lines.every((line) => !!line)) return undefined;
  const forecasts = lines.map((line) =>
    pathsToReach(line, needed, RATES[method.sequence.name === 'random' ? 'random' : 'quasi']),
  );
  const [low, likely, high] = (['low', 'likely', 'high'] as const).map(
    (end) => DEFAULTS.replicates * Math.max(64 * passesOf(method.reductions), ...forecasts.map((each) => each[end])),
  );
  const hardest = short[indexOfLeast(forecasts.map((each) => -each.likely))]?.name;
  return Number.isFinite(high) ? { low, likely, high, hardest } : undefined;
}

function trialOf(
  { pathCounts, tolerance }: Experiment,
  method: Method,
  reference: Reference,
  levels: Measured[],
): Trial {
  const paths = pathCounts[levels.length - 1];
  const fits = reference.instruments.map(({ name, face, value, pathVariance }, i) => {
    const perPoint = face / 100;
    const errors = levels.map((level) => level.errors[i]);
    const rmse = errors.map((row) => Math.sqrt(mean(row.map((error) => error ** 2))));
    const [line, last] = [convergenceOf(pathCounts, errors), rmse[rmse.length - 1]];
    const instrument = {
      name,
      rmse,
      relativeRmse: rmse.map((each) => (value ? (each * perPoint) / Math.abs(value) : 0)),
      rate: line?.rate ?? null,
      rateHalfWidth: line?.rateHalfWidth ?? null,
      varianceReduction: last > ROUNDING ? pathVariance / paths / (last * perPoint) ** 2 : null,
      runningErrors: errors[0].slice(0, RUNNING_SHOWN).map((_, r) => errors.map((row) => row[r])),
    };
    return { instrument, name, first: rmse[0], line };
  });
  const { setUp, stages } = levels[levels.length - 1];
  const needed = pathsNeeded(method, tolerance, fits);
  const secondsFor = (count: number): number => setUp + (sum(stages) * count) / paths;
  return {
    name: methodName(method),
    instruments: fits.map((fit) => fit.instrument),
    seconds: levels.map((level) => level.setUp + sum(level.stages)),
    stageSeconds: { setUp, normals: stages[0], paths: stages[1], cashFlows: stages[2] },
    pathsToTolerance: needed ? Math.round(needed.likely) : null,
    secondsToTolerance: needed ? secondsFor(needed.likely) : null,
    secondsToToleranceRange: needed ? [secondsFor(needed.low), secondsFor(needed.high)] : null,
    hardest: needed?.hardest ?? null,
  };
}

async function measure(
  { subject, pathCounts, repetitions, seed, precision }: Experiment,
  method: Method,
  reference: Reference,
  runtime: Runtime,
  progress: (share: number) => void,
  interim?: (levels: Measured[]) => void,
): Promise<Measured[]> {
  const sizes = pathCounts.map((paths) => paths / passesOf(method.reductions));
  forgetDirections();
  const [plan, planning] = timed(() => makePlan(subject, method, seed, precision));
  const [correction, fitting] = timed(() => correctionOf(subject, plan, method));
  const dimensions = normalsNeeded(plan.construction, dimensionOf(subject.integrand.process));
  const searches = sizes.map((points) => timed(() => SEQUENCES[plan.sequence.name].search?.(points, dimensions))[1]);
  const levels: Measured[] = [];
  await growReplicates(runtime, plan, repetitions, (points) => progress(points / sizes[sizes.length - 1]))(
    sizes,
    ({ means, seconds }) => {
      const values = corrected(means, subject.integrand.outputs, correction);
      levels.push({
        errors: reference.instruments.map(({ value, face }, i) => values.map((row) => (100 * (row[i] - value)) / face)),
        setUp: planning + fitting + searches[levels.length],
        stages: [...seconds].map((total) => total / repetitions),
      });
      interim?.(levels);
    },
  );
  return levels;
}

/** Each instrument's errors from its own run, and the times of them all. */
function combined(runs: Measured[][]): Measured[] {
  return runs[0].map(({ stages }, n) => ({
    errors: runs.map((run, i) => run[n].errors[i]),
    setUp: sum(runs.map((run) => run[n].setUp)),
    stages: stages.map((_, stage) => sum(runs.map((run) => run[n].stages[stage]))),
  }));
}

export async function runTrial(
  experiment: Experiment,
  method: Method,
  reference: Reference,
  runtime: Runtime,
  progress: (share: number) => void,
  interim: (trial: Trial) => void,
): Promise<Trial> {
  const summary = (levels: Measured[]): Trial => trialOf(experiment, method, reference, levels);
  if (!fitsEach(method))
    return summary(
      await measure(experiment, method, reference, runtime, progress, (levels) => interim(summary(levels))),
    );
  const runs: Measured[][] = [];
  for (const [i, { name }] of reference.instruments.entries()) {
    const part = (share: number): void => progress((i + share) / reference.instruments.length);
    runs.push(await measure(experiment, fittedTo(method, name), reference, runtime, part));
  }
  const trial = summary(combined(runs));
  interim(trial);
  return trial;
}
