import { SobolSequenceGenerator } from 'sobol';
import { describe, expect, test } from 'vitest';
import { withKernel } from '../../engine/lanes/kernel.ts';
import { LANES } from '../../engine/lanes/trace.ts';
import { mean, range } from '../../engine/numerics/arrays.ts';
import { OPENING, stretchStart } from '../../engine/sampling/sequences/sequence.ts';
import { openSequence, SEQUENCES } from '../../engine/sampling/sequences/sequences.ts';
import { sobolColumns } from '../../engine/sampling/sequences/sobol.ts';
import { coordinatesOf, randomDiscrepancy, starDiscrepancy } from '../../engine/sampling/studies/discrepancy.ts';
import { expectWithin } from '../support/helpers.ts';

const plan = (name, seed = 1, options = {}) => ({ name, seed, options });
const cellsHit = (columns, parts) =>
  new Set(columns[0].map((_, i) => columns.map((column, d) => Math.floor(column[i] * parts[d])).join())).size;

/** For five dimensions: a count of points, and the grids that they must fill with one point a cell. */
const PROMISES = {
  sobol: [
    [256, [0], [256]],
    [256, [4], [256]],
    [256, [0, 1], [16, 16]],
    [256, [0, 1], [2, 128]],
  ],
  niederreiter: [
    [256, [0], [256]],
    [256, [4], [256]],
    [256, [0, 1], [16, 16]],
  ],
  halton: [
    [256, [0], [256]],
    [243, [1], [243]],
    [8 * 9 * 5, [0, 1, 2], [8, 9, 5]],
  ],
  hammersley: [
    [256, [0], [256]],
    [256, [0, 1], [16, 16]],
  ],
  faure: [
    [125, [3], [125]],
    [125, [0, 2, 4], [5, 5, 5]],
    [125, [1, 3], [25, 5]],
  ],
  'generalized-faure': [
    [125, [3], [125]],
    [125, [0, 2, 4], [5, 5, 5]],
    [125, [1, 3], [25, 5]],
  ],
  // The tent transform folds two strata into one.
  lattice: [[256, [2], [128]]],
  reordering: [
    [256, [0], [256]],
    [256, [4], [256]],
  ],
  random: [],
};

describe.each(Object.keys(SEQUENCES))('%s', (name) => {
  test('lies strictly inside the unit cube, and each point is uniform over randomisations', () => {
    const draws = range(400).map((replicate) => coordinatesOf(plan(name), 5, range(5), 4, replicate).flat());
    expect(draws.flat().every((u) => u > 0 && u < 1)).toBe(true);
    for (const i of range(20)) expectWithin(mean(draws.map((draw) => draw[i])), 0.5, 4.5 / Math.sqrt(12 * 400));
  });

  test('is stratified as its theory promises', () => {
    expect(PROMISES).toHaveProperty(name);
    for (const [points, wanted, parts] of PROMISES[name]) {
      expect(cellsHit(coordinatesOf(plan(name), 5, wanted, points), parts)).toBe(parts.reduce((a, b) => a * b));
    }
  });

  test('skips to the same points as it steps to', () => {
    const batchAt = (starts) =>
      withKernel('double', (kernel) => {
        const { cells, fill } = openSequence(kernel, plan(name), 40);
        for (const [replicate, start] of starts) fill(replicate, start, 2048);
        return [...kernel.u32.subarray(cells / 4, cells / 4 + 40 * LANES)];
      });
    const stepped = batchAt(range(43).map((batch) => [3, batch * LANES]));
    expect(batchAt([[3, 42 * LANES]])).toEqual(stepped);
    expect(
      batchAt([
        [3, 63 * LANES],
        [1, 0],
        [3, 42 * LANES],
      ]),
    ).toEqual(stepped);
  });

  test('repeats for a seed, and differs by seed and by replicate in all 480 dimensions', () => {
    const points = (seed, replicate) => coordinatesOf(plan(name, seed), 480, range(480), 32, replicate).map(String);
    const first = points(1, 0);
    expect(points(1, 0)).toEqual(first);
    for (const other of [points(2, 0), points(1, 1)])
      expect(other.filter((column, d) => column === first[d])).toEqual([]);
  });

  test('can be padded with pseudo-random numbers', () => {
    const padded = coordinatesOf(plan(name, 1, { dims: '2' }), 5, [0, 4], 64);
    expect(padded).toEqual([...coordinatesOf(plan(name), 2, [0], 64), ...coordinatesOf(plan('random'), 5, [4], 64)]);
  });
});

