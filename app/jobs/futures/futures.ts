import { yearsBetween } from '../../../engine/futures/contract.ts';
import { prepareBasket } from '../../../engine/futures/delivery.ts';
import { DEFAULT_CORRELATION_DECAY, DEFAULT_TERMS } from '../../../engine/futures/forwards.ts';
import { STRINGS, sheetVarianceKept, stringCorrelation } from '../../../engine/futures/strings.ts';
import { estimate } from '../../../engine/numerics/estimate.ts';
import { DEFAULTS, type Settings } from '../../../engine/sampling/settings.ts';
import { simulate } from '../../../engine/sampling/simulate.ts';
import { parsePrice } from '../../deal/numbers.ts';
import { settingsShape } from '../../deal/schema.ts';
import { curveFitWarnings } from '../../deal/warnings.ts';
import { type Futures, futuresIssues, volatilitySchema } from '../../futures/schema.ts';
import { checkedBy, oneOf, record } from '../../issues.ts';
import { money, plain } from '../../report/format.ts';
import { curveSection } from '../../report/inputs.ts';
import { chart, ERROR, facts, table } from '../../report/model.ts';
import type { Job, Warned } from '../job.ts';
import { pathsLabel, type Run, runOf, runWarnings, settingsOf, simulationFlags, stopwatch } from '../simulation.ts';

export interface FuturesRequest extends Settings {
  contract: Futures;
  /** In place of the contract's own. */
  volatility?: number;
  model?: string;
}

