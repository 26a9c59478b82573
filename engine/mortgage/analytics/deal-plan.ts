import { sum } from '../../numerics/arrays.ts';
import type { IntegrandPlan } from '../../sampling/integrand.ts';
import { ledgerOf, type Pool, poolsBehind } from '../structure/ledger.ts';
import type { Waterfall } from '../structure/months.ts';
import type { FittedMarket } from './market.ts';
import { NODES } from './nodes.ts';

/** An instrument, by its place in the waterfall's list, at a spread. */
export interface Holding {
  instrument: number;
  oas: number;
}

/**
 * The outputs are each market's values of the holdings, followed with `keep: 'lives'` by their average lives.
 * With `keep: 'flows'` the totals are the discounted cash, by market, then by holding and then by node (nodes.ts).
 */
export interface DealPlan extends IntegrandPlan {
  kind: 'deal';
  waterfall: Waterfall;
  times: Float64Array;
  markets: FittedMarket[];
  holdings: Holding[];
  keep?: 'flows' | 'lives';
}

/** The pools that must be run for these instruments. */
function poolsFor(waterfall: Waterfall, instruments: number[]): Pool[] {
  const names = instruments.map((instrument) => waterfall.instruments[instrument].name);
  return poolsBehind(ledgerOf(waterfall.terms), names);
}

export function poolsHeld({ waterfall, holdings }: Pick<DealPlan, 'waterfall' | 'holdings'>): Pool[] {
  return poolsFor(
    waterfall,
    holdings.map(({ instrument }) => instrument),
  );
}

export function dealCost(waterfall: Waterfall, markets: number, instruments: number[]): number {
  const work = sum(
    poolsFor(waterfall, instruments).map(({ lines, classes }) => 12 * lines.length + 2 * classes.length),
  );
  return waterfall.months * (20 + markets * (work + 2 * instruments.length));
}

export function dealPlan(parts: Omit<DealPlan, keyof IntegrandPlan>): DealPlan {
  const { waterfall, markets, holdings, keep } = parts;
  return {
    ...parts,
    kind: 'deal',
    process: markets[0].rates.paths.process,
    outputs: holdings.length * (markets.length + Number(keep === 'lives')),
    totals: keep === 'flows' ? markets.length * holdings.length * NODES : 0,
    cost: dealCost(
      waterfall,
      markets.length,
      holdings.map(({ instrument }) => instrument),
    ),
  };
}
