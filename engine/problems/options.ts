// The options that Lord, Paskov and Vanderhoof report on. They give no parameters, so these are ours.

import { add, max, mul, mulAdd, sub } from '../lanes/arithmetic.ts';
import { exp } from '../lanes/functions.ts';
import { dot, range, sum, tabulate } from '../numerics/arrays.ts';
import { normalCdf } from '../numerics/distributions.ts';
import { ornsteinUhlenbeck } from '../sampling/paths/process.ts';
import type { Problem } from './problem.ts';

type Average = 'geometric' | 'arithmetic';

/** Each is a call struck at today's price. */
const STRIKE = 100;
const RATE = 0.05;

/** The call on STRIKE × exp(x), for a normal x. */
function lognormalCall(logMean: number, spread: number, years: number): number {
  const d = logMean / spread;
  return (
    STRIKE * Math.exp(-RATE * years) * (Math.exp(logMean + spread ** 2 / 2) * normalCdf(d + spread) - normalCdf(d))
  );
}

/** One year, on evenly spaced fixings. */
export function asianOption(average: Average, periods: number): Problem {
  const sigma = 0.2;
  const drift = (RATE - sigma ** 2 / 2) / periods;
  const spread = (sigma * Math.sqrt(((periods + 1) * (2 * periods + 1)) / 6)) / periods;
  const geometric = average === 'geometric';
  return {
    label: `A call on the ${average} average of ${periods} prices`,
    process: ornsteinUhlenbeck(periods, 1 / periods, 0, sigma),
    exact: geometric ? () => lognormalCall((drift * (periods + 1)) / 2, spread, 1) : undefined,
    tables: [tabulate(periods, (k) => drift * (k + 1))],
    step(x, [trend], state) {
      const mean = state();
      mean.value = mulAdd(geometric ? add(x, trend) : exp(add(x, trend)), 1 / periods, mean.value);
      return mul(STRIKE * Math.exp(-RATE), max(0, sub(geometric ? exp(mean.value) : mean.value, 1)));
    },
  };
}

interface Basket {
  label: string;
  average: Average;
  years: number;
  /** Of each price, a year: the interest rate for a share, and zero for a forward. */
  growth: number;
  weights: number[];
  volatilities: number[];
  /** Between neighbours. Prices n places apart have its n-th power. */
  correlation: number;
}

/** On several lognormal prices at one date. A step is a price, not a time. */
function basketOption({ label, average, years, growth, weights, volatilities, correlation }: Basket): Problem {
  const count = weights.length;
  const spreads = tabulate(count, (k) => volatilities[k] * Math.sqrt(years));
  const drifts = spreads.map((spread) => growth * years - spread ** 2 / 2);
  const parts = spreads.map((spread, k) => weights[k] * spread);
  const variance = sum(
    range(count).flatMap((i) => range(count).map((j) => parts[i] * parts[j] * correlation ** Math.abs(i - j))),
  );
  const geometric = average === 'geometric';
  return {
    label,
    process: { steps: count, stepYears: years / count, decay: [0], loading: [[1]], observed: [[1]] },
    exact: geometric ? () => lognormalCall(dot(weights, drifts), Math.sqrt(variance), years) : undefined,
    tables: [
      tabulate(count, (k) => (k ? Math.sqrt(1 - correlation ** 2) : 1)),
      spreads,
      drifts,
      Float64Array.from(weights),
    ],
    step(z, [fresh, spread, drift, weight], state) {
      const [normal, mean] = [state(), state()];
      normal.value = mulAdd(correlation, normal.value, mul(fresh, z));
      const logPrice = mulAdd(spread, normal.value, drift);
      mean.value = mulAdd(weight, geometric ? logPrice : exp(logPrice), mean.value);
      return mul(STRIKE * Math.exp(-RATE * years), max(0, sub(geometric ? exp(mean.value) : mean.value, 1)));
    },
  };
}

export const threeAssets = basketOption({
  label: 'A call on the geometric mean of three assets',
  average: 'geometric',
  years: 1,
  growth: RATE,
  weights: [1 / 3, 1 / 3, 1 / 3],
  volatilities: [0.2, 0.25, 0.3],
  correlation: 0.5,
});

export const oilAndGas = basketOption({
  label: 'A call on a basket of 60% oil and 40% gas',
  average: 'arithmetic',
  years: 1,
  growth: 0,
  weights: [0.6, 0.4],
  volatilities: [0.3, 0.45],
  correlation: 0.3,
});

const swapDiscounts = range(12).map((month) => Math.exp((-RATE * (month + 1)) / 12));

/** The swap's value for each unit of its annuity is the discount-weighted mean of twelve forwards, less the strike. */
export const gasSwaption = basketOption({
  label: 'A six-month option on a one-year gas swap',
  average: 'arithmetic',
  years: 0.5,
  growth: 0,
  weights: swapDiscounts.map((discount) => discount / sum(swapDiscounts)),
  volatilities: range(12).map((month) => 0.45 - 0.02 * month),
  correlation: 0.95,
});
