// The futures price is the mean, under the risk-neutral measure, of the least converted price at delivery.

import { buildCurve, type CurveSpec } from '../market/bootstrap.ts';
import { type Curve, curveOfForwards } from '../market/curve.ts';
import { concatenate, dot, indexOfLeast, range, sum } from '../numerics/arrays.ts';
import { normalQuantile } from '../numerics/distributions.ts';
import type { Subject } from '../sampling/integrand.ts';
import { CELLS, randomWord } from '../sampling/sequences/sequence.ts';
import { bondAtDelivery, conversionFactor, type FuturesTerms, yearsBetween } from './contract.ts';
import { fullVariance, stringBonds } from './forwards.ts';
import { compileFutures, type FuturesPlan } from './integrand.ts';

export interface Basket {
  /** Its one instrument is the delivery option. */
  subject: Subject;
  conversionFactors: number[];
  /** Clean, on today's curve. */
  forwardPrices: number[];
  /** The cheapest on today's curve. */
  favourite: number;
  /** In closed form, the futures price if that bond had to be delivered. */
  favouritePrice: number;
  /** The share that the terms keep of the variance of the log discount factor to that bond's maturity. */
  varianceKept: number;
  /** One path's one-year forward rates, by time and then years ahead. */
  surface(seed: number): { times: number[]; maturities: number[]; rates: number[][] };
}

function curveOf({ valuation, forwards, curve }: FuturesTerms): Curve {
  if (!forwards) return buildCurve(curve as CurveSpec);
  const starts = forwards.map(({ date }) => yearsBetween(valuation, date));
  const live = range(starts.length).filter((i) => (starts[i + 1] ?? 1) > 0);
  return curveOfForwards(
    live.map((i) => starts[i + 1] ?? Math.max(0, starts[i]) + 1),
    live.map((i) => forwards[i].ratePct / 100),
  );
}

export function prepareBasket(terms: FuturesTerms): Basket {
  const { valuation, delivery, bonds, model } = terms;
  const curve = curveOf(terms);
  const years = (date: string): number => yearsBetween(valuation, date);
  const horizon = years(delivery);
  const delivered = bonds.map((bond) => bondAtDelivery(bond, delivery));
  const dates = [...new Set(delivered.flatMap(({ payments }) => payments.map(([date]) => date)))].sort();
  const longest = years(dates[dates.length - 1]);
  const bondsAt = stringBonds(model, curve, horizon, longest);
  const zeros = dates.map(years).map(bondsAt(horizon));
  const conversionFactors = bonds.map((bond) => conversionFactor(bond, delivery, terms.notionalCouponPct));
  const cash = delivered
    .map(({ payments }) => new Map(payments))
    .map((byDate) => dates.map((date) => byDate.get(date) ?? 0));
  const priceAt = (b: number, logDiscounts: number[]): number =>
    dot(cash[b], logDiscounts.map(Math.exp)) - delivered[b].accrued;
  const forwardPrices = bonds.map((_, b) =>
    priceAt(
      b,
      dates.map((date) => curve(years(date)) - curve(horizon)),
    ),
  );
  const favourite = indexOfLeast(forwardPrices.map((price, b) => price / conversionFactors[b]));
  const steps = zeros[0].loadings.length;
  const integrand: FuturesPlan = {
    kind: 'futures',
    process: { steps, stepYears: 1, decay: [0], loading: [[1]], observed: [[1]] },
    outputs: bonds.length + 1,
    totals: 0,
    cost: (dates.length * (steps + bonds.length)) / 2 + 10 * steps,
    loadings: concatenate(zeros.map((zero) => zero.loadings)),
    amounts: concatenate(
      cash.map((amounts, b) => amounts.map((amount, d) => (amount * Math.exp(zeros[d].mean)) / conversionFactors[b])),
    ),
    offsets: Float64Array.from(delivered, ({ accrued }, b) => -accrued / conversionFactors[b]),
    favourite,
  };
  const { loadings } = zeros[dates.indexOf(bonds[favourite].maturity)];
  const whole = fullVariance(model, horizon, years(bonds[favourite].maturity));
  return {
    subject: {
      integrand,
      compile: compileFutures,
      instruments: [{ name: 'delivery option', face: 100, accrued: 0 }],
      lead: 0,
      fewestPaths: 2 ** 14,
    },
    conversionFactors,
    forwardPrices,
    favourite,
    favouritePrice:
      priceAt(
        favourite,
        zeros.map((zero) => zero.mean + dot(zero.loadings, zero.loadings) / 2),
      ) / conversionFactors[favourite],
    varianceKept: whole ? Math.min(1, dot(loadings, loadings) / whole) : 1,
    surface(seed) {
      const normals = range(steps).map((n) => normalQuantile((randomWord(seed, 0, n, 0) + 0.5) / CELLS));
      const times = range(21).map((i) => (i * horizon) / 20);
      const span = Math.min(1, longest - horizon);
      const maturities = range(Math.max(1, Math.floor(longest - horizon)));
      const rates = times.map((time) => {
        const bond = bondsAt(time);
        const logPrices = range(maturities.length + 1)
          .map((x) => bond(time + x * span))
          .map((zero) => zero.mean - sum(zero.loadings.map((entry, n) => entry * normals[n])));
        return maturities.map((x) => (logPrices[x] - logPrices[x + 1]) / span);
      });
      return { times, maturities, rates };
    },
  };
}
