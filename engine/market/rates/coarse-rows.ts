// A rate model's rows from a path's leading components alone, at a few of its steps.

import { mulAdd, sub } from '../../lanes/arithmetic.ts';
import { exp2 } from '../../lanes/functions.ts';
import type { Kernel } from '../../lanes/kernel.ts';
import { multiplier } from '../../lanes/linear.ts';
import { load, offset, rowAt, stateAt, store } from '../../lanes/memory.ts';
import { type Reader, recordsOf } from '../../lanes/records.ts';
import { type Lanes, repeat, type Whole } from '../../lanes/trace.ts';
import { range, sum, tabulate } from '../../numerics/arrays.ts';
import { recent } from '../../numerics/recent.ts';
import { observe, type Process } from '../../sampling/paths/process.ts';
import { type Marginal, marginalOf } from './marginals.ts';
import type { GaussianPaths, GridPaths, RatesPlan } from './model.ts';
import { gaussianRates, gridRates, nodesOf, type Paths, type RateRows, type Rates, weightOf } from './rows.ts';
import { type BySignal, bySignal, type SignalName } from './signals.ts';

/** A step between two anchors, the first of which is at `place` in their list. */
interface Asked {
  step: number;
  place: number;
  along: number;
  row: number;
}

export interface CoarseRows extends RateRows {
  /** The standard deviation of the part of a rate that the components leave out. */
  blurOf(rates: RatesPlan): (name: SignalName, step: number) => number;
}

/** The weights of the short rate at two anchors in its integral between them, if it moves in a straight line. */
function trapezoid(paths: Paths, from: number, to = from): [left: number, right: number] {
  const weights: [number, number] = [0, 0];
  for (let k = from; k < to; k++) {
    const along = (k + 1 - paths.leftWeight - from) / (to - from);
    weights[0] += weightOf(paths, k, 1 - along);
    weights[1] += weightOf(paths, k, along);
  }
  return weights;
}

/** `coordinates` are the innovations' along the `directions`. Discounts are made at the `anchors`, and rates wherever they are asked for. */
export function compileCoarseRates(
  kernel: Kernel,
  { paths: shape, signals }: RatesPlan,
  coordinates: number,
  directions: Float64Array[],
  anchors: number[],
): CoarseRows {
  const factors = shape.process.decay.length;
  const knots = [0, ...anchors];
  const [states, discounts] = [kernel.rows(knots.length * factors), kernel.rows(knots.length)];
  const numbers = recordsOf<Paths>();
  const ratesOf = (x: Lanes[], record: Whole, lineOf: (name: SignalName) => Whole): Rates =>
    shape.kind === 'gaussian'
      ? gaussianRates(x, numbers.at(record) as Reader<GaussianPaths>)
      : gridRates(x, numbers.at(record) as Reader<GridPaths>, lineOf);
  const stateRows = (first: Whole): Lanes[] => range(factors).map((f) => load(rowAt(first, f)));

  const gaps = recordsOf<{ paths: Paths; i: number }>();
  const discount = kernel.routine((record, table, integralRow, from, out, count) =>
    repeat(count, (i) => {
      const [now, integral] = [gaps.at(table, i), stateAt(integralRow)];
      const { short } = ratesOf(stateRows(offset(from, i, factors * kernel.row)), record, () => 0);
      const soFar = mulAdd(
        short,
        now.number(({ paths, i: at }) => trapezoid(paths, knots[at - 1] ?? 0, knots[at])[1]),
        integral.value,
      );
      integral.value = mulAdd(
        short,
        now.number(({ paths, i: at }) => trapezoid(paths, knots[at], knots[at + 1])[0]),
        soFar,
      );
      store(rowAt(out, i), exp2(soFar));
    }),
  );

  let tables: BySignal<number> = {};
  const names = Object.keys(signals) as SignalName[];
  const makers = names.map((name) => {
    const records = recordsOf<Asked & { paths: Paths }>();
    const run = kernel.routine((record, table, count) =>
      repeat(count, (i) => {
        const own = records.at(table, i);
        const [left, right] = [0, 1].map((side) =>
          stateRows(own.whole(({ place }) => states + (place + side) * factors * kernel.row)),
        );
        const along = own.number((each) => each.along);
        const x = left.map((start, f) => mulAdd(sub(right[f], start), along, start));
        const line = (): Whole =>
          own.whole(({ paths, step }) => (tables[name] as number) + step * nodesOf(paths as GridPaths) * kernel.size);
        store(
          own.whole(({ row }) => row),
          ratesOf(x, record, line).rate(name),
        );
      }),
    );
    return { asked: new Map<number, Asked>(), records, run };
  });
  const integral = kernel.rows(1);
  // A shifted curve leaves the process as it was.
  const remembered = recent<Float64Array[]>(4);
  const pathsAlong = (process: Process): Float64Array[] =>
    remembered(JSON.stringify(process), () => directions.map((direction) => observe(process, direction)));

  return {
    at(name, step) {
      if (name === 'discount') return discounts + knots.indexOf(step) * kernel.row;
      const { asked } = makers[names.indexOf(name)];
      if (!asked.has(step)) {
        const place = Math.min(
          knots.length - 2,
          knots.findLastIndex((knot) => knot <= step),
        );
        const along = Math.min(1, (step - knots[place]) / (knots[place + 1] - knots[place]));
        asked.set(step, { step, place, along, row: kernel.rows(1) });
      }
      return (asked.get(step) as Asked).row;
    },
    prepare(paths) {
      if (paths.kind === 'grid') tables = bySignal(names, (name) => kernel.table(paths.tables[name] as Float64Array));
      const observed = range(factors).map((f) => range(factors).map((g) => Number(f === g)));
      const columns = pathsAlong({ ...paths.process, observed });
      const matrix = tabulate(anchors.length * factors * columns.length, (at) => {
        const row = Math.floor(at / columns.length);
        return columns[at % columns.length][(anchors[Math.floor(row / factors)] - 1) * factors + (row % factors)];
      });
      const expand = multiplier(kernel, matrix, anchors.length * factors);
      const [record, table] = [
        numbers.write(kernel, [paths]),
        gaps.write(
          kernel,
          knots.map((_, i) => ({ paths, i })),
        ),
      ];
      const runs = makers.map(({ asked, records, run }) =>
        run.bind(
          undefined,
          record,
          records.write(
            kernel,
            [...asked.values()].map((each) => ({ ...each, paths })),
          ),
          asked.size,
        ),
      );
      return () => {
        expand(coordinates, states + factors * kernel.row);
        kernel.clear(integral, 1);
        discount(record, table, integral, states, discounts, knots.length);
        for (const run of runs) run();
      };
    },
    blurOf(rates) {
      const known = new Map<SignalName, [Marginal, Float64Array[]]>();
      return (name, step) => {
        if (!known.has(name)) {
          const marginal = marginalOf(rates, name);
          known.set(name, [marginal, pathsAlong(marginal.driver)]);
        }
        const [{ deviations, at }, parts] = known.get(name) as [Marginal, Float64Array[]];
        if (step <= 0 || !deviations[step]) return 0;
        const left = Math.sqrt(Math.max(0, 1 - sum(parts.map((part) => (part[step - 1] / deviations[step]) ** 2))));
        return (at(step, left) - at(step, -left)) / 2;
      };
    },
  };
}
