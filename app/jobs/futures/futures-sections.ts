import type { FactorTerm } from '../../../engine/futures/contract.ts';
import { DEFAULT_CORRELATION_DECAY } from '../../../engine/futures/forwards.ts';
import { stringCorrelation } from '../../../engine/futures/strings.ts';
import type { Futures } from '../../futures/schema.ts';
import { money, withHalfWidth } from '../../report/format.ts';
import { type Chart, chart, ERROR, facts, filledTable, type Section, type Table, table } from '../../report/model.ts';
import type { Warned } from '../job.ts';
import type { Run } from '../simulation.ts';
import type { BondFigures } from './basket.ts';

export interface FuturesResult extends Run, Warned {
  futuresPrice: number;
  /** The futures price if today's cheapest bond had to be delivered. It is exact, so the other two share one error. */
  cheapestToDeliverPrice: number;
  deliveryOption: number;
  standardError: number;
  halfWidth: number;
  /** In dollars for one contract of that face, with the delivery option: the gain when rates fall by a basis point. */
  dv01: number;
  dv01HalfWidth: number;
  contractSize: number;
  marketFuturesPrice?: number;
  /** As they were applied. */
  repoPct: number;
  fittedTo: 'curve' | 'prices';
  factorTerm: FactorTerm;
  cheapest: string;
  bonds: (BondFigures & {
    /** Of being the cheapest at delivery, with its 99% half-width. */
    probability: number;
    probabilityHalfWidth: number;
  })[];
  model: Futures['model'];
  /** The shares that the expansion keeps: of the cheapest bond's last discount factor, and of the whole sheet. */
  varianceKept: number;
  sheetVarianceKept: number;
  /** One path's one-year forward rates, by time and then by years ahead. */
  surface: { times: number[]; maturities: number[]; ratesPct: number[][] };
}

function pricesTable(result: FuturesResult): Table {
  const { futuresPrice, marketFuturesPrice: market, halfWidth } = result;
  const figures: [name: string, points: number, error?: number][] = [
    ['Futures price', futuresPrice, halfWidth],
    ["If only today's cheapest", result.cheapestToDeliverPrice],
    ['Delivery option', result.deliveryOption, halfWidth],
  ];
  if (market !== undefined)
    figures.push(['Market price', market], ['Market less model', market - futuresPrice, halfWidth]);
  return table(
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
  );
}

function basisTables({ bonds, repoPct, cheapest }: FuturesResult): Table[] {
  const priced = bonds.filter(({ grossBasis }) => grossBasis !== undefined);
  const basis = table(
    'Basis',
    priced,
    [
      ['Bond', undefined, (bond) => bond.name],
      ['Gross basis (32nds)', 1, ({ grossBasis = 0 }) => 32 * grossBasis],
      ['Carry (32nds)', 1, ({ grossBasis = 0, netBasis = 0 }) => 32 * (grossBasis - netBasis)],
      ['Net basis (32nds)', 1, ({ netBasis = 0 }) => 32 * netBasis],
      ['Implied repo (%)', 2, (bond) => bond.impliedRepoPct],
    ],
    {
      note: `For bonds bought on the valuation date, and financed to delivery at ${money(repoPct, 3)}%. Repo rates are simple and actual/360.`,
    },
  );
  return priced.length ? [{ ...basis, emphasised: cheapest }] : [];
}

function bondsTable({ bonds, fittedTo, repoPct, cheapest }: FuturesResult): Table {
  const source =
    fittedTo === 'prices'
      ? `the market prices, financed at ${money(repoPct, 3)}%. Each bond keeps its spread over the curve on every path`
      : 'the curve, not from market prices';
  const listing = filledTable(
    'Deliverable bonds',
    bonds,
    [
      ['Bond', undefined, (bond) => bond.name],
      ['Market price', 4, (bond) => bond.price],
      ['Spread (bp)', 1, (bond) => bond.spreadBp],
      ['Conversion factor', 4, (bond) => bond.conversionFactor],
      ['Forward price', 4, (bond) => bond.forwardPrice],
      ['Converted', 4, (bond) => bond.forwardPrice / bond.conversionFactor],
      ['Chance cheapest (%)', 2, (bond) => 100 * bond.probability],
      [ERROR, 2, (bond) => 100 * bond.probabilityHalfWidth],
    ],
    `Forward prices come from ${source}. Chances are risk-neutral.`,
  );
  return { ...listing, emphasised: cheapest };
}

function stringCharts({ surface, model }: FuturesResult): Chart[] {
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
    {
      ...chart('One simulated forward surface', 'heatmap', 'Years ahead', 'Months from valuation', rows),
      z: 'Forward rate (%)',
    },
    {
      ...chart('Correlation of forward rates', 'heatmap', 'Maturity (years)', 'Maturity (years)', correlations),
      z: 'Correlation',
    },
  ];
}

export function futuresSections(result: FuturesResult): Section[] {
  return [
    pricesTable(result),
    facts('Risk', [
      ['DV01 of a contract ($)', withHalfWidth(result.dv01, result.dv01HalfWidth, 2)],
      ['Face of a contract', money(result.contractSize)],
    ]),
    ...basisTables(result),
    bondsTable(result),
    ...stringCharts(result),
  ];
}
