import { RATE_MODELS } from '../../../engine/market/rates/models.ts';
import { EXPORTED_RATES, type RatePath, ratePaths } from '../../../engine/market/rates/rate-paths.ts';
import { wholeDeal } from '../../../engine/mortgage/analytics/subject.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { BASE_METHOD, methodName, parseMethod } from '../../../engine/sampling/method.ts';
import { makePlan } from '../../../engine/sampling/planning.ts';
import { DEFAULTS } from '../../../engine/sampling/settings.ts';
import { type Deal, settingsShape } from '../../deal/schema.ts';
import { between, record } from '../../issues.ts';
import { chart, table } from '../../report/model.ts';
import type { Job, Warned } from '../job.ts';
import { dealField, openDeal } from '../open-deal.ts';
import { METHOD_FLAG, SEED_FLAG, settingsOf } from '../simulation.ts';

export interface ScenariosRequest {
  deal: Deal;
  paths?: number;
  method?: string;
  seed?: number;
}

export interface ScenariosResult extends Warned {
  /** Each list runs by month from 0. */
  scenarios: { oneMonthRatePct: number[]; tenYearRatePct: number[]; discountFactor: RatePath['discount'] }[];
  paths: number;
  method: string;
  seed: number;
}

const USUAL_PATHS = 128;
const PATHS_CHARTED = 20;

export const scenarios: Job<ScenariosRequest, ScenariosResult> = {
  title: 'Rate scenarios',
  summary: 'export equally likely paths of rates, for asset-liability work',
  argument: 'deal',
  takesCurve: true,
  flags: [
    {
      usage: '--paths <n>',
      kind: 'number',
      help: `how many (default ${USUAL_PATHS}); a power of two is the most evenly spread`,
    },
    METHOD_FLAG,
    SEED_FLAG,
  ],
  examples: ['scenarios deal.json --paths 256 --csv scenarios.csv'],
  schema: record({
    deal: dealField,
    paths: between(1, 2048, true).optional(),
    method: settingsShape.method,
    seed: settingsShape.seed,
  }),

  async run(request) {
    const { structure, market, warnings } = openDeal(request.deal);
    const { method: typed = BASE_METHOD, seed = DEFAULTS.seed } = settingsOf(request, 0);
    const { reductions, ...parts } = parseMethod(typed);
    if (reductions.length)
      warnings.push('Variance reductions were left out, so that the scenarios are equally likely.');
    const method = { ...parts, reductions: [] };
    const { sequence, construction } = makePlan(wholeDeal(structure, market), method, seed);
    const paths = request.paths ?? USUAL_PATHS;
    const inPct = (decimals: number[]): number[] => decimals.map((rate) => 100 * rate);
    const rates = RATE_MODELS[market.rateModel.type].plan(
      market.rateModel,
      market.curve,
      structure.times.length,
      EXPORTED_RATES,
    );
    const drawn = ratePaths(rates, market.curve, sequence, construction, paths);
    return {
      scenarios: drawn.map((path) => ({
        oneMonthRatePct: inPct(path.index),
        tenYearRatePct: inPct(path.tenYear),
        discountFactor: path.discount,
      })),
      paths,
      method: methodName(method),
      seed,
      warnings,
    };
  },

  sections({ scenarios: all }) {
    const months = range(all[0].discountFactor.length);
    const listing = (steps: number[], only: ('csv' | 'terminal' | 'pdf')[], note?: string) =>
      table(
        'Rate scenarios',
        all.flatMap((path, p) => steps.map((k) => ({ path, p, k }))),
        [
          ['Scenario', 0, ({ p }) => p + 1],
          ['Month', 0, ({ k }) => k],
          ['One-month rate (%)', 4, ({ path, k }) => path.oneMonthRatePct[k]],
          ['Ten-year zero rate (%)', 4, ({ path, k }) => path.tenYearRatePct[k]],
          ['Discount factor', 6, ({ path, k }) => path.discountFactor[k]],
        ],
        { only, note },
      );
    const series = all.slice(0, PATHS_CHARTED).map((path, p) => ({
      name: `Scenario ${p + 1}`,
      x: months.map((k) => k / 12),
      y: path.tenYearRatePct,
      unlisted: true,
    }));
    return [
      chart(`The first ${series.length} scenarios`, 'line', 'Years from settlement', 'Ten-year zero rate (%)', series),
      listing(months, ['csv']),
      listing(
        months.filter((k) => [12, 60, 120].includes(k) || k === months.length - 1),
        ['terminal', 'pdf'],
        'The CSV has every month.',
      ),
    ];
  },
};
