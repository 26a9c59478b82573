// The pools that are valued on many paths, as control variates for the rest. They depend on the market alone, so a
// pool's figures do not depend on what else the book holds.

import { shifted } from '../../market/curve.ts';
import { forwardSignal } from '../../market/rates/signals.ts';
import { addScaled, groupedBy, linearCombination, mean, range } from '../../numerics/arrays.ts';
import { anchorWeights } from '../../sampling/anchors.ts';
import type { Runtime } from '../../sampling/executor.ts';
import { growLevel } from '../../sampling/levels.ts';
import type { Plan } from '../../sampling/plan.ts';
import { samplePlan } from '../../sampling/samples.ts';
import type { Market } from '../analytics/market.ts';
import {
  BASE_SCENARIO,
  DURATION_SCENARIOS,
  KEY_SCENARIOS,
  type Scenario,
  scenarioKey,
  shiftOf,
} from '../analytics/scenarios.ts';
import type { CollateralLine } from '../collateral/line.ts';
import type { PoolPaths } from './paths.ts';
import { familyOf, USUAL_MONTHS } from './pool.ts';
import { POOL_SPREADS } from './pool-cash.ts';

/**
 * They were picked one at a time from a grid of 324 such pools, each to leave the others the least error. The first figure
 * is the WAC less the mortgage rate. The longest come first.
 */
const ANCHORS: [incentivePct: number, wamMonths: number, ageMonths: number, loanSize: number, satoPct: number][] = [
  [-4.5, 360, 0, 400000, -0.6],
  [-1, 360, 0, 400000, -0.6],
  [-1, 360, 0, 300000, 0.5],
  [-0.5, 360, 0, 300000, 0.5],
  [0, 360, 0, 400000, -0.6],
  [1, 360, 0, 300000, 0.5],
  [1.5, 360, 0, 400000, -0.6],
  [1.5, 360, 0, 300000, 0.5],
  [-4.5, 345, 15, 300000, 0.5],
  [-2.25, 345, 15, 400000, -0.6],
  [-2.25, 345, 15, 300000, 0.5],
  [0.5, 345, 15, 300000, 0.5],
  [2.5, 345, 15, 400000, -0.6],
  [-3.75, 315, 45, 120000, 0],
  [0, 315, 45, 120000, 0],
  [0.5, 315, 45, 400000, -0.6],
  [-3.75, 240, 120, 120000, 0],
  [-1.5, 240, 120, 120000, 0],
  [-2.25, 180, 0, 300000, 0.5],
  [-1, 180, 0, 300000, 0.5],
  [0.5, 180, 0, 300000, 0.5],
  [1.5, 180, 0, 300000, 0.5],
  [2.5, 180, 0, 400000, -0.6],
  [-3.75, 130, 50, 120000, 0],
  [0.5, 130, 50, 300000, 0.5],
  [-3, 70, 110, 400000, -0.6],
  [-1.5, 30, 150, 300000, 0.5],
  [-1.5, 10, 170, 120000, 0],
];
/** Each anchor's value at each spread is a control. */
export const ANCHOR_CONTROLS = ANCHORS.length * POOL_SPREADS.length;

/** In each replicate: for the value, for the two moves that give the duration, for a key rate's, and for any larger one. */
export const ANCHOR_POINTS = { base: 2048, duration: 1024, key: 128, large: 256 };
/** For a model with no mortgage rate of its own. */
const USUAL_SPREAD_PCT = 1.8;

function anchorLines({ curve, prepayment }: Market): CollateralLine[] {
  const ratePct = Number(
    prepayment.mortgageRatePct ??
      100 * forwardSignal(curve, 'tenYear', 0) + Number(prepayment.mortgageSpreadPct ?? USUAL_SPREAD_PCT),
  );
  return ANCHORS.map(([incentivePct, wamMonths, ageMonths, loanSize, satoPct]) => {
    // Where rates are too low for deep discounts, the anchors that would be those become high premiums.
    const wacPct = ratePct + incentivePct >= 1 ? ratePct + incentivePct : Math.max(1, ratePct) - incentivePct;
    return {
      balance: 1,
      wacPct,
      netCouponPct: wacPct - 0.5,
      wamMonths,
      ageMonths,
      loanSize,
      satoPct,
    };
  });
}

const isAmong = (scenarios: Scenario[], own: Scenario): boolean =>
  scenarios.some((each) => scenarioKey(each) === scenarioKey(own));

function pointsFor(scenario: Scenario): number {
  if (isAmong([BASE_SCENARIO], scenario)) return ANCHOR_POINTS.base;
  if (isAmong(DURATION_SCENARIOS, scenario)) return ANCHOR_POINTS.duration;
  return isAmong(KEY_SCENARIOS, scenario) ? ANCHOR_POINTS.key : ANCHOR_POINTS.large;
}

