import { beforeAll, describe, expect, test } from 'vitest';
import { FUTURES_EXAMPLE } from '../../app/examples/examples.ts';
import { conversionFactor } from '../../engine/futures/contract.ts';
import { stringBonds } from '../../engine/futures/forwards.ts';
import { STRINGS, sheetTerms } from '../../engine/futures/strings.ts';
import { addScaled, dot, mean, range, sum } from '../../engine/numerics/arrays.ts';
import { normalGrid } from '../../engine/numerics/distributions.ts';
import { expectWithin, run } from '../support/helpers.ts';
import { gaussianBondCall } from '../support/published.ts';
import { normals, uniforms } from '../support/random.ts';

/** As the slides value it. */
const contract = { ...FUTURES_EXAMPLE, fitTo: 'curve', model: { ...FUTURES_EXAMPLE.model, volatilityPct: 2 } };
const curve = (years) => -0.05 * years;
const spec = (type, terms = 512) => ({ type, terms, volatilityPct: 1.2, volatilityDecay: 0.08, correlationDecay: 0.1 });

test("the terms come in the slides' order", () => {
  const slides =
    '1,1 1,2 2,1 1,3 3,1 1,4 4,1 1,5 5,1 2,2 1,6 6,1 1,7 7,1 1,8 8,1 2,3 3,2 1,9 9,1 1,10 10,1 1,11 11,1 2,4 4,2 1,12 12,1 1,13 13,1 3,3 1,14 14,1 2,5 5,2 1,15 15,1 1,16 16,1 1,17 17,1 2,6 6,2 1,18 18,1 3,4 4,3 1,19 19,1 1,20 20,1 2,7 7,2';
  expect(sheetTerms(53).join(' ')).toBe(slides);
});

test("the slides' twenty conversion factors are reproduced, and a 6% bond has a factor of 1 at 6%", () => {
  expect(contract.bonds.map((bond) => conversionFactor(bond, contract.delivery, 8, 'quarters'))).toEqual([
    1.2879, 1.1701, 1.2361, 1.114, 1.0709, 1.083, 0.931, 0.9533, 1.1089, 1.0979, 1.0859, 1.0122, 1.0757, 1.05, 1.0758,
    1.0128, 0.987, 1.0127, 1, 0.9605,
  ]);
  expect(conversionFactor({ maturity: '2046-05-15', couponPct: 6 }, '2026-03-02', 6, 'quarters')).toBe(1);
});

test('with no volatility the future is worth 124.306 and the option nothing', async () => {
  const result = await run('futures', { contract, volatility: 0, paths: 512 });
  expectWithin(result.futuresPrice, 124.306, 5e-4);
  expect([result.deliveryOption, result.bonds[0].probability]).toEqual([0, 1]);
});

test('the option is worth more as volatility rises', async () => {
  const [low, high] = [await run('futures', { contract }), await run('futures', { contract, volatility: 3 })];
  expect(low.deliveryOption).toBeGreaterThan(2 * low.halfWidth);
  expect(high.deliveryOption).toBeGreaterThan(2 * low.deliveryOption);
});

test("the one-factor string gives Hull-White's bond option", () => {
  const { mean: centre, loadings } = stringBonds(spec('one-factor', 1024), curve, 2, 12)(2)(12);
  const spread = Math.sqrt(dot(loadings, loadings));
  // Under the expiry's forward measure the bond is lognormal about its forward price, with the string's own variance.
  const { nodes, weights } = normalGrid(0.001);
  const payoffs = nodes.map((z) => Math.max(0, Math.exp(curve(12) - curve(2) + spread * z - spread ** 2 / 2) - 0.6));
  expectWithin(
    (Math.exp(curve(2)) * dot(payoffs, weights)) /
      gaussianBondCall({ meanReversion: 0.08, volatilityPct: 1.2 }, curve, 2, 12, 0.6),
    1,
    2e-4,
  );
  const V = (t) =>
    (0.012 / 0.08) ** 2 * (t - (2 * (1 - Math.exp(-0.08 * t))) / 0.08 + (1 - Math.exp(-0.16 * t)) / 0.16);
  expectWithin((centre - curve(12) + curve(2)) / ((V(10) - V(12) + V(2)) / 2), 1, 3e-4);
});

