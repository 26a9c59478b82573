import { type Bumps, runBumps, SHIFTS_BP } from '../../engine/analytics/bumps.ts';
import { type Distribution, pathDistributions } from '../../engine/analytics/distribution.ts';
import { fullValue } from '../../engine/analytics/market.ts';
import { forwardFlows, solveSpreads, spreadSubject } from '../../engine/analytics/spreads.ts';
import type { Settings } from '../../engine/simulation/settings.ts';
import { type Simulation, simulate } from '../../engine/simulation/simulate.ts';
import { type Deal, pricesSchema, settingsShape } from '../deal/schema.ts';
import { record } from '../issues.ts';
import {
  dealField,
  limitWarnings,
  openDeal,
  PRICE_FLAG,
  pathsLabel,
  pricesOf,
  type Run,
  runOf,
  settingsOf,
  simulationFlags,
  stopwatch,
} from './common.ts';
import { type Convergence, convergenceOf } from './convergence.ts';
import type { Job, Warned } from './job.ts';
import { type PathDistribution, pathDistribution, type RiskFigures, riskFigures } from './risk-figures.ts';
import { riskSections } from './risk-sections.ts';

export interface RiskRequest extends Settings {
  deal: Deal;
  prices?: Deal['prices'];
}

export interface InstrumentRisk extends RiskFigures {
  name: string;
  face: number;
  /** The market price if one was given, and otherwise the model's. `value` adds accrued interest, in currency. */
  price: number;
  priced: boolean;
  value: number;
  /** At zero OAS, with its 99% half-width. */
  modelPrice: number;
  halfWidth: number;
  halfWidths: RiskFigures;
  distribution?: { price: PathDistribution; averageLife: PathDistribution };
  convergence: Convergence;
}

export interface RiskResult extends Run, Warned {
  instruments: InstrumentRisk[];
  shiftsBp: number[];
  /** The paths behind the durations and shifts. */
  sensitivityPaths?: number;
}

/** Enough for OAS to a fraction of a basis point, and few enough for a report in seconds. */
export const RISK_MAX_PATHS = 2 ** 18;

export const risk: Job<RiskRequest, RiskResult> = {
  title: 'Valuation and risk',
  summary: 'OAS, durations, convexity, rate shifts and distributions',
  argument: 'deal',
  simulates: true,
  takesCurve: true,
  flags: [PRICE_FLAG, ...simulationFlags(RISK_MAX_PATHS)],
  examples: ['risk deal.json --price A=101-16+ --price Z=97.25', 'risk deal.json --curve treasury.csv --pdf risk.pdf'],
  schema: record({ deal: dealField, prices: pricesSchema.optional(), ...settingsShape }),

  async run(request, context) {
    const elapsed = stopwatch();
    const { structure, market, warnings } = openDeal(request.deal);
    const settings = settingsOf(request, RISK_MAX_PATHS);
    const quotes = pricesOf(structure, request).map((price, instrument) => ({ instrument, price }));
    const subject = spreadSubject(structure, market, quotes);
    const forward = forwardFlows(structure, market, quotes);

    function resultOf(
      simulation: Simulation,
      bumps?: Bumps,
      paths?: { price: Distribution; life: Distribution }[],
    ): RiskResult {
      const spreads = solveSpreads(structure, subject, quotes, simulation, forward);
      const instruments = subject.instruments.map((terms, i): InstrumentRisk => {
        const convergence = convergenceOf(subject, simulation, i);
        const [modelPrice, halfWidth] = [convergence.prices, convergence.halfWidths].map(
          (list) => list[list.length - 1],
        );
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
        ...(bumps ? [...limitWarnings(subject, settings, simulation), ...bumps.warnings] : []),
      ];
      return {
        instruments,
        shiftsBp: SHIFTS_BP,
        sensitivityPaths: bumps?.paths,
        ...runOf(simulation, elapsed()),
        warnings: notes,
      };
    }

    const simulation = await simulate(subject, settings, context, {
      progress: (share, paths) => context.progress(0.6 * share, `Prices: ${pathsLabel(paths)}`),
      interim: (sofar) => context.interim?.(resultOf(sofar)),
    });
    const holdings = solveSpreads(structure, subject, quotes, simulation, forward).map((spread, instrument) => ({
      instrument,
      oas: typeof spread === 'string' ? 0 : spread.oas,
    }));
    const bumps = await runBumps({ structure, market, holdings, modelRisk: true }, settings, context, (share) =>
      context.progress(0.6 + 0.37 * share, 'Sensitivities'),
    );
    return resultOf(simulation, bumps, await pathDistributions({ structure, market, holdings }, simulation, context));
  },

  sections: (result, _, focus) => riskSections(result, focus),
};
