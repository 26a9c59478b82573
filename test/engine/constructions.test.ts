import { describe, expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { openSubject } from '../../app/jobs/open-deal.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { parseMethod } from '../../engine/sampling/method.ts';
import { bridgeOrder, depthFirstOrder, weightedOrder } from '../../engine/sampling/paths/bridge.ts';
import { CONSTRUCTIONS } from '../../engine/sampling/paths/constructions.ts';
import { columnsOf } from '../../engine/sampling/paths/plan.ts';
import { dimensionOf, observe } from '../../engine/sampling/paths/process.ts';
import { makePlan } from '../../engine/sampling/planning.ts';
import { expectWithin, run, shortened } from '../support/helpers.ts';

const WITH_OPTIONS = [
  'bridge@order=20/3/41',
  'weighted-bridge@lambda=auto',
  'weighted-pca@weights=heuristic',
  'partial-pca@components=64',
  'subsequence@components=7',
  'gradient-pca@for=B',
];
const MODELS = {
  'mean reversion': { type: 'hull-white', meanReversion: 0.1, volatilityPct: 1 },
  'Brownian motion': { type: 'hull-white', meanReversion: 0, volatilityPct: 1 },
  'two factors': { type: 'two-factor', meanReversion: [0.03, 0.7], volatilityPct: [1, 0.6], correlation: -0.8 },
};

/** The covariance of the short rate at two times, in closed form. */
function covariance({ meanReversion, volatilityPct, correlation }, s, t) {
  const [a, sigma] = [[meanReversion].flat(), [volatilityPct].flat()];
  const shared = Math.min(s, t);
  const pair = (f, g) => {
    const built = a[f] + a[g] ? (1 - Math.exp(-(a[f] + a[g]) * shared)) / (a[f] + a[g]) : shared;
    return (
      sigma[f] * sigma[g] * (f === g ? 1 : correlation) * built * Math.exp(-a[f] * (s - shared) - a[g] * (t - shared))
    );
  };
  return a.flatMap((_, f) => a.map((__, g) => pair(f, g))).reduce((x, y) => x + y);
}

describe.each([...Object.keys(CONSTRUCTIONS), ...WITH_OPTIONS])('%s', (construction) => {
  test.each(Object.keys(MODELS))('A·Aᵀ is the covariance to 1e-10, with %s', (model) => {
    for (const steps of construction.includes('order') ? [77] : [1, 2, 77]) {
      const { subject } = openSubject({
        deal: { ...shortened(EXAMPLES['four-class'], steps), rateModel: MODELS[model] },
      });
      const { process } = subject.integrand;
      const plan = makePlan(subject, parseMethod(`sobol:${construction}`), 1).construction;
      const paths = columnsOf(plan, dimensionOf(process)).map((column) =>
        observe(process, column).map((rate) => 100 * rate),
      );
      const width = process.observed.length;
      const product = (i, j) => paths.reduce((sum, path) => sum + path[i * width] * path[j * width], 0);
      const errors = range(steps).flatMap((i) =>
        range(i + 1).map((j) => Math.abs(product(i, j) - covariance(MODELS[model], (i + 1) / 12, (j + 1) / 12))),
      );
      expect(Math.max(...errors)).toBeLessThan(1e-10);
    }
  });
});

test('the bridges set their steps in the published orders', () => {
  expect(bridgeOrder(360).slice(0, 6)).toEqual([360, 180, 90, 270, 45, 135]);
  expect(depthFirstOrder(8)).toEqual([8, 4, 2, 1, 3, 6, 5, 7]);
  expect(weightedOrder(360, 0.01).slice(0, 10)).toEqual([100, 38, 200, 17, 64, 138, 300, 8, 27, 50]);
});

test('partial components agree with the full decomposition', async () => {
  const [full, partial] = await Promise.all(
    ['weighted-pca', 'weighted-partial-pca'].map((construction) => run('explain', { construction, weightDecay: 0.09 })),
  );
  for (const k of range(16)) expectWithin(partial.explained[k], full.explained[k], 1e-4);
});

test("the subsequence rows of Åkesson and Lehoczky's Table 2 match within 0.0006", async () => {
  const rows = { 15: [0.4754, 0.6701, 0.7616, 0.8121, 0.8432], 30: [0.4777, 0.6747, 0.7683, 0.8207, 0.8536] };
  for (const [components, published] of Object.entries(rows)) {
    const { explained } = await run('explain', { construction: 'subsequence', components: Number(components) });
    for (const [k, share] of published.entries()) expectWithin(explained[k], share, 0.00065);
  }
});
