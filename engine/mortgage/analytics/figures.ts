// Every figure of one instrument, taken through each replicate from end to end, so that its error bar holds all its error.

import { dot, range, sum } from '../../numerics/arrays.ts';
import type { Bumped } from './bumps.ts';
import { type Expected, spreadAtValue, valueAtSpread } from './expected.ts';
import type { Sampled } from './prices.ts';
import { BASE, BUMP, KEY_RATES, SHIFTS_BP } from './scenarios.ts';
import { cleanPrice, fullValue } from './subject.ts';
import { presentValue, SPREAD_RANGE, spreadFromValue } from './yield.ts';

/** A clean market price, or an OAS as a decimal. With neither, the OAS is zero. */
export interface Quote {
  price?: number;
  oas?: number;
}

/** Each list is by replicate, with the figure of their mean last. One that cannot be had is NaN. */
export interface Solved {
  oas: number[];
  /** In currency, for the whole instrument, with accrued interest. */
  value: number[];
}

/** All that a quote is solved from. */
export type Quotable = Pick<Sampled, 'terms' | 'expected'>;

/** The spread and value on each replicate, or why there is none. */
export function solveQuote({ terms, expected }: Quotable, { price, oas = 0 }: Quote): Solved | string {
  const places = range(expected.cash.length);
  if (price === undefined)
    return { oas: places.map(() => oas), value: places.map((r) => valueAtSpread(expected, r, oas)) };
  const [value, last] = [fullValue(terms, price), places.length - 1];
  const centre = spreadAtValue(expected, last, value);
  if (centre === undefined) {
    const [high, low] = SPREAD_RANGE.map((spread) =>
      cleanPrice(terms, valueAtSpread(expected, last, spread)).toLocaleString('en-US', { maximumSignificantDigits: 4 }),
    );
    return `${terms.name}: no OAS from −5,000 to 10,000 bp gives a price of ${price}. Those spreads give prices from ${low} to ${high}. Check that the price is per 100 of ${terms.name}'s face.`;
  }
  const slope = presentValue(
    expected.cash[last].map((amount, j) => amount * expected.nodes[j]),
    expected.nodes,
    centre,
  );
  return {
    oas: places.map((r) => centre + (valueAtSpread(expected, r, centre) - value) / slope),
    value: places.map(() => value),
  };
}

export function spreadDurations({ expected }: Sampled, { oas, value }: Solved): number[] {
  return oas.map(
    (spread, r) =>
      (valueAtSpread(expected, r, spread - BUMP) - valueAtSpread(expected, r, spread + BUMP)) / (2 * BUMP * value[r]),
  );
}

/** The spread at which the cash on forward rates has the same value. */
export function zeroVolatilitySpreads(forward: Float64Array, times: Float64Array, { value }: Solved): number[] {
  const centre = value[value.length - 1];
  const spread = spreadFromValue(forward, times, centre) ?? Number.NaN;
  const slope = presentValue(
    forward.map((amount, k) => amount * times[k]),
    times,
    spread,
  );
  return value.map((each) => spread - (each - centre) / slope);
}

/** In currency, for the whole instrument. */
export interface Sensitivities {
  /** The value on the sensitivities' own paths. */
  value: number[];
  /** The fall in value for a unit rise in rates, and its second derivative. */
  slope: number[];
  bend: number[];
  keyRateSlopes: number[][];
  /** The change in value. */
  shifts: number[][];
  /** Half the change in value from a bump down to the bump up. */
  across(name: string): number[];
}

/** `runs` are those that hold the instrument. Each has the base market too, on its own paths. */
export function sensitivitiesOf(runs: Bumped[], { oas }: Solved): Sensitivities {
  const nodes = runs[0]?.get(BASE)?.nodes;
  const factors = oas.map((spread) => nodes?.map((time) => Math.exp(-spread * time)) ?? []);
  const mix = (...terms: [name: string, weight: number][]): number[] => {
    const run = runs.find((each) => terms.every(([name]) => each.has(name)));
    return oas.map((_, r) =>
      run
        ? sum(terms.map(([name, weight]) => weight * dot((run.get(name) as Expected).cash[r], factors[r])))
        : Number.NaN,
    );
  };
  const across = (name: string, weight: number): [string, number][] => [
    [`${name} up`, weight],
    [`${name} down`, -weight],
  ];
  const tenors = Object.keys(KEY_RATES);
  const parallel = tenors[tenors.length - 1];
  return {
    value: mix([BASE, 1]),
    slope: mix(...across(parallel, -0.5 / BUMP)),
    bend: mix([`${parallel} up`, BUMP ** -2], [`${parallel} down`, BUMP ** -2], [BASE, -2 * BUMP ** -2]),
    keyRateSlopes: tenors.map((tenor, key) =>
      mix(...across(tenor, -0.5 / BUMP), ...(key ? across(tenors[key - 1], 0.5 / BUMP) : [])),
    ),
    shifts: SHIFTS_BP.map((bp) => mix([`${bp} bp`, 1], [BASE, -1])),
    across: (name) => mix(...across(name, 0.5)),
  };
}
