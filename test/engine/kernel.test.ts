import { expect, test } from 'vitest';
import { LANES, ROW, withKernel } from '../../engine/lanes/kernel.ts';
import { atSpeeds, project } from '../../engine/mortgage/structure/projection.ts';
import { resolveStructure } from '../../engine/mortgage/structure/structure.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { normalCdf, normalDensity, student99 } from '../../engine/numerics/distributions.ts';
import { expectWithin } from '../support/helpers.ts';

const spaced = (low, high, count) => range(count).map((i) => low + ((high - low) * i) / (count - 1));
const worst = (values, error) => values.reduce((most, value, i) => Math.max(most, Math.abs(error(value, i))), 0);

function byRow(inputs, routine) {
  return withKernel((kernel) => {
    const [input, out] = [kernel.rows(2), kernel.rows(4)];
    return range(inputs.length / LANES).flatMap((batch) => {
      kernel.view(input).set(inputs.slice(batch * LANES, (batch + 1) * LANES));
      return [...kernel.view(routine(kernel, input, out) ?? out)];
    });
  });
}

test('exp is within 3e-12 from −700 to 700', () => {
  const inputs = [...spaced(-700, 700, 32_000), ...spaced(-1, 1, 6400)];
  const results = byRow(inputs, (kernel, input, out) => kernel.run.exponentials(input, 1, 1, out));
  expect(worst(results, (value, i) => value / Math.exp(inputs[i]) - 1)).toBeLessThan(3e-12);
});

test("a step's discount is within 3e-12 on either side of the switch to the short series", () => {
  const inputs = spaced(-0.2, 0.2, 32_000);
  const results = byRow(inputs, (kernel, input, out) => {
    const weights = out + 2 * ROW;
    kernel.fill(out, 1);
    kernel.view(weights).set([1, 0]);
    kernel.run.discounts(input, 1, weights, out);
    return out + ROW;
  });
  expect(worst(results, (value, i) => value / Math.exp(inputs[i]) - 1)).toBeLessThan(3e-12);
});

test('atan is within 1e-12 for every size of argument', () => {
  const sizes = spaced(-300, 300, 3200).map((power) => 10 ** power);
  const inputs = [...spaced(-6, 6, 32_000), ...sizes, ...sizes.map((size) => -size)];
  const results = byRow(inputs, (kernel, input, out) => kernel.run.refinancing(input, 0, 1, out, out + 2 * ROW, 0, 0));
  expect(worst(results, (value, i) => value - Math.atan(inputs[i]))).toBeLessThan(1e-12);
});

test('the inverse normal is within 3e-11 out to the first and last cells', () => {
  const low = spaced(0, 31, 3200).map((power) => Math.floor(2 ** power) - 1);
  const cells = [...low, ...spaced(0, 2 ** 31 - 1, 32_000).map(Math.floor)];
  const normalsOf = (list) =>
    withKernel((kernel) => {
      const [input, out, tails] = [
        kernel.integers(list),
        kernel.rows(list.length / LANES),
        kernel.bytes(4 * list.length + 4),
      ];
      kernel.run.normals(input, list.length / LANES, out, tails);
      return [...kernel.view(out, list.length / LANES)];
    });
  const results = normalsOf(cells);
  expect(
    worst(results, (z, i) => (normalCdf(z) - (cells[i] + 0.5) / 2 ** 32) / normalDensity(z) / Math.max(1e-3, -z)),
  ).toBeLessThan(3e-11);
  expect(normalsOf(cells.map((cell) => 2 ** 32 - 1 - cell))).toEqual(results.map((z) => -z));
});

test('the twelfth root is within 2e-12 from 0 to 100 CPR', () => {
  const deal = {
    settlement: '2025-01-01',
    collateral: [{ balance: 2, wacPct: 0, netCouponPct: 0, wamMonths: 2, ageMonths: 0 }],
  };
  const speeds = spaced(0, 100, 2001);
  const flows = project(resolveStructure(deal).waterfall, atSpeeds(deal, 'cpr', speeds));
  expect(
    worst(flows, ({ instruments }, i) => instruments[0].balance[0] - (1 - speeds[i] / 100) ** (1 / 12)),
  ).toBeLessThan(2e-12);
});

test("the random generator gives Threefry-2x32-20's published answer for a zero key and counter", () => {
  const words = withKernel((kernel) => {
    const out = kernel.rows(1);
    kernel.run.randomPoints(0, 0, 0, 2, out);
    return [kernel.u32[out / 4], kernel.u32[out / 4 + LANES]];
  });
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
