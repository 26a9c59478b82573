import { type Bumps, runBumps, SHIFTS_BP } from '../../../engine/mortgage/analytics/bumps.ts';
import { type Distribution, pathDistributions } from '../../../engine/mortgage/analytics/distribution.ts';
import {
  forwardFlows,
  holdingsAt,
  type Spread,
  solveSpreads,
  spreadSubject,
} from '../../../engine/mortgage/analytics/spreads.ts';
import { fullValue } from '../../../engine/mortgage/analytics/subject.ts';
import { affordablePaths, type Settings } from '../../../engine/sampling/settings.ts';
import { type Simulation, simulate } from '../../../engine/sampling/simulate.ts';
import { type Deal, pricesSchema, settingsShape } from '../../deal/schema.ts';
import { record } from '../../issues.ts';
import type { Job } from '../job.ts';
import { dealField, openDeal } from '../open-deal.ts';
import { PRICE_FLAG, quotesOf } from '../quotes.ts';
import { pathsLabel, runOf, runWarnings, settingsOf, simulationFlags, stopwatch } from '../simulation.ts';
import { priceOf } from './convergence.ts';
import { type InstrumentRisk, pathDistribution, type RiskResult, riskFigures } from './risk-figures.ts';
import { riskSections } from './risk-sections.ts';

export interface RiskRequest extends Settings {
  deal: Deal;
  prices?: Deal['prices'];
}

export const riskSchema = record({ deal: dealField, prices: pricesSchema.optional(), ...settingsShape });

/** The path limit gives OAS to a fraction of a basis point, and for a large deal falls to keep a report to seconds. */
const MOST_PATHS = 2 ** 18;
const FEWEST_PATHS = 2 ** 13;
const WORK_ALLOWED = 1e10;

/** Someone who is watching gets every figure roughly first. It plays no part in the result. */
const FIRST_LOOK: Settings = { paths: 512, precision: 'single' };

interface Solved {
  simulation: Simulation;
  spreads: (Spread | string)[];
}

interface Depth {
  bumps: Bumps;
  paths: { price: Distribution; life: Distribution }[];
}

export const risk: Job<RiskRequest, RiskResult> = {
  title: 'Valuation and risk',
  summary: 'OAS, durations, convexity, rate shifts and distributions',
  argument: 'deal',
  simulates: true,
  takesCurve: true,
  flags: [PRICE_FLAG, ...simulationFlags(`${MOST_PATHS}, or fewer for a large deal`)],
  examples: ['risk deal.json --price A=101-16+ --price Z=97.25', 'risk deal.json --curve treasury.csv --pdf risk.pdf'],
  schema: riskSchema,

  async run(request, context) {
    const elapsed = stopwatch();
    const { structure, market, warnings } = openDeal(request.deal);
    const quotes = quotesOf(structure, request);
    const subject = spreadSubject(structure, market, quotes);
    const settings = settingsOf(
      request,
      affordablePaths(subject.integrand.cost, WORK_ALLOWED, FEWEST_PATHS, MOST_PATHS),
    );
    const forward = forwardFlows(structure, market, quotes);

    const solved = (simulation: Simulation): Solved => ({
      simulation,
      spreads: solveSpreads(structure, subject, quotes, simulation, forward),
    });

    function resultOf({ simulation, spreads }: Solved, { bumps, paths }: Partial<Depth>): RiskResult {
      const instruments = subject.instruments.map((terms, i): InstrumentRisk => {
        const { price: modelPrice, halfWidth, convergence } = priceOf(subject, simulation, i);
        const [found, price, priced] = [spreads[i], quotes[i].price ?? modelPrice, quotes[i].price !== undefined];
        const spread = typeof found === 'string' ? undefined : found;
        const inputs = { face: terms.face, price, priced, spread, bumps, holding: i, life: paths?.[i].life };
        const distribution = paths &&
          spread && { price: pathDistribution(paths[i].price), averageLife: pathDistribution(paths[i].life) };
        const { name, face } = terms;
        return {
          name,
          face,
          price,
          priced,
          value: fullValue(terms, price),
          modelPrice,
          halfWidth,
          ...riskFigures(inputs, 'mean'),
          halfWidths: riskFigures(inputs, 'halfWidth'),
          distribution,
          convergence,
        };
      });
      const notes = [
        ...warnings,
        ...spreads.filter((spread) => typeof spread === 'string'),
        ...(bumps?.warnings ?? []),
      ];
      return {
        instruments,
        shiftsBp: SHIFTS_BP,
        sensitivityPaths: bumps?.paths,
        ...runOf(simulation, elapsed()),
        warnings: notes,
      };
    }

    async function deepen(
      { simulation, spreads }: Solved,
      chosen: Settings,
      progress: (share: number) => void,
    ): Promise<Depth> {
      const holdings = holdingsAt(quotes, spreads);
      const bumps = await runBumps(
        { structure, market, holdings, modelRisk: true },
        { ...chosen, precision: simulation.precision },
        context,
        progress,
      );
      return { bumps, paths: await pathDistributions({ structure, market, holdings }, simulation, context) };
    }

    let rough: Partial<Depth> = {};
    if (context.interim) {
      const glance = solved(await simulate(subject, FIRST_LOOK, context));
      context.interim(resultOf(glance, rough));
      rough = await deepen(glance, FIRST_LOOK, (share) => context.progress(0.05 * share, 'First look'));
    }
    const simulation = await simulate(subject, settings, context, {
      progress: (share, paths) => context.progress(0.05 + 0.55 * share, `Prices: ${pathsLabel(paths)}`),
      interim: (sofar) => context.interim?.(resultOf(solved(sofar), rough)),
    });
    warnings.push(...runWarnings(subject, settings, simulation));
    const final = solved(simulation);
    return resultOf(
      final,
      await deepen(final, settings, (share) => context.progress(0.6 + 0.38 * share, 'Sensitivities')),
    );
  },

  sections: (result, _, focus) => riskSections(result, focus),
};
