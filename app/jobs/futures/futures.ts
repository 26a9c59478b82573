import { factorTermOf, yearsBetween } from '../../../engine/futures/contract.ts';
import { prepareBasket } from '../../../engine/futures/delivery.ts';
import { DEFAULT_CORRELATION_DECAY, DEFAULT_TERMS } from '../../../engine/futures/forwards.ts';
import { futuresPricesOn } from '../../../engine/futures/risk.ts';
import { sizeOf } from '../../../engine/futures/standard.ts';
import { STRINGS, sheetVarianceKept } from '../../../engine/futures/strings.ts';
import { shifted } from '../../../engine/market/curve.ts';
import { estimateOf } from '../../../engine/mortgage/analytics/expected.ts';
import { BUMP, DURATION_SCENARIOS, type Scenario, shiftOf } from '../../../engine/mortgage/analytics/scenarios.ts';
import { estimate } from '../../../engine/numerics/estimate.ts';
import { DEFAULTS, type Settings } from '../../../engine/sampling/settings.ts';
import { simulate } from '../../../engine/sampling/simulate.ts';
import { parsePrice } from '../../deal/numbers.ts';
import { settingsShape } from '../../deal/schema.ts';
import { curveFitWarnings } from '../../deal/warnings.ts';
import { type Futures, format2Shape, futuresIssues, volatilitySchema } from '../../futures/schema.ts';
import { checkedBy, oneOf, record } from '../../issues.ts';
import { money, plain } from '../../report/format.ts';
import { curveSection } from '../../report/inputs.ts';
import { facts, table } from '../../report/model.ts';
import type { Job } from '../job.ts';
import { pathsLabel, runOf, runWarnings, settingsOf, simulationFlags, stopwatch } from '../simulation.ts';
import { bondFigures, priceWarnings } from './basket.ts';
import { type FuturesResult, futuresSections } from './futures-sections.ts';

export interface FuturesRequest extends Settings, Pick<Futures, keyof typeof format2Shape> {
  contract: Futures;
  /** In place of the contract's own. */
  volatility?: number;
  model?: string;
}

const POORLY_KEPT = 0.95;

