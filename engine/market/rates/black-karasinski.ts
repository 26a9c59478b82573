// r = exp(α(t) + σ u), with u an Ornstein-Uhlenbeck process: Åkesson and Lehoczky's section 3 with F = exp.
// The grid's transitions are the exact Gaussian ones, so its discount factors are those of the simulated paths.

import { InputError } from '../../errors.ts';
import { mul, sumOf } from '../../lanes/arithmetic.ts';
import { withKernel } from '../../lanes/kernel.ts';
import { entry, load, offset, rowAt, store, wholeEntry } from '../../lanes/memory.ts';
import { LANES, repeat, type Whole } from '../../lanes/trace.ts';
import { range, sum, tabulate } from '../../numerics/arrays.ts';
import { normalDensity } from '../../numerics/distributions.ts';
import { decayed, ornsteinUhlenbeck, type Process } from '../../sampling/paths/process.ts';
import { type Curve, forwardRate } from '../curve.ts';
import { type GridPaths, leftWeightOf, MEAN_REVERSION, MONTH, type RateModel, TEN_YEARS } from './model.ts';
import { bySignal, type Signal, type SignalName, signalOf } from './signals.ts';

/** Nodes are one monthly standard deviation apart, which sums a normal density to within 1e-8. */
const BAND = 13;
const DEVIATIONS = 5.5;
/** Bonds rolled back together: every maturity up to ten years, in a ring of whole batches. */
const RING = 4 * LANES;

interface Grid {
  /** exp(σu) at each node. */
  growth: Float64Array;
  /** The first of the BAND nodes that each node can reach, and their chances. */
  firsts: number[];
  chances: Float64Array;
  leftWeight: number;
}

function gridOf(
  { decay: [phi], loading: [[spacing]] }: Process,
  deviation: number,
  volatility: number,
  leftWeight: number,
): Grid {
  const half = Math.max(BAND, Math.ceil((DEVIATIONS * deviation) / spacing));
  const nodes = range(2 * half + 1);
  const firsts = nodes.map((i) =>
    Math.max(0, Math.min(nodes.length - BAND, Math.round(half + phi * (i - half)) - (BAND >> 1))),
  );
  const chances = nodes.flatMap((i) => {
    const densities = range(BAND).map((j) => normalDensity(firsts[i] + j - half - phi * (i - half)));
    const total = sum(densities);
    return densities.map((density) => density / total);
  });
  const growth = tabulate(nodes.length, (i) => Math.exp(volatility * spacing * (i - half)));
  return { growth, firsts, chances: Float64Array.from(chances), leftWeight };
}

/** Writes each move's chance × its discount factor, for a month in which the short rate is level × growth. */
function discountMoves({ growth, firsts, chances, leftWeight }: Grid, level: number, moves: Float64Array): void {
  const arriving = growth.map((g) => Math.exp(-MONTH * level * (1 - leftWeight) * g));
  for (let i = 0; i < growth.length; i++) {
    const leaving = leftWeight ? arriving[i] : 1;
    for (let j = 0; j < BAND; j++) moves[i * BAND + j] = leaving * chances[i * BAND + j] * arriving[firsts[i] + j];
  }
}

/** Takes state prices a month forward into `next`, and gives how fast their sum falls as the level rises. */
function stepForward(
  { growth, firsts, leftWeight }: Grid,
  moves: Float64Array,
  prices: Float64Array,
  next: Float64Array,
): number {
  let slope = 0;
  next.fill(0);
  for (let i = 0; i < growth.length; i++) {
    for (let j = 0, to = firsts[i]; j < BAND; j++, to++) {
      const price = prices[i] * moves[i * BAND + j];
      next[to] += price;
      slope += price * (leftWeight * growth[i] + (1 - leftWeight) * growth[to]);
    }
  }
  return MONTH * slope;
}

