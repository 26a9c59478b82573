import * as z from 'zod';
import { InputError } from '../../../engine/errors.ts';
import type { Precision } from '../../../engine/lanes/trace.ts';
import { LIMITS } from '../../../engine/limits.ts';
import { followsRates } from '../../../engine/mortgage/collateral/prepayment/models.ts';
import { isPowerOfTwo, range } from '../../../engine/numerics/arrays.ts';
import { BASE_METHOD, type Method, methodName, parseTrialMethod } from '../../../engine/sampling/method.ts';
import { passesOf, REDUCTIONS } from '../../../engine/sampling/reductions/reductions.ts';
import { SEQUENCES } from '../../../engine/sampling/sequences/sequences.ts';
import { DEFAULTS } from '../../../engine/sampling/settings.ts';
import { REFERENCE_MULTIPLE, referenceFor, runTrial, type Trial } from '../../../engine/sampling/studies/compare.ts';
import { settingsShape } from '../../deal/schema.ts';
import { between, oneOf, record } from '../../issues.ts';
import { money } from '../../report/format.ts';
import { dealSections } from '../../report/inputs.ts';
import type { Job } from '../job.ts';
import { openSubject, type SubjectRequest, subjectShape } from '../open-deal.ts';
import { PRECISION_FLAG, SEED_FLAG } from '../simulation.ts';
import { type CompareResult, compareSections } from './compare-sections.ts';
import { PRESETS } from './presets.ts';
import { verdictOn } from './verdict.ts';

export interface CompareRequest extends SubjectRequest {
  methods?: string[];
  preset?: string;
  /** The largest count; or the smallest and largest, with every doubling between; or three or more counts of any size. */
  paths?: number[];
  repetitions?: number;
  tolerance?: number;
  seed?: number;
  /** By default singles for a deal, and doubles for a built-in problem, whose errors can be far smaller. */
  precision?: Precision;
}

export const COMPARE_DEFAULTS = { paths: [256, 16_384], repetitions: 50 };
export const MOST_METHODS = 30;

/** From plain Monte Carlo up to the method that a valuation would choose. */
export function usualMethods({ deal }: SubjectRequest): string[] {
  const responds = deal?.prepayment && followsRates(deal.prepayment);
  return ['random:forward', 'sobol:bridge', BASE_METHOD, ...(responds ? [`${BASE_METHOD}+incentive`] : [])];
}

function pathCountsOf(given: number[]): number[] {
  if (given.length > 2) return [...new Set(given)].sort((a, b) => a - b);
  const wrong = given.find((paths) => !isPowerOfTwo(paths));
  if (wrong)
    throw new InputError(
      `paths: ${wrong} is not a power of two. Use ${2 ** Math.floor(Math.log2(wrong))} or ${2 ** Math.ceil(Math.log2(wrong))}, or list three or more counts.`,
    );
  const [low, high] = [Math.min(...given, given.length > 1 ? given[0] : COMPARE_DEFAULTS.paths[0]), Math.max(...given)];
  return range(Math.log2(high / low) + 1).map((i) => low * 2 ** i);
}

function checkCounts(pathCounts: number[], method: Method): void {
  const { name } = method.sequence;
  const { powersOfTwo, maxPoints = LIMITS.paths } = SEQUENCES[name];
  const passes = passesOf(method.reductions);
  for (const paths of pathCounts) {
    if (paths % passes) throw new InputError(`paths: ${paths} cannot be made of antithetic pairs. Use even counts.`);
    if (powersOfTwo && !isPowerOfTwo(paths))
      throw new InputError(
        `paths: ${name} needs powers of two, which ${paths} is not. Change it, or leave ${name} out.`,
      );
    if (paths > maxPoints * passes)
      throw new InputError(
        `paths: ${name} has at most ${money(maxPoints)} points in a repetition. Use ${maxPoints * passes} paths or fewer, or leave ${name} out.`,
      );
  }
}

