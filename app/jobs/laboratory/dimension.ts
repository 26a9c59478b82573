import { InputError } from '../../../engine/errors.ts';
import { isPowerOfTwo } from '../../../engine/numerics/arrays.ts';
import { partName } from '../../../engine/sampling/method.ts';
import { type LambdaScan, scanLambda } from '../../../engine/sampling/paths/fitted.ts';
import { withPilot } from '../../../engine/sampling/pilot.ts';
import { DEFAULTS } from '../../../engine/sampling/settings.ts';
import { type EffectiveDimension, effectiveDimensions } from '../../../engine/sampling/studies/dimension.ts';
import { settingsShape } from '../../deal/schema.ts';
import { between, record } from '../../issues.ts';
import { chart, chartSets, table } from '../../report/model.ts';
import type { Job, Warned } from '../job.ts';
import { openSubject } from '../open-deal.ts';
import { SEED_FLAG } from '../simulation.ts';
import { CONSTRUCTION_FLAGS, type ConstructionRequest, constructionOf, constructionShape } from './explain.ts';

export interface DimensionRequest extends ConstructionRequest {
  /** Pairs of paths. Each is evaluated again for every coordinate. */
  paths?: number;
  seed?: number;
}

export interface DimensionResult extends Warned {
  construction: string;
  instruments: EffectiveDimension[];
  /** The weighted bridge at several values of λ, a step. */
  lambda: LambdaScan;
  paths: number;
  seed: number;
}

const USUAL_PAIRS = 1024;
const CHARTED = 32;

export const dimension: Job<DimensionRequest, DimensionResult> = {
  title: 'Effective dimension',
  summary: "how a payoff's variance is spread over the coordinates (ANOVA)",
  argument: 'subject',
  simulates: true,
  takesCurve: true,
  flags: [
    ...CONSTRUCTION_FLAGS,
    { usage: '--paths <n>', kind: 'number', help: `pairs of paths, a power of two (default ${USUAL_PAIRS})` },
    SEED_FLAG,
  ],
  examples: ['dimension mbs-nonlinear --construction weighted-bridge', 'dimension deal.json --construction bridge'],
  schema: record({ ...constructionShape, paths: between(32, 2 ** 20, true).optional(), seed: settingsShape.seed }),

  async run(request, context) {
    const part = constructionOf(request);
    const { subject, warnings } = openSubject(request);
    const { paths = USUAL_PAIRS, seed = DEFAULTS.seed } = request;
    if (!isPowerOfTwo(paths))
      throw new InputError(`paths: ${paths} is not a power of two. Use ${2 ** Math.round(Math.log2(paths))}.`);
    const instruments = await effectiveDimensions(subject, part, { seed, points: paths }, context, (share) =>
      context.progress(0.95 * share, 'Analysis of variance'),
    );
    const lambda = withPilot(subject, seed, (pilot) => scanLambda(subject.integrand.process, pilot()));
    return { construction: partName(part), instruments, lambda, paths, seed, warnings };
  },

  sections({ construction, instruments, lambda }, _, focus) {
    const leading = (name: string, values: number[]) => ({
      name,
      x: values.slice(0, CHARTED).map((_, s) => s + 1),
      y: values.slice(0, CHARTED).map((share) => 100 * share),
    });
    return [
      table(
        `Effective dimension under ${construction}`,
        instruments,
        [
          ['Instrument', undefined, (each) => each.name],
          ['Truncation, 95%', 0, (each) => each.truncation95],
          ['Truncation, 99%', 0, (each) => each.truncation99],
          ['First-order share', 3, (each) => each.firstOrderShare],
          ['Mean dimension', 2, (each) => each.meanDimension],
          ['Order α', 3, (each) => each.order?.alpha],
          ['Order r', 2, (each) => each.order?.rate],
        ],
        {
          note: 'The truncation dimension is the fewest leading coordinates that explain that share of the variance. After s coordinates, about α × s^(−r) of it is left.',
        },
      ),
      ...chartSets(instruments, focus).flatMap((set) => [
        chart(
          'Variance left unexplained',
          'marked',
          { label: 'Leading coordinates', log: true },
          { label: 'Share of variance (%)', log: true },
          set.map((each) => leading(each.name, each.unexplained)),
        ),
        chart(
          'Dimension distribution',
          set.length > 1 ? 'line' : 'bar',
          'Last coordinate involved',
          'Share of variance (%)',
          set.map((each) => leading(each.name, each.distribution)),
        ),
      ]),
      table(
        'Choosing λ for the weighted bridge',
        lambda.trials,
        [
          ['λ (a step)', 4, (trial) => trial.lambda],
          ['Order α', 3, (trial) => trial.alpha],
          ['Order r', 2, (trial) => trial.rate],
          ['Mean share left', 4, (trial) => trial.meanUnexplained],
        ],
        {
          note: `λ = ${lambda.best} leaves the least variance after the first coordinates. The method sobol:weighted-bridge@lambda=auto makes this choice itself.`,
        },
      ),
      table(
        'Variance left unexplained',
        instruments.flatMap(({ name, unexplained }) => unexplained.map((share, s) => ({ name, share, s }))),
        [
          ['Instrument', undefined, (each) => each.name],
          ['Coordinates', 0, (each) => each.s + 1],
          ['Share left', 6, (each) => each.share],
        ],
        { only: ['csv'] },
      ),
    ];
  },
};
