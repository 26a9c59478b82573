// One run keeps the expected discounted cash by month. A price at any spread, or the spread for any price, follows.

import { withKernel } from '../../lanes/kernel.ts';
import { withVolatilityScaled } from '../../market/rates/model.ts';
import { linearCombination, mean, sum, tabulate } from '../../numerics/arrays.ts';
import { type Estimate, estimate } from '../../numerics/estimate.ts';
import type { Subject } from '../../sampling/integrand.ts';
import { dimensionOf } from '../../sampling/paths/process.ts';
import type { Simulation } from '../../sampling/simulate.ts';
import type { Structure } from '../structure/structure.ts';
import { BUMP } from './bumps.ts';
import type { DealPlan, Holding } from './deal-plan.ts';
import { compileDeal } from './integrand.ts';
import { fitMarket, type Market } from './market.ts';
import { cleanPrice, dealSubject, fullValue } from './subject.ts';
import { presentValue, SPREAD_RANGE, spreadFromValue } from './yield.ts';

/** An instrument at a clean market price, or else at zero spread. */
export interface Quote {
  instrument: number;
  price?: number;
}

export interface Spread {
  oas: number;
  /** The price's 99% half-width, as a spread. */
  halfWidth: number;
  /** The value at that spread, on each replicate. */
  values: number[];
  spreadDuration: Estimate;
  /** The spread that gives the same value when rates follow their forwards. */
  zeroVolatility?: number;
}

export function spreadSubject(structure: Structure, market: Market, quotes: Quote[]): Subject {
  return dealSubject(
    structure,
    market.curve,
    [fitMarket(structure, market)],
    quotes.map(({ instrument }) => ({ instrument, oas: 0 })),
    'flows',
  );
}

/** The totals of a run of one path with no volatility. */
export function forwardFlows(structure: Structure, market: Market, quotes: Quote[]): Float64Array {
  const subject = spreadSubject(structure, { ...market, rateModel: withVolatilityScaled(market.rateModel, 0) }, quotes);
  return withKernel('double', (kernel) => {
    const [innovations, weights] = [kernel.rows(dimensionOf(subject.integrand.process)), kernel.rows(1)];
    const { paths, payoffs, totals = 0 } = compileDeal({ kernel, innovations, weights }, subject.integrand as DealPlan);
    kernel.view(weights)[0] = 1;
    paths();
    payoffs();
    return kernel.f64.slice(totals / 8, totals / 8 + subject.integrand.totals);
  });
}

/** For each quote its spread, or why it has none. With `forward`, from `forwardFlows`, its zero-volatility spread too. */
export function solveSpreads(
  { times }: Structure,
  subject: Subject,
  quotes: Quote[],
  simulation: Simulation,
  forward?: Float64Array,
): (Spread | string)[] {
  return quotes.map(({ price }, h) => {
    const terms = subject.instruments[h];
    const column = (totals: Float64Array): Float64Array => tabulate(times.length, (k) => totals[k * quotes.length + h]);
    const flows = simulation.totals.map(column);
    // What control variates took off each replicate. Its mean is zero, so it serves at any spread.
    const noise = flows.map((cash, r) => sum(cash) - simulation.values[r][h]);
    const [meanFlows, meanNoise] = [
      linearCombination(
        flows,
        flows.map(() => 1 / flows.length),
      ),
      mean(noise),
    ];
    const oas = price === undefined ? 0 : spreadFromValue(meanFlows, times, fullValue(terms, price) + meanNoise);
    if (oas === undefined) {
      const [high, low] = SPREAD_RANGE.map((spread) =>
        cleanPrice(terms, presentValue(meanFlows, times, spread)).toLocaleString('en-US', {
          maximumSignificantDigits: 4,
        }),
      );
      return `${terms.name}: no OAS from −5,000 to 10,000 bp gives a price of ${price}. Those spreads give prices from ${low} to ${high}. Check that the price is per 100 of ${terms.name}'s face.`;
    }
    const at = (move: number): number[] => flows.map((cash, r) => presentValue(cash, times, oas + move) - noise[r]);
    const [values, down, up] = [at(0), at(-BUMP), at(BUMP)];
    const value = estimate(values);
    const spreadDuration = estimate(values.map((each, r) => (down[r] - up[r]) / (2 * BUMP * each)));
    return {
      oas,
      halfWidth: value.halfWidth / (spreadDuration.mean * value.mean),
      values,
      spreadDuration,
      zeroVolatility: forward && spreadFromValue(column(forward), times, value.mean),
    };
  });
}

/** A quote that has no spread is held at zero, and its figures go unused. */
export function holdingsAt(quotes: Quote[], spreads: (Spread | string)[]): Holding[] {
  return spreads.map((spread, h) => ({
    instrument: quotes[h].instrument,
    oas: typeof spread === 'string' ? 0 : spread.oas,
  }));
}