test("Sobol's direction numbers give the sobol package's points", () => {
  const oracle = new SobolSequenceGenerator(500);
  const columns = range(500).map((d) => sobolColumns(d));
  for (const i of range(1500)) {
    const gray = i ^ (i >> 1);
    const ours = columns.map(
      (column) => (range(11).reduce((cell, bit) => ((gray >> bit) & 1 ? cell ^ column[bit] : cell), 0) >>> 0) / 2 ** 32,
    );
    expect(ours.join()).toBe([...oracle.nextVector()].join());
  }
});

test('Sobol stays stratified past 2^20 points, up to the path limit', () => {
  for (const start of [2 ** 20, 2 ** 30 - LANES]) {
    const strata = withKernel('double', (kernel) => {
      const { cells, fill } = openSequence(kernel, plan('sobol'), 480);
      fill(0, start, 2 ** 30);
      return range(480).map(
        (d) => new Set(range(LANES).map((lane) => kernel.u32[cells / 4 + d * LANES + lane] >>> 27)).size,
      );
    });
    expect(new Set(strata)).toEqual(new Set([LANES]));
  }
});

test('the random shift moves every point by the same amount', () => {
  const [shifted] = coordinatesOf(plan('sobol', 1, { randomise: 'shift' }), 1, [0], 4);
  expect(shifted.map((u) => (u - shifted[0] + 1) % 1)).toEqual([0, 0.5, 0.25, 0.75]);
});

describe('unrandomised', () => {
  const plain = (name, seed = 1) => plan(name, seed, { randomise: 'none' });
  const inCells = (column, cells) => column.map((u) => Math.round(u * cells));

  test('Sobol opens with the points of the sobol package', () => {
    const oracle = new SobolSequenceGenerator(20);
    const columns = coordinatesOf(plain('sobol'), 20, range(20), 128, OPENING).map((column) => inCells(column, 128));
    for (const i of range(128))
      expect(columns.map((column) => column[i ^ (i >> 1)])).toEqual(inCells([...oracle.nextVector()], 128));
  });

  test('Halton and Faure open with their textbook points', () => {
    const [, halton] = coordinatesOf(plain('halton'), 2, [0, 1], 9, OPENING);
    const faure = coordinatesOf(plain('faure'), 3, range(3), 9, OPENING);
    expect([halton, ...faure].map((column) => inCells(column, 9).join(''))).toEqual([
      '036147258',
      '036147258',
      '036471825',
      '036714582',
    ]);
  });

  test("a replicate is a stretch of Halton's own sequence", () => {
    const inverse = (n, base) => (n ? ((n % base) + inverse(Math.floor(n / base), base)) / base : 0);
    const [column] = coordinatesOf(plain('halton', 7), 3, [2], 100, 3);
    for (const i of range(100)) expectWithin(column[i], inverse(stretchStart(7, 3) + i, 5), 1e-9);
  });

  test("a replicate is an aligned block of Sobol's own sequence", () => {
    const block = withKernel('double', (kernel) => {
      const { cells, fill } = openSequence(kernel, plain('sobol'), 40);
      return range(8).flatMap((batch) => {
        fill(OPENING, (stretchStart(7, 3) & -256) + batch * LANES, 2 ** 31);
        return range(LANES).map((lane) => [0, 39].map((d) => kernel.u32[cells / 4 + d * LANES + lane]).join());
      });
    });
    const [x, y] = coordinatesOf(plain('sobol', 7), 40, [0, 39], 256, 3).map((column) =>
      column.map((u) => u * 2 ** 32 - 0.5),
    );
    expect(new Set(x.map((cell, i) => `${cell},${y[i]}`))).toEqual(new Set(block));
  });

  test('arbitrary direction numbers still fill each coordinate evenly', () => {
    const [ours, arbitrary] = [{}, { directions: 'arbitrary' }].map((options) =>
      coordinatesOf(plan('sobol', 1, options), 99, [98], 256),
    );
    expect(cellsHit(arbitrary, [256])).toBe(256);
    expect(arbitrary).not.toEqual(ours);
  });
});

test('the discrepancy is right for one point, and for random points on average', () => {
  expectWithin(starDiscrepancy([0.5], [0.5]) ** 2, 1 / 9 - 9 / 32 + 1 / 4, 1e-15);
  const squares = range(400).map(
    (replicate) => starDiscrepancy(...coordinatesOf(plan('random'), 2, [0, 1], 32, replicate)) ** 2,
  );
  expectWithin(mean(squares) / randomDiscrepancy(32) ** 2, 1, 0.2);
});
