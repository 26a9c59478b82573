import { expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { openSubject } from '../../app/jobs/open-deal.ts';
import { buildCurve } from '../../engine/market/bootstrap.ts';
import { dot, range } from '../../engine/numerics/arrays.ts';
import { normalQuantile } from '../../engine/numerics/distributions.ts';
import { BASE_METHOD, parseMethod } from '../../engine/sampling/method.ts';
import { dimensionOf } from '../../engine/sampling/paths/process.ts';
import { makePlan } from '../../engine/sampling/planning.ts';
import { sampleOutputs } from '../../engine/sampling/samples.ts';
import { coordinatesOf } from '../../engine/sampling/studies/discrepancy.ts';
import { expectWithin, here, run, shortened } from '../support/helpers.ts';
import { TABLE_4 } from '../support/published.ts';
import { randomCreditDeal, randomDeal } from '../support/random.ts';
import { scalarValuer } from '../support/scalar-model.ts';

const OAS = 0.004;

/** Åkesson and Lehoczky's Theorem 1: y = z′ + U(z − Uᵀz′). */
function partialInnovations({ directions }, normals, dimension) {
  const count = directions.length / dimension;
  const rest = normals.slice(count);
  const columns = range(count).map((j) => directions.subarray(j * dimension, (j + 1) * dimension));
  const gaps = columns.map((column, j) => normals[j] - dot(column, rest));
  return rest.map(
    (z, i) =>
      z +
      dot(
        columns.map((column) => column[i]),
        gaps,
      ),
  );
}

/** Black-Karasinski one path at a time, given the fitted levels and the grid's rates. */
function gridRates(deal, { paths: { levels, tables, spacing } }) {
  const { meanReversion: a, volatilityPct } = deal.rateModel;
  const curve = buildCurve(deal.curve);
  return (innovations) => {
    const [states, sums] = [[0], [0]];
    for (const [k, y] of innovations.entries()) {
      states.push(states[k] * Math.exp(-a / 12) + y * Math.sqrt(a ? (1 - Math.exp(-a / 6)) / (2 * a) : 1 / 12));
      sums.push(
        sums[k] +
          (levels[k] *
            (Math.exp((volatilityPct / 100) * states[k]) + Math.exp((volatilityPct / 100) * states[k + 1]))) /
            24,
      );
    }
    const lagrange = (table) => (k) => {
      const nodes = table.length / states.length;
      const middle = k * nodes + (nodes - 1) / 2 + Math.round(states[k] / spacing);
      const t = states[k] / spacing - Math.round(states[k] / spacing);
      return (
        (table[middle - 1] * t * (t - 1)) / 2 + table[middle] * (1 - t * t) + (table[middle + 1] * t * (t + 1)) / 2
      );
    };
    return {
      tenYear: lagrange(tables.tenYear),
      index: lagrange(tables.index),
      discount: (k, time) => Math.exp(curve(time) - curve(k / 12) - sums[k]),
    };
  };
}

/** From the points on: an exact inverse normal, the construction, the rates, the pool and the waterfall. */
async function expectPathsToAgree(deal, paths) {
  const { subject } = openSubject({ deal }, OAS);
  const method = parseMethod(BASE_METHOD);
  const { construction, sequence } = makePlan(subject, method, 1);
  const dimension = dimensionOf(subject.integrand.process);
  const size = dimension + construction.directions.length / dimension;
  const points = coordinatesOf(sequence, size, range(size), paths);
  const samples = await sampleOutputs(subject, method, { seed: 1, replicates: 1, points: paths }, here);
  const valuer = scalarValuer(
    deal,
    OAS,
    deal.rateModel.type === 'black-karasinski' ? gridRates(deal, subject.integrand.markets[0].rates) : undefined,
  );
  for (const path of range(paths)) {
    const expected = valuer(
      partialInnovations(
        construction,
        points.map((column) => normalQuantile(column[path])),
        dimension,
      ),
    );
    for (const [i, { name, face }] of subject.instruments.entries())
      expectWithin(samples[i][0][path], expected[name], 1e-9 * Math.max(face, expected[name]), `${deal.name}, ${name}`);
  }
}

test.each(['four-class', 'fannie-2006-18', 'ten-class'])(
  'the kernel agrees with the scalar model to 1e-9 on each path of %s',
  (name) => expectPathsToAgree(EXAMPLES[name], 40),
);

test('it agrees on floaters under Black-Karasinski', () =>
  expectPathsToAgree(
    {
      ...EXAMPLES['pac-floater'],
      prepayment: { type: 'richard-roll' },
      rateModel: { type: 'black-karasinski', meanReversion: 0.04, volatilityPct: 22 },
    },
    8,
  ));

test('it agrees on random rule trees under random models', async () => {
  for (const seed of range(60)) await expectPathsToAgree(randomDeal(seed + 1), 4);
});

test('it agrees on random deals with adjustable loans, defaults and losses', async () => {
  for (const seed of range(30)) await expectPathsToAgree(randomCreditDeal(seed + 1), 2);
});

test('99% intervals cover the published values about 99% of the time', async () => {
  let covered = 0;
  for (const seed of range(150)) {
    const { instruments } = await run('value', { deal: EXAMPLES['four-class'], paths: 1024, seed });
    covered += instruments.filter(
      ({ name, value, face, halfWidth }) => (100 * Math.abs(value - TABLE_4[name])) / face <= halfWidth,
    ).length;
  }
  expect(covered / (150 * 7)).toBeGreaterThan(0.975);
  expect(covered).toBeLessThan(150 * 7);
});

test('a run stops at its tolerance, and its method and paths give the same bits again', async () => {
  const deal = EXAMPLES['four-class'];
  const first = await run('value', { deal });
  expect([first.converged, first.method]).toEqual([true, `${BASE_METHOD}+incentive`]);
  expect(Math.max(...first.instruments.map(({ halfWidth }) => halfWidth))).toBeLessThanOrEqual(1 / 256);
  const again = await run('value', { deal, method: first.method, paths: first.paths });
  expect(again.instruments.map(({ value }) => value)).toEqual(first.instruments.map(({ value }) => value));
});

test('a short run skips the pilot', async () => {
  expect((await run('value', { deal: EXAMPLES['four-class'], tolerance: 0.25 })).method).toBe(BASE_METHOD);
});

test('a run that reaches the path limit first says so', async () => {
  const { converged, paths, warnings } = await run('value', {
    deal: EXAMPLES['four-class'],
    tolerance: 1e-6,
    maxPaths: 3000,
  });
  expect([converged, paths]).toEqual([false, 2048]);
  expect(warnings.at(-1)).toMatch(/limit of 2,048 paths came before the tolerance/);
});

test('sequences that cannot be extended still stop at a tolerance', async () => {
  const request = { deal: shortened(EXAMPLES['four-class'], 60), method: 'lattice:bridge' };
  const stopped = await run('value', { ...request, tolerance: 0.002 });
  expect((await run('value', { ...request, paths: stopped.paths })).instruments.map(({ value }) => value)).toEqual(
    stopped.instruments.map(({ value }) => value),
  );
});
