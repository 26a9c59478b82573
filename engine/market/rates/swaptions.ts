// Options under the Gaussian models. Under the expiry's forward measure a bond is F × exp(−u·z − |u|²/2), z normal.

import { dot, range, sum } from '../../numerics/arrays.ts';
import { normalCdf, normalGrid } from '../../numerics/distributions.ts';
import type { Curve } from '../curve.ts';
import { bondLoadings, type Factors, lowerRoot, stateCovariance } from './gaussian.ts';

export interface Payment {
  years: number;
  amount: number;
}

const ACROSS = normalGrid(1);

/** Jamshidian's decomposition: E(Σ values × exp(−u z − u²/2) − strike)⁺. */
function callOnOneFactor(values: number[], u: number[], strike: number): number {
  if (!u.some((each) => Math.abs(each) > 1e-12)) return Math.max(0, sum(values) - strike);
  let z = 0;
  for (let round = 0, step = 1; round < 50 && Math.abs(step) > 1e-10 && Math.abs(z) < 40; round++) {
    const terms = values.map((value, i) => value * Math.exp(-u[i] * z - u[i] ** 2 / 2));
    step = Math.max(-4, Math.min(4, (sum(terms) - strike) / dot(terms, u)));
    z += step;
  }
  return sum(values.map((value, i) => value * normalCdf(z + u[i]))) - strike * normalCdf(z);
}

/** Today's value of the right to buy the payments for `strike` at `expiry`. A second factor is summed by quadrature. */
export function bondCall(factors: Factors, curve: Curve, expiry: number, payments: Payment[], strike: number): number {
  const root = lowerRoot(stateCovariance(factors, expiry));
  const forwards = payments.map(({ years, amount }) => amount * Math.exp(curve(years) - curve(expiry)));
  const loadings = payments.map(({ years }) => {
    const b = bondLoadings(factors, years - expiry);
    return [0, 1].map((g) => sum(root.map((row, f) => b[f] * (row[g] ?? 0))));
  });
  const [x, y] = [0, 1].map((g) => sum(loadings.map((u, i) => u[g] * forwards[i])));
  const angle = Math.atan2(y, x);
  const along = loadings.map(([a, b]) => a * Math.cos(angle) + b * Math.sin(angle));
  const across = loadings.map(([a, b]) => b * Math.cos(angle) - a * Math.sin(angle));
  const given = (w: number): number =>
    callOnOneFactor(
      forwards.map((value, i) => value * Math.exp(-across[i] * w - across[i] ** 2 / 2)),
      along,
      strike,
    );
  return (
    Math.exp(curve(expiry)) *
    (root.length === 1 ? callOnOneFactor(forwards, along, strike) : dot(ACROSS.nodes.map(given), ACROSS.weights))
  );
}

/** What a fixed leg accrues in a year. */
export const FIXED_DAY_COUNTS = { 'actual/360': 365 / 360, '30/360': 1 };
export type FixedDayCount = keyof typeof FIXED_DAY_COUNTS;

/** The at-the-money normal volatility, a year, of the rate of a swap with an annual fixed leg. */
export function swaptionVolatility(
  factors: Factors,
  curve: Curve,
  expiry: number,
  tenor: number,
  dayCount: FixedDayCount,
): number {
  const dates = range(Math.ceil(tenor - 1e-9)).map((i) => ({
    years: expiry + tenor - i,
    accrual: Math.min(1, tenor - i),
  }));
  const annuity = sum(dates.map(({ years, accrual }) => accrual * Math.exp(curve(years))));
  const rate = (Math.exp(curve(expiry)) - Math.exp(curve(expiry + tenor))) / annuity;
  const payments = dates.map(({ years, accrual }, i) => ({ years, amount: rate * accrual + Number(i === 0) }));
  return (
    (bondCall(factors, curve, expiry, payments, 1) / (annuity * FIXED_DAY_COUNTS[dayCount])) *
    Math.sqrt((2 * Math.PI) / expiry)
  );
}
