// Pools' values on each path, in several markets. A plan has many parts, each of one family, and a block runs one.

import { add, mul, mulAdd, sub } from '../../lanes/arithmetic.ts';
import { doubleProductAdder } from '../../lanes/linear.ts';
import { addToTotal, entry, load, offset, rowAt, stateAt } from '../../lanes/memory.ts';
import type { Lanes } from '../../lanes/trace.ts';
import { compileRates } from '../../market/rates/rows.ts';
import { tabulate } from '../../numerics/arrays.ts';
import type { Inputs, Integrand, IntegrandPlan } from '../../sampling/integrand.ts';
import { type FittedMarket, pathOutlook, rateFillers } from '../analytics/market.ts';
import { nodeShares, nodeTimes } from '../analytics/nodes.ts';
import type { CollateralLine } from '../collateral/line.ts';
import { type Family, timesOf } from './pool.ts';
import { compilePoolMonths, POOLS_AT_ONCE } from './pool-months.ts';

/** Half a deal's, since a pool's span is fitted to its life and its spread is modest. */
export const POOL_NODES = 12;

export interface PaidFamily extends Family {
  /** By market and then month: the part of the discount factor to settlement that is the same on every path. */
  discounts: Float64Array[];
}

/**
 * The outputs are values by market, then spread and then pool. The totals, if it has any, are the cash discounted at the
 * first spread, by market, then node (nodes.ts) and then pool, with room for a whole part's pools.
 */
export interface PoolsPlan extends IntegrandPlan {
  kind: 'pools';
  asOf: string;
  markets: FittedMarket[];
  spreads: number[];
  /** They are all adjustable, or none is. */
  families: PaidFamily[];
  parts: { family: number; lines: CollateralLine[] }[];
}

export function poolsPlan(given: Omit<PoolsPlan, keyof IntegrandPlan>, withTotals: boolean): PoolsPlan {
  const { markets, spreads, parts } = given;
  const { process } = markets[0].rates.paths;
  const width = Math.max(...parts.map(({ lines }) => lines.length));
  return {
    ...given,
    kind: 'pools',
    process,
    outputs: markets.length * width * spreads.length,
    totals: withTotals ? markets.length * POOL_NODES * POOLS_AT_ONCE : 0,
    cost: process.steps * (20 + 4 * markets.length * width),
  };
}

export function poolNodes(family: Family): Float64Array {
  return nodeTimes(timesOf(family), POOL_NODES);
}

export function compilePools({ kernel, innovations, weights }: Inputs, plan: PoolsPlan): Integrand {
  const { asOf, markets, spreads, families, parts, outputs, totals } = plan;
  const months = Math.max(...families.map((family) => family.months));
  const rates = compileRates(kernel, markets[0].rates, innovations);
  const outlooks = markets.map((market) => pathOutlook(asOf, market, rates));
  const [values, doubleRow] = [kernel.rows(outputs), 8 * POOLS_AT_ONCE];
  const [cash, atNodes] = totals
    ? [kernel.bytes(markets.length * months * doubleRow), kernel.bytes(8 * totals)]
    : [0, 0];

  const pools = compilePoolMonths(
    kernel,
    { asOf, months, adjustable: families[0].adjustable, outlooks },
    ({ k, now, place, flows, addresses: [scales, out] }) => {
      const scale = (j: number): Lanes => entry(scales, offset(j, k, spreads.length));
      const pathFactor = load(now.whole(({ month }) => rates.at('discount', month)));
      const present = mul(add(sub(flows.opening, flows.closing), flows.interest), mul(pathFactor, scale(0)));
      const width = now.whole(() => outputs / markets.length / spreads.length);
      for (const j of spreads.keys()) {
        const value = stateAt(rowAt(rowAt(out, place), j && offset(0, width, j)));
        value.value = mulAdd(present, j ? scale(j) : 1, value.value);
      }
      if (!totals) return;
      const row = now.whole((moment) => cash + (outlooks.indexOf(moment.outlook) * months + moment.k) * doubleRow);
      addToTotal(offset(row, place, 8), mul(present, load(now.whole(() => weights))));
    },
  );

  const prepared = families.map((family) => {
    const times = timesOf(family);
    // After the first spread's whole factor, each other spread's is a multiple of it.
    const scalesOf = (discounts: Float64Array): Float64Array =>
      tabulate(times.length * spreads.length, (i) => {
        const [k, j] = [Math.floor(i / spreads.length), i % spreads.length];
        return j ? Math.exp((spreads[0] - spreads[j]) * times[k]) : discounts[k] * Math.exp(-spreads[0] * times[k]);
      });
    return {
      scales: family.discounts.map((discounts) => kernel.table(scalesOf(discounts))),
      gather: totals ? doubleProductAdder(kernel, nodeShares(times, poolNodes(family)), POOL_NODES) : undefined,
    };
  });
  const fillers = rateFillers(rates, markets);
  let [selected, current] = [-1, prepared[0]];
  function select(part: number): void {
    if (part === selected) return;
    const { family, lines } = parts[part];
    pools.load(lines, families[family]);
    [selected, current] = [part, prepared[family]];
  }
  return {
    values,
    select,
    paths: fillers[0],
    payoffs() {
      if (selected < 0) select(0);
      kernel.clear(values, outputs);
      for (const s of markets.keys()) {
        if (s > 0) fillers[s]();
        pools.run(s, current.scales[s], values + ((s * outputs) / markets.length) * kernel.row);
      }
    },
    takeTotals() {
      if (!current.gather) return new Float64Array();
      const amounts = kernel.f64.subarray(atNodes / 8, atNodes / 8 + totals).fill(0);
      for (const s of markets.keys())
        current.gather(cash + s * months * doubleRow, atNodes + s * POOL_NODES * doubleRow);
      kernel.f64.fill(0, cash / 8, (cash + markets.length * months * doubleRow) / 8);
      return amounts.slice();
    },
  };
}
