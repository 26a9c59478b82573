// The futures price is the mean, under the risk-neutral measure, of the least converted price at delivery.

import { buildCurve, type CurveSpec } from '../market/bootstrap.ts';
import { type Curve, curveOfForwards } from '../market/curve.ts';
import { daysBetween } from '../market/dates.ts';
import { bondOn } from '../market/treasury.ts';
import { concatenate, dot, indexOfLeast, range, sum } from '../numerics/arrays.ts';
import { normalQuantile } from '../numerics/distributions.ts';
import type { Subject } from '../sampling/integrand.ts';
import { CELLS, randomWord } from '../sampling/sequences/sequence.ts';
import { type Carry, carryOf, forwardFromRepo } from './basis.ts';
import { conversionFactor, type FuturesTerms, factorTermOf, yearsBetween } from './contract.ts';
import { fullVariance, stringBonds } from './forwards.ts';
import { compileFutures, type FuturesPlan } from './integrand.ts';
import { fitSpreads } from './spreads.ts';

export interface Basket {
  /** Its one instrument is the delivery option. */
  subject: Subject;
  conversionFactors: number[];
  /** The contract's own, or else the curve's. */
  repo: number;
  /** For the bonds that have a price. */
  carries: (Carry | undefined)[];
  /** Over the curve, if the bonds were fitted to prices. */
  spreads?: number[];
  /** Clean, on today's curve and any spreads. */
  forwardPrices: number[];
  /** The cheapest at those prices. */
  favourite: number;
  /** In closed form, the futures price if that bond had to be delivered. */
  favouritePrice: number;
  /** The share that the terms keep of the variance of the log discount factor to that bond's maturity. */
  varianceKept: number;
  /** Its own curve, and the two figures above that another would change. */
  curve: Curve;
  onCurve(curve: Curve): Pick<Basket, 'subject' | 'favouritePrice'>;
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

/** `prices` are the bonds' own, as numbers. A book gives its own `market`, with any spreads that were fitted before. */
export function prepareBasket(
  terms: FuturesTerms,
  prices: (number | undefined)[],
  market?: { curve: Curve; spreads?: number[] },
): Basket {
  const { valuation, delivery, bonds, model } = terms;
  const curve = market?.curve ?? curveOf(terms);
  const years = (date: string): number => yearsBetween(valuation, date);
  const horizon = years(delivery);
  const delivered = bonds.map((bond) => bondOn(bond, delivery));
  const dates = [...new Set(delivered.flatMap(({ payments }) => payments.map(([date]) => date)))].sort();
  const longest = years(dates[dates.length - 1]);
  const bondsAt = stringBonds(model, curve, horizon, longest);
  const zeros = dates.map(years).map(bondsAt(horizon));
  const term = factorTermOf(terms);
  const conversionFactors = bonds.map((bond) => conversionFactor(bond, delivery, terms.notionalCouponPct, term));
  const repo =
    terms.repoPct === undefined
      ? (360 * Math.expm1(-curve(horizon))) / daysBetween(valuation, delivery)
      : terms.repoPct / 100;
  const carries = prices.map((price, b) =>
    price === undefined ? undefined : carryOf(bonds[b], price, valuation, delivery),
  );
  const promised = delivered
    .map(({ payments }) => new Map(payments))
    .map((byDate) => dates.map((date) => byDate.get(date) ?? 0));
  const waits = dates.map((date) => years(date) - horizon);
  const cashAt = (b: number, spread: number): number[] =>
    promised[b].map((amount, d) => amount * Math.exp(-spread * waits[d]));
  const forwardDiscounts = dates.map((date) => Math.exp(curve(years(date)) - curve(horizon)));
  const forwardAt = (b: number, spread: number): number =>
    dot(cashAt(b, spread), forwardDiscounts) - delivered[b].accrued;
  const spreads =
    terms.fitTo === 'prices' && carries.some(Boolean)
      ? fitSpreads(
          bonds,
          carries.map((carry) => carry && forwardFromRepo(carry, repo)),
          forwardAt,
        )
      : market?.spreads;
  const cash = bonds.map((_, b) => cashAt(b, spreads?.[b] ?? 0));
  const forwardPrices = bonds.map((_, b) => forwardAt(b, spreads?.[b] ?? 0));
  const favourite = indexOfLeast(forwardPrices.map((price, b) => price / conversionFactors[b]));
  const steps = zeros[0].loadings.length;
  const plan: Omit<FuturesPlan, 'amounts'> = {
    kind: 'futures',
    process: { steps, stepYears: 1, decay: [0], loading: [[1]], observed: [[1]] },
    outputs: bonds.length + 1,
    totals: 0,
    cost: (dates.length * (steps + bonds.length)) / 2 + 10 * steps,
    loadings: concatenate(zeros.map((zero) => zero.loadings)),
    offsets: Float64Array.from(delivered, ({ accrued }, b) => -accrued / conversionFactors[b]),
    favourite,
  };
  const { loadings } = zeros[dates.indexOf(bonds[favourite].maturity)];
  const whole = fullVariance(model, horizon, years(bonds[favourite].maturity));
  function onCurve(other: Curve): ReturnType<Basket['onCurve']> {
    const moved = (time: number): number => other(time) - curve(time);
    const means = zeros.map((zero, d) => zero.mean + (moved(years(dates[d])) - moved(horizon)));
    const amounts = concatenate(
      cash.map((own, b) => own.map((amount, d) => (amount * Math.exp(means[d])) / conversionFactors[b])),
    );
    const meanDiscounts = zeros.map((zero, d) => Math.exp(means[d] + dot(zero.loadings, zero.loadings) / 2));
    const integrand: FuturesPlan = { ...plan, amounts };
    const instruments = [{ name: 'delivery option', face: 100, accrued: 0 }];
    return {
      subject: { integrand, compile: compileFutures, instruments, lead: 0, fewestPaths: 2 ** 14 },
      favouritePrice:
        (dot(cash[favourite], meanDiscounts) - delivered[favourite].accrued) / conversionFactors[favourite],
    };
  }
  return {
    ...onCurve(curve),
    curve,
    onCurve,
    conversionFactors,
    repo,
    carries,
    spreads,
    forwardPrices,
    favourite,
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
