// The figures of a risk run for one instrument, each with its 99% half-width.

import { type Bumps, KEY_RATES, type Measure, SHIFTS_BP } from '../../../engine/mortgage/analytics/bumps.ts';
import { type Distribution, PERCENTILES } from '../../../engine/mortgage/analytics/distribution.ts';
import type { Spread } from '../../../engine/mortgage/analytics/spreads.ts';
import type { Estimate } from '../../../engine/numerics/estimate.ts';
import { figureOf } from '../../../engine/sampling/simulate.ts';
import { finite } from '../../report/format.ts';
import type { Warned } from '../job.ts';
import type { Run } from '../simulation.ts';
import type { Convergence } from './convergence.ts';

/** A figure is null where it cannot be had, and the warnings then say why. */
export interface RiskFigures {
  oasBp: number | null;
  zeroVolatilitySpreadBp: number | null;
  optionCostBp: number | null;
  spreadDuration: number | null;
  effectiveDuration: number | null;
  effectiveConvexity: number | null;
  keyRateDurations: Record<string, number | null>;
  /** Price points, for volatility and for prepayment speeds that are 10% higher. */
  vega: number | null;
  prepaymentSensitivity: number | null;
  /** At each of the result's `shiftsBp`, at constant OAS. */
  shiftedPrices: (number | null)[];
  /** The mean over paths. */
  averageLife: number | null;
}

export interface RiskInputs {
  face: number;
  price: number;
  priced: boolean;
  spread?: Spread;
  bumps?: Bumps;
  holding: number;
  life?: Distribution;
}

/** `pick` takes the mean or the half-width from each estimate. */
export function riskFigures(
  { face, price, priced, spread, bumps, holding, life }: RiskInputs,
  pick: 'mean' | 'halfWidth',
): RiskFigures {
  const own = spread && bumps?.holdings[holding];
  const read = (estimate: Pick<Estimate, typeof pick> | undefined): number | null => finite(estimate?.[pick]);
  const measured = (measure: Measure, scaled: (amount: number, value: number) => number): number | null =>
    own && measure ? read(figureOf(bumps.replicates, (values) => scaled(measure(values), own.value(values)))) : null;
  const relative = (measure: Measure): number | null => measured(measure, (amount, value) => amount / value);
  const inPoints = (measure: Measure, base = 0): number | null =>
    measured(measure, (amount) => base + (100 * amount) / face);
  // A market price puts the sampling error in the OAS. Without one the OAS is given, and the error is in the price.
  const inBp = (rate: number | undefined, uncertain: boolean): number | null =>
    spread && rate !== undefined ? read({ mean: 1e4 * rate, halfWidth: uncertain ? 1e4 * spread.halfWidth : 0 }) : null;
  return {
    oasBp: inBp(spread?.oas, priced),
    zeroVolatilitySpreadBp: inBp(spread?.zeroVolatility, !priced),
    optionCostBp: inBp(spread?.zeroVolatility === undefined ? undefined : spread.zeroVolatility - spread.oas, true),
    spreadDuration: read(spread?.spreadDuration),
    effectiveDuration: relative(own?.slope),
    effectiveConvexity: relative(own?.bend),
    keyRateDurations: Object.fromEntries(
      Object.keys(KEY_RATES).map((tenor, key) => [tenor, relative(own?.keyRateSlopes[key])]),
    ),
    vega: inPoints(own?.vega),
    prepaymentSensitivity: inPoints(own?.prepayment),
    shiftedPrices: SHIFTS_BP.map((_, i) => inPoints(own?.shifts[i], price)),
    averageLife: read(life?.mean),
  };
}

export interface PathFigures {
  mean: number;
  standardDeviation: number;
  percentiles: Record<string, number>;
  /** The mean of the lowest 5% of paths. */
  expectedShortfall: number;
}

export interface PathDistribution extends PathFigures {
  halfWidths: Omit<PathFigures, 'standardDeviation'>;
  histogram: Distribution['histogram'];
}

export function pathDistribution({
  mean,
  standardDeviation,
  percentiles,
  shortfall,
  histogram,
}: Distribution): PathDistribution {
  const figures = (pick: 'mean' | 'halfWidth'): PathDistribution['halfWidths'] => ({
    mean: mean[pick],
    percentiles: Object.fromEntries(PERCENTILES.map((pct, i) => [pct, percentiles[i][pick]])),
    expectedShortfall: shortfall[pick],
  });
  return { ...figures('mean'), standardDeviation, halfWidths: figures('halfWidth'), histogram };
}

export interface InstrumentRisk extends RiskFigures {
  name: string;
  face: number;
  /** The market price if one was given, and otherwise the model's. `value` adds accrued interest, in currency. */
  price: number;
  priced: boolean;
  value: number;
  /** At zero OAS, with its 99% half-width. */
  modelPrice: number;
  halfWidth: number;
  halfWidths: RiskFigures;
  distribution?: { price: PathDistribution; averageLife: PathDistribution };
  convergence: Convergence;
}

export interface RiskResult extends Run, Warned {
  instruments: InstrumentRisk[];
  shiftsBp: number[];
  /** The paths behind the durations and shifts. */
  sensitivityPaths?: number;
}