export const futures: Job<FuturesRequest, FuturesResult> = {
  title: 'Bond futures',
  summary: "value a Treasury bond future's delivery option under a stochastic string",
  argument: 'contract',
  simulates: true,
  flags: [
    { usage: '--volatility <pct>', kind: 'number', help: "σ, in place of the file's" },
    { usage: '--model <type>', kind: 'text', help: `in place of the file's: ${Object.keys(STRINGS).join(', ')}` },
    { usage: '--futures-price <price>', kind: 'text', help: "the market's, for each bond's basis and implied repo" },
    {
      usage: '--repo <pct>',
      kind: 'number',
      field: 'repoPct',
      help: "to delivery, actual/360 (default: the file's, or the curve's)",
    },
    {
      usage: '--fit-to <source>',
      kind: 'text',
      help: "where the bonds' values come from: prices or curve (default: the file's, or curve)",
    },
    {
      usage: '--factor-term <unit>',
      kind: 'text',
      help: 'months or quarters (default: months for a basket of short notes)',
    },
    ...simulationFlags(DEFAULTS.maxPaths),
  ],
  examples: [
    'futures long-bond-1999.futures.json',
    'futures long-bond-1999.futures.json --futures-price 129-16 --repo 5',
    'futures long-bond-1999.futures.json --model one-factor --volatility 0.8',
  ],
  schema: record({
    contract: checkedBy(futuresIssues),
    volatility: volatilitySchema.optional(),
    model: oneOf(Object.keys(STRINGS)).optional(),
    ...format2Shape,
    ...settingsShape,
  }),

  async run(request, context) {
    const elapsed = stopwatch();
    const contract = {
      ...request.contract,
      futuresPrice: request.futuresPrice ?? request.contract.futuresPrice,
      repoPct: request.repoPct ?? request.contract.repoPct,
      fitTo: request.fitTo ?? request.contract.fitTo,
      factorTerm: request.factorTerm ?? request.contract.factorTerm,
    };
    const [marketFuturesPrice, ...prices] = [contract.futuresPrice, ...contract.bonds.map(({ price }) => price)].map(
      (price) => (price === undefined ? undefined : parsePrice(price)),
    );
    const model = {
      ...contract.model,
      type: request.model ?? contract.model.type,
      volatilityPct: request.volatility ?? contract.model.volatilityPct,
    };
    const basket = prepareBasket({ ...contract, model }, prices);
    // The expansion's terms already come in order of size.
    const settings = settingsOf({ ...request, method: request.method ?? 'sobol:forward' }, DEFAULTS.maxPaths);
    const simulation = await simulate(basket.subject, settings, context, {
      progress: (share, paths) => context.progress(share, pathsLabel(paths)),
    });
    const output = (o: number) => estimate(simulation.values.map((values) => values[o]));
    const bonds = bondFigures(contract.bonds, prices, basket, marketFuturesPrice).map((bond, b) => ({
      ...bond,
      probability: output(b + 1).mean,
      probabilityHalfWidth: output(b + 1).halfWidth,
    }));
    const { mean: deliveryOption, standardError, halfWidth } = output(0);
    const { rates, ...grid } = basket.surface(simulation.seed);
    const { varianceKept, favouritePrice } = basket;
    const life = Math.max(...bonds.map(({ maturity }) => yearsBetween(contract.valuation, maturity)));
    const thin = `The expansion keeps only ${money(100 * varianceKept, 1)}% of the cheapest bond's variance, so the option is undervalued. Use more terms.`;
    const moved = (scenario: Scenario): Promise<number[]> =>
      futuresPricesOn(basket, shifted(basket.curve, shiftOf(scenario)), settings, context);
    const [down, up] = [await moved(DURATION_SCENARIOS[0]), await moved(DURATION_SCENARIOS[1])];
    const dv01 = estimateOf(down.map((price, r) => ((sizeOf(contract) / 100) * (price - up[r])) / (2e4 * BUMP)));
    return {
      dv01: dv01.mean,
      dv01HalfWidth: dv01.halfWidth,
      contractSize: sizeOf(contract),
      futuresPrice: favouritePrice - deliveryOption,
      cheapestToDeliverPrice: favouritePrice,
      deliveryOption,
      standardError,
      halfWidth,
      marketFuturesPrice,
      repoPct: 100 * basket.repo,
      fittedTo: basket.spreads ? 'prices' : 'curve',
      factorTerm: factorTermOf(contract),
      cheapest: bonds[basket.favourite].name,
      bonds,
      model,
      varianceKept,
      sheetVarianceKept: model.type === 'one-factor' ? varianceKept : sheetVarianceKept(model.terms ?? DEFAULT_TERMS),
      surface: { ...grid, ratesPct: rates.map((row) => row.map((rate) => 100 * rate)) },
      ...runOf(simulation, elapsed()),
      warnings: [
        ...(contract.curve ? curveFitWarnings(contract.curve, contract.valuation, life, 'valuation', 'basket') : []),
        ...priceWarnings(bonds, basket, marketFuturesPrice !== undefined),
        ...runWarnings([{ name: 'the delivery option', halfWidth }], settings, simulation),
        ...(varianceKept < POORLY_KEPT ? [thin] : []),
      ],
    };
  },

  sections: futuresSections,

  inputs: ({ model, factorTerm }, { contract }) => [
    facts('Contract', [
      ['Valuation', contract.valuation],
      ['Delivery', contract.delivery],
      ['Notional coupon', `${contract.notionalCouponPct}%`],
      ['Conversion factors', `Terms in whole ${factorTerm}`],
      ['Notes', contract.notes],
    ]),
    facts('String model', [
      ['Model', STRINGS[model.type].label],
      ['Volatility σ', `${plain(model.volatilityPct)}% a year`],
      ['Volatility decay γ', plain(model.volatilityDecay)],
      [
        'Correlation decay λ',
        STRINGS[model.type].usesDecay && plain(model.correlationDecay ?? DEFAULT_CORRELATION_DECAY),
      ],
      ['Terms', String(model.terms ?? DEFAULT_TERMS)],
    ]),
    contract.curve
      ? curveSection(contract.curve)
      : table('Forward rates', contract.forwards ?? [], [
          ['From', undefined, (each) => each.date],
          ['Rate (%)', 4, (each) => each.ratePct],
        ]),
  ],
};
