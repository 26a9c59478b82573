// One market's paths for a book's pools: its fits in each scenario, and the plans that run pools over them.

import { attempt, InputError } from '../../errors.ts';
import type { Precision } from '../../lanes/trace.ts';
import { shifted } from '../../market/curve.ts';
import { tabulate } from '../../numerics/arrays.ts';
import type { Method } from '../../sampling/method.ts';
import type { Plan } from '../../sampling/plan.ts';
import { makePlan } from '../../sampling/planning.ts';
import { type FittedMarket, fitRates, type Market } from '../analytics/market.ts';
import { type Scenario, shiftOf } from '../analytics/scenarios.ts';
import { compilePools, type PaidFamily, type PoolsPlan, poolsPlan } from './integrand.ts';
import { type Family, timesOf, yearsForward } from './pool.ts';

export interface PathSettings {
  market: Market;
  asOf: string;
  /** With no reductions. */
  method: Method;
  seed: number;
  replicates: number;
}

export interface PoolsRun {
  scenarios: Scenario[];
  spreads: number[];
  /** They are all adjustable, or none is. */
  families: Family[];
  parts: PoolsPlan['parts'];
  precision: Precision;
}

export interface PoolPaths extends PathSettings {
  /** Whether the rate model can fit a scenario's curve. */
  fits(scenario: Scenario): boolean;
  plan(run: PoolsRun, withTotals: boolean): Plan;
}

export function poolPaths(settings: PathSettings, months: number): PoolPaths {
  const { market, asOf, method, seed } = settings;
  const curveIn = (scenario: Scenario): Market['curve'] => shifted(market.curve, shiftOf(scenario));
  const fitted = new Map<string, FittedMarket | string>();

  function fit(scenario: Scenario, adjustable: boolean): FittedMarket | string {
    const key = JSON.stringify([scenario.moves, adjustable]);
    const [times, indexed] = [tabulate(months, (k) => (k + 1) / 12), { index: adjustable, oneYear: adjustable }];
    if (!fitted.has(key))
      fitted.set(
        key,
        attempt(() => fitRates({ ...market, curve: curveIn(scenario) }, times, indexed)),
      );
    return fitted.get(key) as FittedMarket | string;
  }

  function paid(family: Family, scenarios: Scenario[], markets: FittedMarket[]): PaidFamily {
    const [times, forward] = [timesOf(family), yearsForward(family, asOf)];
    const discounts = scenarios.map(curveIn).map((curve, s) => {
      const { logScales } = markets[s].rates;
      return times.map((time, k) => Math.exp(curve(forward + time) - curve(forward) + logScales[k + 1]));
    });
    return { ...family, discounts };
  }

  function plan({ scenarios, spreads, families, parts, precision }: PoolsRun, withTotals: boolean): Plan {
    const markets = scenarios.map((scenario) => {
      const found = fit(scenario, families[0].adjustable);
      if (typeof found === 'string') throw new InputError(found);
      return found;
    });
    const own = families.map((family) => paid(family, scenarios, markets));
    return plansOn(poolsPlan({ asOf, markets, spreads, families: own, parts }, withTotals), precision);
  }

  // The first plan fixes the construction, so that every later one has the same paths.
  let first: Plan | undefined;
  function plansOn(integrand: PoolsPlan, precision: Precision): Plan {
    const instruments = integrand.parts[0].lines.map((_, i) => ({ name: `pool ${i + 1}`, face: 1, accrued: 0 }));
    first ??= makePlan({ integrand, compile: compilePools, instruments, lead: 0 }, method, seed);
    return { ...first, integrand, precision };
  }

  return { ...settings, fits: (scenario) => typeof fit(scenario, false) !== 'string', plan };
}
