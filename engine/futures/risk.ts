// A future's price on other curves, with each deliverable's spread held and the delivery option valued again.

import type { Curve } from '../market/curve.ts';
import { mean } from '../numerics/arrays.ts';
import type { Runtime } from '../sampling/executor.ts';
import { DEFAULTS, type Settings } from '../sampling/settings.ts';
import { simulate } from '../sampling/simulate.ts';
import type { Basket } from './delivery.ts';

/** Differences on the same paths need few. */
const POINTS = 64;

/** On each replicate, and last their mean. */
export async function futuresPricesOn(
  basket: Basket,
  curve: Curve,
  { replicates = DEFAULTS.replicates, seed }: Settings,
  runtime: Runtime,
): Promise<number[]> {
  const { subject, favouritePrice } = basket.onCurve(curve);
  const settings: Settings = {
    method: 'sobol:forward',
    paths: POINTS * replicates,
    replicates,
    seed,
    precision: 'double',
  };
  const { values } = await simulate(subject, settings, runtime, { lastOnly: true });
  const prices = values.map(([option]) => favouritePrice - option);
  return [...prices, mean(prices)];
}