test("the one-factor futures price is Hull-White's, found by quadrature over the short rate", async () => {
  const bonds = [
    { maturity: '2016-10-15', couponPct: 0 },
    { maturity: '2028-10-15', couponPct: 0 },
  ];
  const terms = {
    ...contract,
    forwards: undefined,
    curve: { type: 'flat', ratePct: 7.9 },
    delivery: '1999-10-15',
    bonds,
    model: spec('one-factor', 1024),
  };
  const result = await run('futures', { contract: terms, paths: 32_768 });
  const { futuresPrice, standardError, deliveryOption } = result;
  const [a, sigma] = [0.08, 0.012];
  const B = (t) => (1 - Math.exp(-a * t)) / a;
  const variance = (sigma ** 2 * (1 - Math.exp(-2 * a))) / (2 * a);
  const converted = (bond, z) => {
    const term = (Date.parse(bond.maturity) - Date.parse(terms.delivery)) / 86_400_000 / 365;
    const shock = z * Math.sqrt(variance) + (sigma * B(1)) ** 2 / 2;
    return (
      (100 * Math.exp(-0.079 * term - B(term) * shock - (B(term) ** 2 * variance) / 2)) /
      conversionFactor(bond, terms.delivery, 8, 'quarters')
    );
  };
  const { nodes, weights } = normalGrid(0.002);
  expectWithin(
    futuresPrice,
    dot(
      nodes.map((z) => Math.min(...bonds.map((bond) => converted(bond, z)))),
      weights,
    ),
    4 * standardError + 2e-4 * deliveryOption,
  );
  expect(deliveryOption).toBeGreaterThan(0.1);
  const chance = dot(
    nodes.map((z) => Number(converted(bonds[0], z) < converted(bonds[1], z))),
    weights,
  );
  // The quadrature's nodes each carry up to 0.0008.
  for (const [b, exact] of [chance, 1 - chance].entries())
    expectWithin(result.bonds[b].probability, exact, 2 * result.bonds[b].probabilityHalfWidth + 8e-4);
});

const CORRELATIONS = {
  'one-factor': () => 1,
  'brownian-sheet': (x, y) => Math.sqrt(Math.min(x, y) / Math.max(x, y)),
  'ornstein-uhlenbeck': (x, y) => Math.exp(-0.1 * Math.abs(x - y)),
  subexponential: (x, y) => Math.exp(-0.1 * Math.abs(Math.sqrt(x) - Math.sqrt(y))),
};

describe('sampled forward rates', () => {
  let draws = [];
  beforeAll(() => {
    const random = uniforms(5);
    draws = range(6000).map(() => normals(random, 1024));
  });

  test.each(Object.keys(STRINGS))('under %s have its correlation', (type) => {
    const bond = stringBonds(spec(type, 1024), curve, 0.01, 12)(0.01);
    const shock = (x) => addScaled(bond(x + 0.06).loadings, bond(x - 0.04).loadings, -1);
    const moves = Object.fromEntries(
      [2, 5, 11].map((x) => [x, shock(x)]).map(([x, loadings]) => [x, draws.map((z) => dot(loadings, z))]),
    );
    for (const [x, y] of [
      [2, 5],
      [5, 11],
      [2, 11],
    ]) {
      expectWithin(
        dot(moves[x], moves[y]) / Math.sqrt(dot(moves[x], moves[x]) * dot(moves[y], moves[y])),
        CORRELATIONS[type](x, y),
        0.04,
      );
    }
  });
});

test('a short expansion admits no arbitrage: each discounted bond has its price today as its mean', () => {
  const bondsAt = stringBonds({ ...spec('ornstein-uhlenbeck', 5), volatilityPct: 3 }, curve, 3, 20);
  const random = uniforms(9);
  // The money-market account is rolled from the simulated short bonds themselves.
  const steps = range(120).map((k) => bondsAt(k / 40)((k + 1) / 40));
  const bond = bondsAt(3)(20);
  const discounted = range(20_000).flatMap(() => {
    const z = normals(random, 5);
    return [1, -1].map((sign) =>
      Math.exp(sum([...steps, bond].map((each) => each.mean - sign * dot(each.loadings, z)))),
    );
  });
  expectWithin(mean(discounted) / Math.exp(curve(20)), 1, 0.005);
});

test.each([0.1, 0.5, 2])('the expansion keeps the variance of a string whose correlation decays at %d', (lambda) => {
  const model = {
    ...spec('ornstein-uhlenbeck'),
    volatilityPct: 1,
    volatilityDecay: 0,
    correlationDecay: lambda,
    terms: 512,
  };
  const { loadings } = stringBonds(model, curve, 0.5, 25)(0.5)(20.5);
  // The double integral of exp(−λ|x − y|) over twenty years of maturities, for half a year.
  const exact = 0.5 * 1e-4 * ((2 * 20) / lambda - (2 * (1 - Math.exp(-20 * lambda))) / lambda ** 2);
  expectWithin(dot(loadings, loadings) / exact, 0.995, 0.005);
});

test('a basket takes prices in 32nds, and warns of a curve that is old or short', async () => {
  const { forwards: _, ...terms } = contract;
  const points = ['1Y', '2Y'].map((tenor) => ({ tenor, ratePct: 5 }));
  const changed = {
    ...terms,
    bonds: [{ ...terms.bonds[0], price: '167-31' }],
    curve: { type: 'par', date: '1990-01-02', points },
  };
  expect(await run('futures', { contract: changed, paths: 32 })).toMatchObject({
    bonds: [{ price: 167.96875 }],
    warnings: [/before valuation/, /ends at 2 years/, /misses the bonds' market prices/].map((text) =>
      expect.stringMatching(text),
    ),
  });
});
