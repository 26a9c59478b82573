// A run keeps each instrument's expected discounted cash. A price at any spread, or the spread for any price, follows.

import type { Curve } from '../../market/curve.ts';
import { linearCombination, mean, sum } from '../../numerics/arrays.ts';
import { type Estimate, estimate } from '../../numerics/estimate.ts';
import type { Subject } from '../../sampling/integrand.ts';
import type { Simulation } from '../../sampling/simulation.ts';
import { project } from '../structure/projection.ts';
import type { Structure } from '../structure/structure.ts';
import type { FittedMarket, Market } from './market.ts';
import { NODES } from './nodes.ts';
import { dealSubject } from './subject.ts';
import { cashOf, presentValue, spreadFromValue } from './yield.ts';

/** An instrument's discounted cash at the nodes, in one market. */
export interface Expected {
  nodes: Float64Array;
  /** On each replicate, and last their mean. */
  cash: Float64Array[];
  /** What control variates took off each. Its mean is zero, so it serves at any spread. */
  noise: number[];
}

/** From a run of `flowsSubject`: the `place`-th of its markets' holdings. */
export function expectedOf(
  { totals, values }: Pick<Simulation, 'totals' | 'values'>,
  nodes: Float64Array,
  place: number,
): Expected {
  const cash = totals.map((row) => row.slice(place * NODES, (place + 1) * NODES));
  const noise = cash.map((amounts, r) => sum(amounts) - values[r][place]);
  return {
    nodes,
    cash: [
      ...cash,
      linearCombination(
        cash,
        cash.map(() => 1 / cash.length),
      ),
    ],
    noise: [...noise, mean(noise)],
  };
}

/** On replicate r, or on their mean if r is their number. */
export function valueAtSpread({ nodes, cash, noise }: Expected, r: number, spread: number): number {
  return presentValue(cash[r], nodes, spread) - noise[r];
}

export function spreadAtValue({ nodes, cash, noise }: Expected, r: number, value: number): number | undefined {
  return spreadFromValue(cash[r], nodes, value + noise[r]);
}

/** A figure of the mean, with its error from the same figure on each replicate. The mean comes last. */
export function estimateOf(figures: number[]): Estimate {
  return { ...estimate(figures.slice(0, -1)), mean: figures[figures.length - 1] };
}

export function flowsSubject(
  structure: Structure,
  curve: Curve,
  markets: FittedMarket[],
  instruments: number[],
): Subject {
  return dealSubject(
    structure,
    curve,
    markets,
    instruments.map((instrument) => ({ instrument, oas: 0 })),
    'flows',
  );
}

/** Each instrument's discounted cash when rates follow their forwards. */
export function forwardCash(structure: Structure, market: Market): Float64Array[] {
  const [flows] = project(structure.waterfall, { ...market, speeds: [market.speed ?? 1] });
  const discounts = structure.times.map((time) => Math.exp(market.curve(time)));
  return flows.map((each) => cashOf(each).map((amount, k) => amount * discounts[k]));
}
