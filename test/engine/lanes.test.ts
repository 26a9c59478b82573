import { expect, test } from 'vitest';
import { abs, add, below, clamp, div, max, min, mul, select, sqrt, sub, sumOf } from '../../engine/lanes/arithmetic.ts';
import { atan, exp, expm1, log } from '../../engine/lanes/functions.ts';
import { withKernel } from '../../engine/lanes/kernel.ts';
import { load, offset, rowAt, stateAt, store } from '../../engine/lanes/memory.ts';
import { normalRows } from '../../engine/lanes/normals.ts';
import { LANES, repeat, temporaryRow, whenAnywhere } from '../../engine/lanes/trace.ts';
import { monthlyRate } from '../../engine/mortgage/collateral/monthly-rate.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { normalCdf, normalQuantile, student99 } from '../../engine/numerics/distributions.ts';
import { coordinatesOf } from '../../engine/sampling/studies/discrepancy.ts';
import { expectWithin } from '../support/helpers.ts';
import { uniforms } from '../support/random.ts';

const spaced = (low, high, count) => range(count).map((i) => low + ((high - low) * i) / (count - 1));
const worst = (values, error) => values.reduce((most, value, i) => Math.max(most, Math.abs(error(value, i))), 0);

/** The inputs as the precision holds them, and the formula's value on each. */
function evaluate(precision, formula, inputs) {
  return withKernel(precision, (kernel) => {
    const rows = Math.ceil(inputs.length / LANES);
    const [input, out] = [kernel.rows(rows), kernel.rows(rows)];
    const run = kernel.routine((from, count, to) =>
      repeat(count, (i) => store(rowAt(to, i), formula(load(rowAt(from, i))))),
    );
    kernel.view(input, rows).set(inputs);
    run(input, rows, out);
    return [input, out].map((address) => [...kernel.view(address, rows).subarray(0, inputs.length)]);
  });
}

const sizes = (most) => spaced(-most, most, 3200).map((power) => 10 ** power);
const relative = (exact) => (value, x) => (value - exact(x)) / exact(x);
const absolute = (exact) => (value, x) => value - exact(x);
const smm = (cpr) => 1 - (1 - cpr) ** (1 / 12);

test.each([
  ['exp', 'double', exp, spaced(-700, 700, 32_000), relative(Math.exp), 3e-13],
  ['exp', 'single', exp, spaced(-2, 2, 32_000), relative(Math.exp), 5e-7],
  ['expm1', 'double', expm1, spaced(-1, 1, 6400), relative(Math.expm1), 3e-13],
  ['expm1', 'single', expm1, spaced(-0.01, 0.01, 6400), relative(Math.expm1), 7e-7],
  ['log', 'double', log, [...sizes(300), ...spaced(0.5, 2, 6402)], relative(Math.log), 1e-13],
  ['log', 'single', log, [...sizes(30), ...spaced(0.5, 2, 6402)], relative(Math.log), 4e-7],
  ['atan', 'double', atan, [...spaced(-6, 6, 32_000), ...sizes(300)], absolute(Math.atan), 1e-13],
  ['atan', 'single', atan, [...spaced(-6, 6, 32_000), ...sizes(30)], absolute(Math.atan), 6e-7],
  ['SMM', 'double', monthlyRate, spaced(0, 1, 2001), absolute(smm), 1e-13],
  ['SMM', 'single', monthlyRate, spaced(0, 1, 2001), absolute(smm), 2e-7],
])('%s in %s precision keeps its bound', (_, precision, formula, inputs, error, bound) => {
  const [held, values] = evaluate(precision, formula, inputs);
  expect(worst(values, (value, i) => error(value, held[i]))).toBeLessThan(bound);
});

test.each([
  ['double', 1e-11],
  ['single', 2e-6],
])('the inverse normal in %s precision keeps its bound out to the first and last cells', (precision, bound) => {
  const low = spaced(0, 31, 3200).map((power) => Math.floor(2 ** power) - 1);
  const cells = [...low, ...spaced(0, 2 ** 31 - 1, 32_000).map(Math.floor)];
  const normalsOf = (list) =>
    withKernel(precision, (kernel) => {
      const [input, out] = [kernel.integers(list), kernel.rows(list.length / LANES)];
      kernel.routine(normalRows)(input, list.length / LANES, out);
      return [...kernel.view(out, list.length / LANES)];
    });
  const results = normalsOf(cells);
  expect(worst(results, (z, i) => (z - normalQuantile((cells[i] + 0.5) / 2 ** 32)) / Math.max(0.1, -z))).toBeLessThan(
    bound,
  );
  expect(normalsOf(cells.map((cell) => 2 ** 32 - 1 - cell)).map((z) => z + 0)).toEqual(results.map((z) => 0 - z));
});

test('a random formula gives the same bits in the kernel as on plain numbers, however it is cut into passes', () => {
  const operations = [
    add,
    sub,
    mul,
    min,
    max,
    (a, b) => div(a, add(abs(b), 1)),
    (a, b) => select(below(a, b), sqrt(abs(a)), b),
  ];
  for (const seed of range(40)) {
    const formula = (x) => {
      const next = uniforms(seed + 1);
      const values = [x, 0.75, mul(x, x)];
      const pick = (items) => items[Math.floor(next() * items.length)];
      for (let i = 0; i < 10 * seed; i++) values.push(clamp(pick(operations)(pick(values), pick(values)), -9, 9));
      return sumOf(values, (value) => value);
    };
    const [inputs, results] = evaluate('double', formula, spaced(-2, 2, 64));
    expect(results).toEqual(inputs.map(formula));
  }
});

test('a value made before a loop lasts through it, and a skipped branch leaves its rows alone', () => {
  const formula = (x) => {
    const [square, total] = [mul(x, x), stateAt(offset(...temporaryRow()))];
    total.value = 0;
    repeat(3, () => {
      total.value = add(total.value, square);
      const cube = mul(total.value, x);
      whenAnywhere(below(5, x), () => {
        total.value = add(total.value, cube);
      });
    });
    return total.value;
  };
  expect(evaluate('single', formula, [2])[1]).toEqual([12]);
  expect(evaluate('single', formula, [6])[1]).toEqual([((36 * 7 + 36) * 7 + 36) * 7]);
});

test("the random generator gives Threefry-2x32-20's published answer for a zero key and counter", () => {
  const words = coordinatesOf({ name: 'random', options: {}, seed: 0 }, 2, [0, 1], 1).map(([u]) => u * 2 ** 32 - 0.5);
  expect(words).toEqual([0x6b200159, 0x99ba4efe]);
});

test('the normal and Student distributions match their tables', () => {
  expectWithin(normalCdf(1.959963984540054), 0.975, 1e-15);
  expectWithin(normalCdf(-5) / 2.866515718791939e-7, 1, 1e-13);
  for (const [degrees, multiplier] of [
    [1, 63.657],
    [2, 9.925],
    [15, 2.947],
    [60, 2.66],
  ])
    expectWithin(student99(degrees), multiplier, 5e-4);
});