function subjectOf({ deal, problem, preset }: CompareRequest): SubjectRequest {
  return deal || problem || !preset ? { deal, problem } : PRESETS[preset];
}

export const compare: Job<CompareRequest, CompareResult> = {
  title: 'Method comparison',
  summary: 'measure how fast each sampling method converges',
  argument: 'subject',
  argumentIsOptional: true,
  simulates: true,
  takesCurve: true,
  flags: [
    { usage: '--methods <list>', kind: 'words', help: 'methods, separated by commas; see "tranchet methods"' },
    { usage: '--preset <name>', kind: 'text', help: `a paper's experiment: ${Object.keys(PRESETS).join(', ')}` },
    {
      usage: '--paths <counts>',
      kind: 'numbers',
      help: 'the largest or the smallest and largest, as powers of two; or any three or more (default 256,16384)',
    },
    { usage: '--repetitions <n>', kind: 'number', help: 'independent runs of each method (default 50)' },
    { usage: '--replicates <n>', kind: 'number', field: 'repetitions', help: 'the same as --repetitions' },
    { usage: '--tolerance <points>', kind: 'number', help: 'the half-width that methods are timed to (default 1/256)' },
    SEED_FLAG,
    { ...PRECISION_FLAG, help: 'single or double (default: single for a deal, and double for a problem)' },
  ],
  examples: [
    'compare deal.json --methods random:forward,sobol:bridge,sobol:weighted-partial-pca',
    'compare --preset morokoff --pdf morokoff.pdf',
  ],
  schema: record({
    ...subjectShape,
    methods: z.array(z.string().max(4000)).min(1).max(MOST_METHODS).optional(),
    preset: oneOf(Object.keys(PRESETS)).optional(),
    paths: z
      .array(between(2, LIMITS.paths / REFERENCE_MULTIPLE, true))
      .min(1)
      .optional(),
    repetitions: settingsShape.replicates,
    tolerance: settingsShape.tolerance,
    seed: settingsShape.seed,
    precision: settingsShape.precision,
  }),

  async run(request, context) {
    const preset = {
      ...COMPARE_DEFAULTS,
      methods: usualMethods(request),
      ...(request.preset ? PRESETS[request.preset] : {}),
    };
    const names = (request.methods ?? preset.methods).map((text) => methodName(parseTrialMethod(text)));
    const methods = [...new Set(names)].map(parseTrialMethod);
    const { subject, warnings } = openSubject(subjectOf(request));
    const { repetitions = preset.repetitions, seed = DEFAULTS.seed, tolerance = DEFAULTS.tolerance } = request;
    const pathCounts = pathCountsOf(request.paths ?? preset.paths);
    for (const method of methods) {
      checkCounts(pathCounts, method);
      const reason = method.reductions.map(({ name }) => REDUCTIONS[name].objection?.(subject)).find(Boolean);
      if (reason) throw new InputError(`method: ${reason}`);
    }
    const precision = request.precision ?? (subjectOf(request).deal ? 'single' : 'double');
    const experiment = { subject, pathCounts, repetitions, seed, tolerance, precision };
    const step = (m: number, label: string) => (share: number) =>
      context.progress((m + share) / (methods.length + 1), label);
    const reference = await referenceFor(experiment, context, step(0, 'Reference values'));
    const trials: Trial[] = [];
    const resultOf = (all: Trial[]): CompareResult => ({
      pathCounts,
      repetitions,
      seed,
      tolerance,
      reference,
      methods: all,
      best: null,
      verdict: null,
      warnings,
    });
    for (const [m, method] of methods.entries()) {
      trials.push(
        await runTrial(experiment, method, reference, context, step(m + 1, methodName(method)), (trial) =>
          context.interim?.(resultOf([...trials, trial])),
        ),
      );
    }
    return { ...resultOf(trials), ...verdictOn(trials, pathCounts.length, tolerance) };
  },

  sections: (result, _, focus) => compareSections(result, focus),
  inputs(_, request) {
    const { deal } = subjectOf(request);
    return deal ? dealSections(deal) : [];
  },
};