export interface FuturesResult extends Run, Warned {
  futuresPrice: number;
  /** The futures price if today's cheapest bond had to be delivered. It is exact, so the other two share one error. */
  cheapestToDeliverPrice: number;
  deliveryOption: number;
  standardError: number;
  halfWidth: number;
  cheapest: string;
  bonds: {
    name: string;
    maturity: string;
    couponPct: number;
    price?: number;
    conversionFactor: number;
    forwardPrice: number;
    /** Of being the cheapest at delivery, with its 99% half-width. */
    probability: number;
    probabilityHalfWidth: number;
  }[];
  model: Futures['model'];
  /** The shares that the expansion keeps: of the cheapest bond's last discount factor, and of the whole sheet. */
  varianceKept: number;
  sheetVarianceKept: number;
  /** One path's one-year forward rates, by time and then by years ahead. */
  surface: { times: number[]; maturities: number[]; ratesPct: number[][] };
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
    ...simulationFlags(DEFAULTS.maxPaths),
  ],
  examples: [
    'futures long-bond-1999.futures.json',
    'futures long-bond-1999.futures.json --model one-factor --volatility 0.8',
  ],
  schema: record({
    contract: checkedBy(futuresIssues),
    volatility: volatilitySchema.optional(),
    model: oneOf(Object.keys(STRINGS)).optional(),
    ...settingsShape,
  }),

  async run(request, context) {
    const elapsed = stopwatch();
    const { contract } = request;
    const model = {
      ...contract.model,
      type: request.model ?? contract.model.type,
      volatilityPct: request.volatility ?? contract.model.volatilityPct,
    };
    const basket = prepareBasket({ ...contract, model });
    // The expansion's terms already come in order of size.
    const settings = settingsOf({ ...request, method: request.method ?? 'sobol:forward' }, DEFAULTS.maxPaths);
    const simulation = await simulate(basket.subject, settings, context, {
      progress: (share, paths) => context.progress(share, pathsLabel(paths)),
    });
    const output = (o: number) => estimate(simulation.values.map((values) => values[o]));
    const bonds = contract.bonds.map((bond, b) => ({
      ...bond,
      price: bond.price === undefined ? undefined : parsePrice(bond.price),
      name: bond.name ?? `${plain(bond.couponPct)}% ${bond.maturity}`,
      conversionFactor: basket.conversionFactors[b],
      forwardPrice: basket.forwardPrices[b],
      probability: output(b + 1).mean,
      probabilityHalfWidth: output(b + 1).halfWidth,
    }));
    const { mean: deliveryOption, standardError, halfWidth } = output(0);
    const { rates, ...grid } = basket.surface(simulation.seed);
    const { varianceKept, favouritePrice } = basket;
    const life = Math.max(...bonds.map(({ maturity }) => yearsBetween(contract.valuation, maturity)));
    const thin = `The expansion keeps only ${money(100 * varianceKept, 1)}% of the cheapest bond's variance, so the option is undervalued. Use more terms.`;
    return {
      futuresPrice: favouritePrice - deliveryOption,
      cheapestToDeliverPrice: favouritePrice,
      deliveryOption,
      standardError,
      halfWidth,
      cheapest: bonds[basket.favourite].name,
      bonds,
      model,
      varianceKept,
      sheetVarianceKept: model.type === 'one-factor' ? varianceKept : sheetVarianceKept(model.terms ?? DEFAULT_TERMS),
      surface: { ...grid, ratesPct: rates.map((row) => row.map((rate) => 100 * rate)) },
      ...runOf(simulation, elapsed()),
      warnings: [
        ...(contract.curve ? curveFitWarnings(contract.curve, contract.valuation, life, 'valuation', 'basket') : []),
        ...runWarnings([{ name: 'the delivery option', halfWidth }], settings, simulation),
        ...(varianceKept < POORLY_KEPT ? [thin] : []),
      ],
    };
  },

  sections(result) {
    const { surface, model, halfWidth } = result;
    const figures: [string, number, number][] = [
      ['Futures price', result.futuresPrice, halfWidth],
      ["If only today's cheapest", result.cheapestToDeliverPrice, 0],
      ['Delivery option', result.deliveryOption, halfWidth],
    ];
    const years = surface.maturities.map((x) => x + 0.5);
    const correlations = years.map((y) => ({
      name: String(y),
      x: years,
      y: years.map((x) => stringCorrelation(model.type, model.correlationDecay ?? DEFAULT_CORRELATION_DECAY, x, y)),
    }));
    const rows = surface.times.map((time, t) => ({
      name: String(12 * time),
      x: surface.maturities,
      y: surface.ratesPct[t],
    }));
    return [
      table(
        'Prices',
        figures,
        [
          ['Figure', undefined, ([name]) => name],
          ['Points', 4, ([, price]) => price],
          [ERROR, 4, ([, , error]) => error],
          ['32nds', 'ticks', ([, price]) => price],
        ],
        {
          note: `Today's cheapest to deliver is ${result.cheapest}. The expansion keeps ${money(100 * result.varianceKept, 2)}% of the variance of the discount factor to its maturity, and ${money(100 * result.sheetVarianceKept, 2)}% of the whole sheet's.`,
        },
      ),
      {
        ...chart('One simulated forward surface', 'heatmap', 'Years ahead', 'Months from valuation', rows),
        z: 'Forward rate (%)',
      },
      {
        ...chart('Correlation of forward rates', 'heatmap', 'Maturity (years)', 'Maturity (years)', correlations),
        z: 'Correlation',
      },
      table(
        'Deliverable bonds',
        result.bonds,
        [
          ['Bond', undefined, (bond) => bond.name],
          ['Market price', 4, (bond) => bond.price],
          ['Conversion factor', 4, (bond) => bond.conversionFactor],
          ['Forward price', 4, (bond) => bond.forwardPrice],
          ['Converted', 4, (bond) => bond.forwardPrice / bond.conversionFactor],
          ['Chance cheapest (%)', 2, (bond) => 100 * bond.probability],
          [ERROR, 2, (bond) => 100 * bond.probabilityHalfWidth],
        ],
        { note: 'Forward prices come from the curve, not from the market prices. Chances are risk-neutral.' },
      ),
    ];
  },

  inputs: ({ model }, { contract }) => [
    facts('Contract', [
      ['Valuation', contract.valuation],
      ['Delivery', contract.delivery],
      ['Notional coupon', `${contract.notionalCouponPct}%`],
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
