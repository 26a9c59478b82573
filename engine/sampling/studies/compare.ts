// How a method's error falls with paths and with time, over independent repetitions.

import type { Precision } from '../../lanes/trace.ts';
import { mean, sum } from '../../numerics/arrays.ts';
import { student99 } from '../../numerics/distributions.ts';
import { fitLine } from '../../numerics/fitting.ts';
import { correctionOf } from '../correction.ts';
import type { Runtime } from '../executor.ts';
import type { Subject } from '../integrand.ts';
import { growReplicates } from '../levels.ts';
import { BASE_METHOD, type Method, methodName, parseMethod } from '../method.ts';
import { normalsNeeded } from '../paths/plan.ts';
import { forgetDirections } from '../paths/principal.ts';
import { dimensionOf } from '../paths/process.ts';
import { makePlan } from '../planning.ts';
import { passesOf } from '../reductions/reductions.ts';
import { sampleOutputs } from '../samples.ts';
import { SEQUENCES } from '../sequences/sequences.ts';
import { DEFAULTS, pointsFor } from '../settings.ts';
import { defaultMethod, simulate } from '../simulate.ts';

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
    /** Plain Monte Carlo's variance over this method's, at the largest count. */
    varianceReduction: number | null;
    /** The errors of the first few repetitions, in price points. */
    runningErrors: number[][];
  }[];
  /** For one repetition on one thread, set-up included. */
  seconds: number[];
  /** The last of those, by stage. */
  stageSeconds: { setUp: number; normals: number; paths: number; cashFlows: number };
  /** Read from the fitted lines, for the default number of replicates. */
  pathsToTolerance: number | null;
  secondsToTolerance: number | null;
}

export const REFERENCE_MULTIPLE = 32;
const RUNNING_SHOWN = 3;
/** In price points. Smaller errors are rounding, and have no rate. */
const ROUNDING = 1e-11;

export async function referenceFor(
  { subject, pathCounts, seed, precision }: Experiment,
  runtime: Runtime,
  progress: (share: number) => void,
): Promise<Reference> {
  const usual = defaultMethod(subject);
  const method = usual.reductions.length ? methodName(usual) : `${BASE_METHOD}+antithetic`;
  const paths = subject.exact ? 0 : REFERENCE_MULTIPLE * Math.max(4096, ...pathCounts);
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

export async function runTrial(
  experiment: Experiment,
  method: Method,
  reference: Reference,
  runtime: Runtime,
  progress: (share: number) => void,
  interim: (trial: Trial) => void,
): Promise<Trial> {
  const { subject, pathCounts, repetitions, seed, tolerance } = experiment;
  const sizes = pathCounts.map((paths) => pointsFor(paths, 1, method));
  forgetDirections();
  const [plan, planning] = timed(() => makePlan(subject, method, seed, experiment.precision));
  const [correction, fitting] = timed(() => correctionOf(subject, plan));
  const dimensions = normalsNeeded(plan.construction, dimensionOf(subject.integrand.process));
  const searches = sizes.map((points) => timed(() => SEQUENCES[plan.sequence.name].search?.(points, dimensions))[1]);
  const levels: { errors: number[][]; setUp: number; stages: number[] }[] = [];

  function summary(): Trial {
    const logPaths = pathCounts.slice(0, levels.length).map(Math.log);
    const paths = pathCounts[levels.length - 1];
    // A run's replicates each need this error for the run's interval to be within the tolerance.
    const needed = (tolerance * Math.sqrt(DEFAULTS.replicates)) / student99(DEFAULTS.replicates - 1);
    const fitted = reference.instruments.map(({ name, face, value, pathVariance }, i) => {
      const perPoint = face / 100;
      const rmse = levels.map(({ errors }) => Math.sqrt(mean(errors[i].map((error) => error ** 2))) / perPoint);
      const varies = rmse.every((each) => each > ROUNDING);
      const line = varies && levels.length > 1 ? fitLine(logPaths, rmse.map(Math.log)) : undefined;
      const instrument = {
        name,
        rmse,
        relativeRmse: rmse.map((each) => (value ? (each * perPoint) / Math.abs(value) : 0)),
        rate: line ? -line.slope : null,
        varianceReduction: varies ? pathVariance / paths / (rmse[rmse.length - 1] * perPoint) ** 2 : null,
        runningErrors: levels[0].errors[i]
          .slice(0, RUNNING_SHOWN)
          .map((_, r) => levels.map(({ errors }) => errors[i][r] / perPoint)),
      };
      const each =
        rmse[0] <= needed / 100
          ? 0
          : line && line.slope < -0.1
            ? Math.exp((Math.log(needed) - line.intercept) / line.slope)
            : Number.NaN;
      return { instrument, paths: DEFAULTS.replicates * Math.max(64 * passesOf(plan.reductions), each) };
    });
    const { setUp, stages } = levels[levels.length - 1];
    const enough = Math.max(...fitted.map((fit) => fit.paths));
    return {
      name: methodName(method),
      instruments: fitted.map((fit) => fit.instrument),
      seconds: levels.map((level) => level.setUp + sum(level.stages)),
      stageSeconds: { setUp, normals: stages[0], paths: stages[1], cashFlows: stages[2] },
      pathsToTolerance: Number.isFinite(enough) ? Math.round(enough) : null,
      secondsToTolerance: Number.isFinite(enough) ? setUp + (sum(stages) * enough) / paths : null,
    };
  }

  await growReplicates(runtime, plan, repetitions, (points) => progress(points / sizes[sizes.length - 1]))(
    sizes,
    ({ means, seconds }) => {
      const values = means.map((row) => correction?.(row) ?? row);
      levels.push({
        errors: reference.instruments.map(({ value }, i) => values.map((row) => row[i] - value)),
        setUp: planning + fitting + searches[levels.length],
        stages: [...seconds].map((total) => total / repetitions),
      });
      interim(summary());
    },
  );
  return summary();
}
