import { sum } from '../../numerics/arrays.ts';
import type { IntegrandPlan } from '../../sampling/integrand.ts';
import { ledgerOf, type Pool } from '../structure/ledger.ts';
import type { Waterfall } from '../structure/months.ts';
import type { FittedMarket } from './market.ts';

/** An instrument, by its place in the waterfall's list, at a spread. */
export interface Holding {
  instrument: number;
  oas: number;
}

/**
 * The outputs are each market's values of the holdings, followed with `keep: 'lives'` by their average lives.
 * With `keep: 'flows'` the totals are the discounted cash, by market, then by month and then by holding.
 */
export interface DealPlan extends IntegrandPlan {
  kind: 'deal';
  waterfall: Waterfall;
  times: Float64Array;
  markets: FittedMarket[];
  holdings: Holding[];
  keep?: 'flows' | 'lives';
}

/** The pools that must be run for the holdings. */
export function poolsHeld({ waterfall, holdings }: Pick<DealPlan, 'waterfall' | 'holdings'>): Pool[] {
  const ledger = ledgerOf(waterfall.terms);
  const names = holdings.map(({ instrument }) => waterfall.instruments[instrument].name);
  return [
    ...new Set(names.flatMap((name) => ledger.needs(ledger.bond(name) || ledger.pool(name) ? name : 'collateral'))),
  ];
}

export function dealPlan(parts: Omit<DealPlan, keyof IntegrandPlan>): DealPlan {
  const { waterfall, markets, holdings, keep } = parts;
  const work = sum(poolsHeld(parts).map(({ lines, classes }) => 8 * lines.length + 3 * classes.length));
  return {
    ...parts,
    kind: 'deal',
    process: markets[0].rates.paths.process,
    outputs: holdings.length * (markets.length + Number(keep === 'lives')),
    totals: keep === 'flows' ? markets.length * holdings.length * waterfall.months : 0,
    cost: waterfall.months * (30 + markets.length * (work + holdings.length)),
  };
}