/** A key rate's move is much like a share of the parallel one, by how far it takes the mortgage rate. That is known better. */
function likeParallel(scenario: Scenario): [parallel: Scenario, share: number] | undefined {
  if (pointsFor(scenario) !== ANCHOR_POINTS.key) return undefined;
  const parallel = DURATION_SCENARIOS[Number(scenario.moves[0][1] > 0)];
  const [own, whole] = [scenario, parallel].map((each) =>
    forwardSignal(
      shifted(() => 0, shiftOf(each)),
      'blend',
      0,
    ),
  );
  return [parallel, own / whole];
}

/** For each scenario, the weights (sampling/anchors.ts) for a run of so many points in each replicate. */
export type Anchors = (scenarios: Scenario[], points: number, runtime: Runtime) => Promise<Float64Array[]>;

export function anchorsOn(paths: PoolPaths, mostPoints: number): Anchors {
  const { asOf, replicates } = paths;
  const lines = anchorLines(paths.market);
  const family = { ...familyOf({ line: lines[0], delayDays: 24, settlement: asOf }, asOf), months: USUAL_MONTHS };
  const planOf = (scenarios: Scenario[]): Plan =>
    paths.plan(
      { scenarios, spreads: POOL_SPREADS, families: [family], parts: [{ family: 0, lines }], precision: 'single' },
      false,
    );
  const width = POOL_SPREADS.length * lines.length;
  const keyOf = (scenario: Scenario, points: number): string => `${scenarioKey(scenario)} ${points}`;
  /** By scenario and points, the anchors' means on each replicate. */
  const means = new Map<string, Float64Array[]>();
  const weights = new Map<string, Float64Array>();
  const capped = (points: number): number => Math.min(points, mostPoints);

  /** Each is run to its own points, and the means of every shorter run are kept on the way. */
  async function runMeans(scenarios: Scenario[], runtime: Runtime): Promise<void> {
    const wanted = scenarios.filter((each) => !means.has(keyOf(each, capped(pointsFor(each)))));
    for (const alike of groupedBy(wanted, pointsFor)) {
      const sizes = Object.values(ANCHOR_POINTS).filter((points) => points <= pointsFor(alike[0]));
      await growLevel(
        runtime,
        planOf(alike),
        replicates,
      )(
        [...new Set(sizes.map(capped))].sort((a, b) => a - b),
        (level) => {
          for (const [s, scenario] of alike.entries())
            means.set(
              keyOf(scenario, level.points),
              level.means.map((row) => row.subarray(s * width, (s + 1) * width)),
            );
        },
      );
    }
  }

  /** On one replicate: the base's long run, moved by the scenario's difference from it on the paths that the two share. */
  function bestMeans(scenario: Scenario, r: number): Float64Array {
    const at = (which: Scenario, points: number): Float64Array =>
      (means.get(keyOf(which, capped(points))) as Float64Array[])[r];
    const change = (which: Scenario, points: number): Float64Array =>
      linearCombination([at(which, points), at(BASE_SCENARIO, points)], [1, -1]);
    const best = addScaled(change(scenario, pointsFor(scenario)), at(BASE_SCENARIO, ANCHOR_POINTS.base), 1);
    const [parallel, share = 0] = likeParallel(scenario) ?? [];
    if (!parallel || !paths.fits(parallel)) return best;
    return linearCombination(
      [best, change(parallel, ANCHOR_POINTS.duration), change(parallel, ANCHOR_POINTS.key)],
      [1, share, -share],
    );
  }

  return async (scenarios, points, runtime) => {
    const wanted = scenarios.filter((each) => !weights.has(keyOf(each, points)));
    if (wanted.length) {
      await runMeans(
        [BASE_SCENARIO, ...(wanted.some(likeParallel) ? DURATION_SCENARIOS.filter(paths.fits) : [])],
        runtime,
      );
      await runMeans(wanted, runtime);
      const samples = await samplePlan(planOf(wanted), replicates, points, runtime);
      for (const [s, scenario] of wanted.entries()) {
        const own = samples.slice(s * width, (s + 1) * width);
        const errors = range(replicates).map((r) =>
          [...bestMeans(scenario, r)].map((best, a) => mean(own[a].subarray(r * points, (r + 1) * points)) - best),
        );
        weights.set(keyOf(scenario, points), anchorWeights(own, errors));
      }
    }
    return scenarios.map((each) => weights.get(keyOf(each, points)) as Float64Array);
  };
}