/** Forward induction: each month's level is set, by Newton's method, to reprice the bond that ends it. */
function fitLevels(grid: Grid, curve: Curve, steps: number): Float64Array {
  const nodes = grid.growth.length;
  const moves = new Float64Array(grid.chances.length);
  let [prices, next] = [tabulate(nodes, (i) => Number(2 * i + 1 === nodes)), tabulate(nodes, () => 0)];
  // The level as a share of the forward rate changes smoothly, which makes a close first guess.
  let [share, trend] = [1, 1];
  return tabulate(steps, (k) => {
    const forward = forwardRate(curve, k * MONTH, (k + 1) * MONTH);
    if (forward < -1e-12) {
      throw new InputError(
        `Black-Karasinski rates are always positive, so it cannot fit the curve's forward rate of ${(100 * forward).toFixed(2)}% in month ${k + 1}. Use hull-white or two-factor with this curve.`,
      );
    }
    const bond = Math.exp(curve((k + 1) * MONTH));
    let level = share * trend * Math.max(0, forward);
    for (let round = 0, excess = bond; round < 100 && Math.abs(excess) > 1e-8 * bond; round++) {
      discountMoves(grid, level, moves);
      const slope = stepForward(grid, moves, prices, next);
      excess = sum(next) - bond;
      level = Math.max(level / 4, level + excess / slope);
    }
    const scale = bond / sum(next);
    for (let i = 0; i < nodes; i++) next[i] *= scale;
    [prices, next] = [next, prices];
    if (forward > 1e-9) [share, trend] = [level / forward, Math.min(1.1, Math.max(0.9, level / forward / share))];
    return level;
  });
}

/** One step of backward induction, with a row for each node and a bond in each lane. */
function rollBack(input: Whole, nodes: Whole, firsts: Whole, moves: Whole, out: Whole): void {
  repeat(nodes, (node) => {
    const [from, weights] = [rowAt(input, wholeEntry(firsts, node)), offset(moves, node, 8 * BAND)];
    store(
      rowAt(out, node),
      sumOf(range(BAND), (j) => mul(entry(weights, j), load(rowAt(from, j)))),
    );
  });
}

/** Backward induction, for the wanted rates at every step and node. */
function rateTables(grid: Grid, levels: Float64Array, steps: number, wanted: SignalName[]): GridPaths['tables'] {
  const nodes = grid.growth.length;
  const tables = bySignal(wanted, () => new Float64Array((steps + 1) * nodes));
  if (!wanted.length) return tables;
  return withKernel('double', (kernel) => {
    const [firsts, moves, stepBack] = [
      kernel.integers(grid.firsts),
      kernel.table(grid.chances),
      kernel.routine(rollBack),
    ];
    let [bonds, earlier] = [kernel.rows((nodes * RING) / LANES), kernel.rows((nodes * RING) / LANES)];
    const place = (maturity: number, node: number): number =>
      (bonds + (Math.floor((maturity % RING) / LANES) * nodes + node) * kernel.row) / 8 + (maturity % LANES);
    for (let k = levels.length - 1; k >= 0; k--) {
      for (let i = 0; i < nodes; i++) kernel.f64[place(k + 1, i)] = 1;
      discountMoves(grid, levels[k], kernel.f64.subarray(moves / 8));
      for (let at = 0; at < (nodes * RING * kernel.row) / LANES; at += nodes * kernel.row)
        stepBack(bonds + at, nodes, firsts, moves, earlier + at);
      [bonds, earlier] = [earlier, bonds];
      for (const name of k <= steps ? wanted : []) {
        const [table, least] = [tables[name] as Float64Array, name === 'index' ? 1e-3 : 1e-100];
        for (let i = 0; i < nodes; i++)
          table[k * nodes + i] = signalOf(name, (months) =>
            Math.log(Math.max(least, kernel.f64[place(k + months, i)])),
          );
      }
    }
    return tables;
  });
}

export const blackKarasinski: RateModel = {
  label: 'Black-Karasinski',
  fields: [MEAN_REVERSION, { key: 'volatilityPct', label: 'Lognormal volatility (% a year)', min: 0, max: 150 }],
  example: { meanReversion: 0.03, volatilityPct: 20 },
  plan(spec, curve, steps, wanted) {
    const [reversion, volatility] = [spec.meanReversion as number, (spec.volatilityPct as number) / 100];
    const process = ornsteinUhlenbeck(steps, MONTH, reversion);
    const leftWeight = leftWeightOf(spec);
    const grid = gridOf(
      process,
      Math.sqrt(decayed(2 * reversion, (steps + TEN_YEARS) * MONTH)),
      volatility,
      leftWeight,
    );
    const levels = fitLevels(grid, curve, steps + TEN_YEARS);
    const tables = rateTables(grid, levels, steps, wanted);
    const asRead = (name: SignalName): Signal => ({
      scale: tabulate(steps + 1, (k) => Number(k > 0)),
      shift: tabulate(steps + 1, (k) => (k ? 0 : (tables[name] as Float64Array)[grid.growth.length >> 1])),
    });
    return {
      paths: {
        kind: 'grid',
        process,
        leftWeight,
        volatility,
        levels,
        spacing: process.loading[0][0],
        tables,
      },
      signals: bySignal(wanted, asRead),
      logScales: tabulate(steps + 1, (k) => -curve(k * MONTH)),
    };
  },
};
