import * as z from 'zod';
import { InputError } from '../../../engine/errors.ts';
import { LIMITS } from '../../../engine/limits.ts';
import type { BumpRun } from '../../../engine/mortgage/analytics/bumps.ts';
import { dealCost, type Holding } from '../../../engine/mortgage/analytics/deal-plan.ts';
import { pathDistributions } from '../../../engine/mortgage/analytics/distribution.ts';
import { solveQuote } from '../../../engine/mortgage/analytics/figures.ts';
import type { PriceRun } from '../../../engine/mortgage/analytics/prices.ts';
import { SHIFTS_BP } from '../../../engine/mortgage/analytics/scenarios.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { affordablePaths, DEFAULTS, type Settings } from '../../../engine/sampling/settings.ts';
import { type Deal, pricesSchema, settingsShape } from '../../deal/schema.ts';
import { record } from '../../issues.ts';
import type { Job } from '../job.ts';
import { dealField } from '../open-deal.ts';
import { projectedSpeeds } from '../prepayment/projected.ts';
import { type ByName, instrumentNamed, OAS_FLAG, PRICE_FLAG, quotesOf, ratesSchema } from '../quotes.ts';
import { pathsLabel, runOf, settingsOf, simulationFlags, stopwatch } from '../simulation.ts';
import { instrumentRisk, type RiskInputs, type RiskResult } from './risk-figures.ts';
import { riskSections } from './risk-sections.ts';
import { priceWarnings, runsOf, stopsOnSpreads } from './runs.ts';
export interface PricedRequest extends Settings {
  deal: Deal;
  prices?: Deal['prices'];
}

export interface RiskRequest extends PricedRequest {
  /** Basis points, in place of prices. */
  oas?: ByName;
  /** The classes to value, and those that get rate shifts and distributions. Each is all of them by default. */
  classes?: string[];
  shifts?: string[];
  distributions?: string[];
  /** By default it is given if the volatility has a term structure. */
  vegaByExpiry?: boolean;
}

export const pricedShape = { deal: dealField, prices: pricesSchema.optional(), ...settingsShape };
const namesSchema = z
  .array(z.string())
  .max(4 * LIMITS.classes)
  .optional();

/** For a large deal the path limit falls, to keep a report to seconds. */
const MOST_PATHS = 2 ** 21;
const FEWEST_PATHS = 2 ** 13;
const WORK_ALLOWED = 8e10;

/** Someone who is watching gets every figure roughly first, unless the run is as short. It plays no part in the result. */
function firstLook({ replicates, paths = Number.POSITIVE_INFINITY }: Settings): Settings | undefined {
  const few = 32 * (replicates ?? DEFAULTS.replicates);
  return few < paths ? { paths: few, precision: 'single', replicates } : undefined;
}

