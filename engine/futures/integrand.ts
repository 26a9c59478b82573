import { min, mul } from '../lanes/arithmetic.ts';
import { exp } from '../lanes/functions.ts';
import { multiplier, productAdder, rowFiller } from '../lanes/linear.ts';
import { load, rowAt, store } from '../lanes/memory.ts';
import { LANES, repeat, type Whole } from '../lanes/trace.ts';
import type { Inputs, Integrand, IntegrandPlan } from '../sampling/integrand.ts';

/** The outputs are the gain from delivering the cheapest bond instead of `favourite`, then a 1 for the cheapest. */
export interface FuturesPlan extends IntegrandPlan {
  kind: 'futures';
  /** By payment date, the loadings of its log discount factor on the normals. */
  loadings: Float64Array;
  /** By bond and then date, what the payment adds to the converted price when the normals are zero. */
  amounts: Float64Array;
  /** Converted accrued interest, negated. */
  offsets: Float64Array;
  favourite: number;
}

function discountRows(rows: Whole, count: Whole): void {
  repeat(count, (i) => store(rowAt(rows, i), exp(mul(load(rowAt(rows, i)), -1))));
}

function leastRow(rows: Whole, count: Whole, out: Whole): void {
  store(out, load(rows));
  repeat(count, (i) => store(out, min(load(out), load(rowAt(rows, i)))));
}

export function compileFutures({ kernel, innovations }: Inputs, plan: FuturesPlan): Integrand {
  const bonds = plan.offsets.length;
  const dates = plan.amounts.length / bonds;
  const [discounts, prices, least, values] = [dates, bonds, 1, plan.outputs].map((count) => kernel.rows(count));
  const [expose, addPayments] = [multiplier(kernel, plan.loadings, dates), productAdder(kernel, plan.amounts, bonds)];
  const [discount, lowest] = [kernel.routine(discountRows), kernel.routine(leastRow)];
  const startPrices = rowFiller(kernel, [...plan.offsets], prices);
  return {
    values,
    paths: () => expose(innovations, discounts),
    payoffs() {
      discount(discounts, dates);
      startPrices();
      addPayments(discounts, prices);
      lowest(prices, bonds, least);
      const [converted, out] = [kernel.view(prices, bonds), kernel.view(values, plan.outputs).fill(0)];
      for (const [lane, low] of kernel.view(least).entries()) {
        let cheapest = 0;
        while (converted[cheapest * LANES + lane] > low) cheapest++;
        out[lane] = converted[plan.favourite * LANES + lane] - low;
        out[(cheapest + 1) * LANES + lane] = 1;
      }
    },
  };
}
