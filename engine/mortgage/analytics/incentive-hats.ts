import { mulAdd } from '../../lanes/arithmetic.ts';
import { rowAt, stateAt } from '../../lanes/memory.ts';
import type { Reader } from '../../lanes/records.ts';
import { type Lanes, rowBytes } from '../../lanes/trace.ts';
import { marginalOf } from '../../market/rates/marginals.ts';
import { range, tabulate } from '../../numerics/arrays.ts';
import { normalGrid } from '../../numerics/distributions.ts';
import { observe } from '../../sampling/paths/process.ts';
import type { CollateralLine } from '../collateral/line.ts';
import type { Moment } from '../collateral/outlook.ts';
import type { LineInputs } from '../collateral/pool.ts';
import { type Incentive, monthOf, type PrepaymentSpec } from '../collateral/prepayment/model.ts';
import { PREPAYMENT_MODELS } from '../collateral/prepayment/models.ts';
import { totalBalance } from '../deal.ts';
import { type DealPlan, poolsHeld } from './deal-plan.ts';

const KNOTS = [1, 6, 12, 18, 24, 30, 42, 60, 84, 120, 168, 240];
/** Each line followed costs a set of quadratures. */
const LINES_FOLLOWED = 8;

/** Hat functions over the months. Each month's incentive is shared between two neighbouring hats. */
export interface Hats {
  count: number;
  /** By month, the first of its two hats. */
  hatOf: number[];
  /** For each line that is followed, its weights in those two hats, month by month from 0. */
  weights: Map<CollateralLine, Float64Array>;
}

export function hatsOf(plan: DealPlan): Hats {
  const { months, terms } = plan.waterfall;
  const [{ prepayment }] = plan.markets;
  const { weight } = PREPAYMENT_MODELS[prepayment.type].incentive as Incentive<PrepaymentSpec>;
  const knots = [...KNOTS.filter((knot) => knot === 1 || knot < months), Math.max(2, months)];
  const hatOf = range(months + 1).map((month) => Math.max(0, knots.findIndex((knot) => knot >= month) - 1));
  const lines = poolsHeld(plan).flatMap((pool) => pool.lines);
  const [whole, calendar] = [totalBalance(lines), monthOf(terms.settlement)];
  const weightsOf = (line: CollateralLine): Float64Array =>
    tabulate(2 * (line.wamMonths + 1), (at) => {
      const month = Math.max(1, at >> 1);
      const along = (month - knots[hatOf[month]]) / (knots[hatOf[month] + 1] - knots[hatOf[month]]);
      return (
        ((at % 2 ? along : 1 - along) * (weight?.(prepayment, line, calendar(month - 1)) ?? 1) * line.balance) / whole
      );
    });
  const followed = lines.sort((a, b) => b.balance - a.balance).slice(0, LINES_FOLLOWED);
  return { count: knots.length, hatOf, weights: new Map(followed.map((line) => [line, weightsOf(line)])) };
}

/** In a formula: adds a line's incentive to the month's two hats, whose rows start at `address`. */
export function followHats(
  { hatOf, weights }: Hats,
  address: number,
  incentive: Lanes,
  now: Reader<Moment>,
  term: LineInputs['term'],
): void {
  const row = rowBytes();
  const first = now.whole(({ month }) => address + hatOf[month] * row);
  for (const side of [0, 1]) {
    const hat = stateAt(rowAt(first, side));
    hat.value = mulAdd(
      term.number(({ line, k }) => weights.get(line)?.[2 * (k + 1) + side] ?? 0),
      incentive,
      hat.value,
    );
  }
}

type Grid = ReturnType<typeof normalGrid>;

/** Over a normal, the mean of curve(shift + slope × rate), and of that times the normal. */
function curveMoments(
  curve: (x: Lanes) => Lanes,
  shift: number,
  slope: number,
  rates: Float64Array,
  { nodes, weights }: Grid,
): [number, number] {
  let level = 0;
  let tilt = 0;
  for (let n = 0; n < nodes.length; n++) {
    const term = weights[n] * (curve(shift + slope * rates[n]) as number);
    level += term;
    tilt += term * nodes[n];
  }
  return [level, tilt];
}

/** The mean of each hat's sum, and then of its product with the innovations' coordinate along each direction. */
export function hatMeans(plan: DealPlan, directions: Float64Array[]): Float64Array[] {
  const { count, hatOf, weights } = hatsOf(plan);
  const [{ rates, prepayment, past }] = plan.markets;
  const incentive = PREPAYMENT_MODELS[prepayment.type].incentive as Incentive<PrepaymentSpec>;
  const slope = incentive.slope(prepayment);
  const settled = past[incentive.rate] as number;
  const { driver, deviations, at, ratesAt } = marginalOf(rates, incentive.rate);
  const covariances = directions.map((direction) => observe(driver, direction));
  const means = range(directions.length + 1).map(() => new Float64Array(count));
  const grids = new Map<number, Grid>();
  for (let month = 1; month <= plan.waterfall.months; month++) {
    const lagged = month - incentive.lag(prepayment);
    const step = Math.max(0, lagged);
    const offset = incentive.level ? incentive.level(prepayment, lagged) - settled : 0;
    // The curve turns within 1 / steepness of a standard deviation. This spacing leaves an error near 1e-7.
    const steepness = Math.abs(slope) * Math.max(at(step, 0.5) - at(step, -0.5), (at(step, 2.5) - at(step, 1.5)) / 2);
    const density = Math.min(2000, Math.ceil(2 + 2.4 * steepness));
    if (!grids.has(density)) grids.set(density, normalGrid(1 / density));
    const { nodes } = grids.get(density) as Grid;
    const moves = new Float64Array(nodes.length).fill(settled);
    if (lagged >= 0) ratesAt(step, nodes, moves);
    for (const [line, pairs] of weights) {
      if (month > line.wamMonths) continue;
      const [level, tilt] = curveMoments(
        incentive.curve,
        incentive.shift(prepayment, line) + slope * offset,
        slope,
        moves,
        grids.get(density) as Grid,
      );
      for (let j = 0; j < means.length; j++) {
        const mean = j ? (tilt * (covariances[j - 1][step - 1] ?? 0)) / (deviations[step] || 1) : level;
        means[j][hatOf[month]] += pairs[2 * month] * mean;
        means[j][hatOf[month] + 1] += pairs[2 * month + 1] * mean;
      }
    }
  }
  return means;
}
