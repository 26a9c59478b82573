import { LANES, ROW } from '../../lanes/kernel.ts';
import type { RatesPlan, SignalName } from '../../market/rates/model.ts';
import { allocateRateRows, compileRates } from '../../market/rates/rows.ts';
import { tabulate } from '../../numerics/arrays.ts';
import type { Inputs, Integrand, IntegrandPlan } from '../../sampling/integrand.ts';
import type { PrepaymentPlan } from '../collateral/prepayment/model.ts';
import { compileMonths } from '../structure/months.ts';
import type { Waterfall } from '../structure/waterfall.ts';

/** One state of the market. All the scenarios of a run see the same innovations. */
export interface Scenario {
  rates: RatesPlan;
  prepayment: PrepaymentPlan;
  /** By month, the part of the discount factor that is the same on every path. */
  discounts: Float64Array;
}

/** An instrument, by its place in the waterfall's list, at a spread. */
export interface Holding {
  instrument: number;
  oas: number;
}

/**
 * The outputs are each scenario's values of the holdings, followed with `keep: 'lives'` by their average lives.
 * With `keep: 'flows'` the totals are the first scenario's discounted cash, by month and then by holding.
 */
export interface DealPlan extends IntegrandPlan {
  kind: 'deal';
  waterfall: Waterfall;
  times: Float64Array;
  scenarios: Scenario[];
  holdings: Holding[];
  keep?: 'flows' | 'lives';
}

export function dealPlan(parts: Omit<DealPlan, keyof IntegrandPlan>): DealPlan {
  const { waterfall, scenarios, holdings, keep } = parts;
  return {
    ...parts,
    kind: 'deal',
    process: scenarios[0].rates.paths.process,
    outputs: holdings.length * (scenarios.length + Number(keep === 'lives')),
    totals: keep === 'flows' ? holdings.length * waterfall.months : 0,
    cost:
      waterfall.months *
      (30 + scenarios.length * (8 * waterfall.lines.length + waterfall.codes.length / 4 + holdings.length)),
  };
}

/** Average life on each path, from net falls in balance. */
function trackLives({ kernel }: Inputs, { waterfall, holdings, times }: DealPlan, rows: number, lives: number) {
  const repaid = new Float64Array(holdings.length * LANES);
  return (month: number): void => {
    const out = kernel.view(lives, holdings.length);
    const { f64 } = kernel;
    if (month === 1) repaid.fill(0);
    for (const [h, { instrument }] of holdings.entries()) {
      const { opening, closing } = waterfall.instruments[instrument];
      const [from, to] = [(rows + opening * ROW) / 8, (rows + closing * ROW) / 8];
      for (let lane = 0; lane < LANES; lane++) {
        const fall = Math.max(0, f64[from + lane] - f64[to + lane]);
        repaid[h * LANES + lane] += fall;
        out[h * LANES + lane] += fall * times[month - 1];
      }
    }
    if (month === waterfall.months) for (const [i, total] of repaid.entries()) out[i] /= total || 1;
  };
}

export function compileDeal(inputs: Inputs, plan: DealPlan): Integrand {
  const { kernel, innovations, weights } = inputs;
  const { waterfall, holdings, times, keep } = plan;
  const count = holdings.length;
  const { pool, rows, reset, prepare, run } = compileMonths(kernel, waterfall, {
    instruments: holdings.map(({ instrument }) => waterfall.instruments[instrument]),
    spreads: tabulate(times.length * count, (i) => Math.exp(-holdings[i % count].oas * times[Math.floor(i / count)])),
    weights,
  });
  const rates = allocateRateRows(kernel, plan.scenarios[0].rates.paths);
  const values = kernel.rows(plan.outputs);
  const totals = kernel.bytes(8 * plan.totals);
  const afterMonth =
    keep === 'lives' ? trackLives(inputs, plan, rows, values + (plan.outputs - count) * ROW) : undefined;

  const scenarios = plan.scenarios.map(({ rates: { paths, signals }, prepayment, discounts }, s) => {
    const needed = (['tenYear', 'index'] as SignalName[]).filter(
      (name) => prepayment.incentive?.signal === name || (name === 'index' && waterfall.floats),
    );
    // A Gaussian model's rows do not depend on the curve, so a shifted curve reuses those of the scenario before.
    const reuses =
      s > 0 && paths.kind === 'gaussian' && JSON.stringify(paths) === JSON.stringify(plan.scenarios[s - 1].rates.paths);
    const record = prepare({
      prepayment,
      tenYear: { ...signals.tenYear, rows: rates.tenYear, stride: ROW },
      index: { ...signals.index, rows: rates.index, stride: ROW },
      discount: { rows: rates.discount, scales: discounts },
    });
    return { record, makeRates: reuses ? () => {} : compileRates(kernel, paths, innovations, rates, needed) };
  });

  const stride = afterMonth ? 1 : waterfall.months;
  return {
    values,
    totals,
    pool,
    paths: scenarios[0].makeRates,
    payoffs() {
      kernel.clear(values, plan.outputs);
      for (const [s, { record, makeRates }] of scenarios.entries()) {
        if (s > 0) makeRates();
        reset();
        for (let month = stride; month <= waterfall.months; month += stride) {
          run(record, month - stride, month, values + s * count * ROW, keep === 'flows' && s === 0 ? totals : 0);
          afterMonth?.(month);
        }
      }
    },
  };
}
