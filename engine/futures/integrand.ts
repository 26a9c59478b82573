import { LANES } from '../lanes/kernel.ts';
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

export function compileFutures({ kernel, innovations }: Inputs, plan: FuturesPlan): Integrand {
  const bonds = plan.offsets.length;
  const dates = plan.amounts.length / bonds;
  const [loadings, amounts, offsets] = [plan.loadings, plan.amounts, plan.offsets].map((table) =>
    kernel.doubles(table),
  );
  const [discounts, prices, least, values] = [dates, bonds, 1, plan.outputs].map((count) => kernel.rows(count));
  const { multiply, exponentials, affine, lowest } = kernel.run;
  return {
    values,
    paths: () => multiply(loadings, dates, plan.process.steps, innovations, 0, discounts),
    payoffs() {
      exponentials(discounts, dates, -1, discounts);
      multiply(amounts, bonds, dates, discounts, 0, prices);
      affine(prices, bonds, 1, offsets, prices);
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