export const risk: Job<RiskRequest, RiskResult> = {
  title: 'Valuation and risk',
  summary: 'OAS, durations, convexity, rate shifts and distributions',
  argument: 'deal',
  simulates: true,
  takesCurve: true,
  flags: [
    PRICE_FLAG,
    OAS_FLAG,
    { usage: '--classes <names>', kind: 'words', help: 'value only these, and only the groups that they need' },
    { usage: '--shifts <names>', kind: 'words', help: 'give rate shifts only for these classes, or for none with ""' },
    { usage: '--distributions <names>', kind: 'words', help: 'the same, for distributions over paths' },
    { usage: '--vega-by-expiry', kind: 'switch', help: 'give that for a constant volatility too' },
    ...simulationFlags(`${MOST_PATHS}, or fewer for a large deal`),
  ],
  examples: ['risk deal.json --price A=101-16+ --oas Z=85', 'risk deal.json --curve treasury.csv --pdf risk.pdf'],
  schema: record({
    ...pricedShape,
    oas: ratesSchema,
    classes: namesSchema,
    shifts: namesSchema,
    distributions: namesSchema,
    vegaByExpiry: z.boolean().optional(),
  }),

  async run(request, context) {
    const elapsed = stopwatch();
    const runs = runsOf(request.deal, context, stopsOnSpreads(request));
    const { structure, market } = runs;
    const quotes = quotesOf(structure, request);
    const chosen = (field: 'classes' | 'shifts' | 'distributions', usual: number[]): number[] => {
      const places = request[field]?.map((name) => instrumentNamed(structure, name, field));
      return usual.filter((instrument) => places?.includes(instrument) ?? true);
    };
    const held = chosen('classes', range(quotes.length));
    if (!held.length) throw new InputError('classes: is empty. Name a class, or leave it out.');
    const [shifted, distributed] = [chosen('shifts', held), chosen('distributions', held)];
    const settings = settingsOf(
      request,
      affordablePaths(dealCost(structure.waterfall, 1, held), WORK_ALLOWED, FEWEST_PATHS, MOST_PATHS),
    );
    const expiries = (request.vegaByExpiry ?? market.rateModel.volatilityTerm) ? held : [];
    const sets = { rates: held, shifts: shifted, models: held, expiries };

    function resultOf(run: PriceRun, bumps: BumpRun[], paths: RiskInputs['paths'][] = [], lives = paths): RiskResult {
      const lines = run.sampled.map((sampled, h) =>
        instrumentRisk({
          sampled,
          quote: quotes[sampled.instrument],
          forward: runs.forward()[sampled.instrument],
          times: structure.times,
          rateModel: market.rateModel,
          bumped: bumps.flatMap(({ bumped }) => bumped.get(sampled.instrument) ?? []),
          paths: paths[distributed.indexOf(sampled.instrument)],
          life: lives[h]?.life.mean,
        }),
      );
      return {
        instruments: lines.map(([line]) => line),
        shiftsBp: SHIFTS_BP,
        projected: projectedSpeeds(
          request.deal,
          lines.map(([{ name }]) => name),
        ),
        sensitivityPaths: bumps[0]?.paths,
        ...runOf(run.simulation, elapsed()),
        warnings: [
          ...runs.warnings,
          ...lines.flatMap(([, warning]) => warning ?? []),
          ...bumps.flatMap(({ warnings }) => warnings),
        ],
      };
    }

    let rough: BumpRun[] = [];
    const look = firstLook(settings);
    if (look && context.interim && !runs.has(held, settings)) {
      const glance = await runs.prices(held, look);
      context.interim(resultOf(glance, []), true);
      rough = await runs.bumps(sets, look, (share) => context.progress(0.05 * share, 'First look'));
      context.interim(resultOf(glance, rough));
    }
    // With no look there are no sensitivities to show yet, so the last whole figures should stay up.
    const isSketch = !look;
    const run = await runs.prices(
      held,
      settings,
      (share, paths) => context.progress(0.05 + 0.55 * share, `Prices: ${pathsLabel(paths)}`),
      context.interim && ((soFar) => context.interim?.(resultOf(soFar, rough), isSketch)),
    );
    const bumps = await runs.bumps(sets, { ...settings, precision: run.simulation.precision }, (share) =>
      context.progress(0.6 + 0.38 * share, 'Sensitivities'),
    );
    const holdings = distributed.map((instrument) => {
      const solved = solveQuote(run.sampled[held.indexOf(instrument)], quotes[instrument]);
      return { instrument, oas: typeof solved === 'string' ? 0 : solved.oas[solved.oas.length - 1] };
    });
    const overPaths = async (some: Holding[]): Promise<RiskInputs['paths'][]> =>
      some.length
        ? runs.keep([some, settings], () =>
            pathDistributions({ structure, market, holdings: some }, run.simulation, context),
          )
        : [];
    const paths = await overPaths(holdings);
    // A life does not depend on the spread, so this run too outlasts a new quote.
    const lives =
      holdings.length === held.length ? paths : await overPaths(held.map((instrument) => ({ instrument, oas: 0 })));
    const result = resultOf(run, bumps, paths, lives);
    return { ...result, warnings: [...result.warnings, ...priceWarnings(run, settings)] };
  },

  sections: (result, _, focus) => riskSections(result, focus),
};
