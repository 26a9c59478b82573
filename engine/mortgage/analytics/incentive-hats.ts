import { marginalOf } from '../../market/rates/marginals.ts';
import { range, tabulate } from '../../numerics/arrays.ts';
import { normalGrid } from '../../numerics/distributions.ts';
import { observe } from '../../sampling/paths/process.ts';
import { type Incentive, incentiveShift, monthScale } from '../collateral/prepayment/model.ts';
import { totalBalance } from '../deal.ts';
import type { DealPlan } from './integrand.ts';

const KNOTS = [1, 6, 12, 18, 24, 30, 42, 60, 84, 120, 168, 240];
/** Each line followed costs a set of quadratures. */
const LINES_FOLLOWED = 8;

/** Hat functions over the months. Each month's incentive is shared between two neighbouring hats. */
export interface Hats {
  count: number;
  /** By month, the first of its two hats. */
  hatOf: number[];
  /** For each line that is followed, its weights in those two hats, month by month from 0. */
  weights: (Float64Array | undefined)[];
}

export function hatsOf({ waterfall: { lines, months }, scenarios: [{ prepayment }] }: DealPlan): Hats {
  const knots = [...KNOTS.filter((knot) => knot === 1 || knot < months), Math.max(2, months)];
  const hatOf = range(months + 1).map((month) => Math.max(0, knots.findIndex((knot) => knot >= month) - 1));
  const followed = range(lines.length)
    .sort((a, b) => lines[b].balance - lines[a].balance)
    .slice(0, LINES_FOLLOWED);
  const whole = totalBalance(lines);
  const weights = lines.map((line, i) =>
    followed.includes(i)
      ? tabulate(2 * (line.wamMonths + 1), (at) => {
          const month = Math.max(1, at >> 1);
          const along = (month - knots[hatOf[month]]) / (knots[hatOf[month] + 1] - knots[hatOf[month]]);
          return ((at % 2 ? along : 1 - along) * monthScale(prepayment, line, month) * line.balance) / whole;
        })
      : undefined,
  );
  return { count: knots.length, hatOf, weights };
}

/** The mean of each hat's sum, and then of its product with the innovations' coordinate along each direction. */
export function hatMeans(plan: DealPlan, directions: Float64Array[]): Float64Array[] {
  const { count, hatOf, weights } = hatsOf(plan);
  const [{ rates, prepayment }] = plan.scenarios;
  const incentive = prepayment.incentive as Incentive;
  const { driver, deviations, at } = marginalOf(rates, incentive.signal);
  const covariances = directions.map((direction) => observe(driver, direction));
  const means = range(directions.length + 1).map(() => new Float64Array(count));
  const grids = new Map<number, ReturnType<typeof normalGrid>>();
  for (let month = 1; month <= plan.waterfall.months; month++) {
    const step = Math.max(0, month - incentive.lag);
    // The arctangent turns within 1 / steepness of a standard deviation. This spacing leaves an error near 1e-7.
    const steepness =
      Math.abs(incentive.slope) * Math.max(at(step, 0.5) - at(step, -0.5), (at(step, 2.5) - at(step, 1.5)) / 2);
    const density = Math.min(2000, Math.ceil(2 + 2.4 * steepness));
    if (!grids.has(density)) grids.set(density, normalGrid(1 / density));
    const { nodes, weights: chances } = grids.get(density) as ReturnType<typeof normalGrid>;
    const moves = tabulate(nodes.length, (i) => incentive.slope * at(step, nodes[i]));
    for (const [i, line] of plan.waterfall.lines.entries()) {
      const pairs = weights[i];
      if (!pairs || month > line.wamMonths) continue;
      const shift = incentiveShift(incentive, line);
      let [level, tilt] = [0, 0];
      for (let n = 0; n < nodes.length; n++) {
        const term = chances[n] * Math.atan(shift + moves[n]);
        level += term;
        tilt += term * nodes[n];
      }
      for (const [j, row] of means.entries()) {
        const correlation = j && deviations[step] ? covariances[j - 1][step - 1] / deviations[step] : 0;
        for (const side of [0, 1])
          row[hatOf[month] + side] += pairs[2 * month + side] * (j ? correlation * tilt : level);
      }
    }
  }
  return means;
}
