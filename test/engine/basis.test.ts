// Conversion factors, market prices and the basis. QuantLib's figures come from test/fixtures/quantlib/values.cpp.

import { expect, test } from 'vitest';
import { FUTURES_EXAMPLE } from '../../app/examples/examples.ts';
import { inOldestFuturesFormat } from '../../app/futures/schema.ts';
import { addMonths } from '../../engine/market/dates.ts';
import quantlib from '../fixtures/quantlib/values.json';
import { expectWithin, run } from '../support/helpers.ts';

const STILL = { ...FUTURES_EXAMPLE, model: { ...FUTURES_EXAMPLE.model, volatilityPct: 0, terms: 4 } };
const valued = (changes, request = {}) => run('futures', { contract: { ...STILL, ...changes }, paths: 32, ...request });
const withPrice = (b, price) => ({ bonds: STILL.bonds.with(b, { ...STILL.bonds[b], price }) });

async function factorsOf(months, changes = {}) {
  const bonds = months.map((count) => ({ maturity: addMonths('2008-12-15', count), couponPct: 2.75 }));
  const result = await valued({
    valuation: '2008-10-01',
    delivery: '2008-12-31',
    notionalCouponPct: 6,
    bonds,
    ...changes,
  });
  return result.bonds.map((bond) => bond.conversionFactor);
}

test("a conversion factor is QuantLib's price at 6%, for whole months in a basket of short notes and otherwise quarters", async () => {
  const prices = quantlib.factors.map(([, price]) => Number(price.toFixed(4)));
  expect(await factorsOf([22, 34, 58])).toEqual(prices.slice(0, 3));
  expect(await factorsOf([119, 352])).toEqual(prices.slice(3));
  const inQuarters = await factorsOf([21, 57]);
  expect((await factorsOf([22, 58, 63])).slice(0, 2)).toEqual(inQuarters);
  expect(await factorsOf([22, 58], { factorTerm: 'quarters' })).toEqual(inQuarters);
  expect((await factorsOf([22, 119], { factorTerm: 'months' }))[0]).toBe(prices[0]);
});

test("the basis and the implied repo rate are those of QuantLib's cash flows", async () => {
  const { bonds } = await valued({ futuresPrice: '129-16', repoPct: 5 });
  expectWithin(bonds[0].grossBasis, 167.9688 - 129.5 * 1.2879, 1e-10);
  for (const [i, bond] of [bonds[0], bonds[19]].entries()) {
    const [couponPct, netBasis, impliedRepoPct] = quantlib.basis[i];
    expect(bond.couponPct).toBe(couponPct);
    expectWithin(bond.netBasis, netBasis, 1e-7);
    expectWithin(bond.impliedRepoPct, impliedRepoPct, 1e-7);
    expectWithin(bond.forwardPrice, netBasis + 129.5 * bond.conversionFactor, 1e-7);
  }
});

test('fitted to its prices with no volatility, the future leaves no profit in carrying the cheapest bond', async () => {
  const { futuresPrice, cheapest, warnings } = await valued({});
  expectWithin(futuresPrice, 129.7, 0.05);
  expect(warnings).toEqual([]);
  const { bonds } = await valued({}, { futuresPrice });
  const [first, second] = bonds.toSorted((a, b) => b.impliedRepoPct - a.impliedRepoPct);
  expect(first.name).toBe(cheapest);
  // The curve's first forward rate, over the 137 days to delivery.
  expectWithin(first.impliedRepoPct, (36_000 / 137) * Math.expm1((0.051572 * 137) / 365), 1e-8);
  expectWithin(first.netBasis, 0, 1e-9);
  expect(second.netBasis).toBeGreaterThan(0.01);
});

test("a bond priced on a higher curve is given that curve's spread, and the same delivery option", async () => {
  const model = { ...STILL.model, volatilityPct: 1.5, terms: 32 };
  const on = (laterPct) => [
    { date: STILL.valuation, ratePct: 0 },
    { date: STILL.delivery, ratePct: laterPct },
  ];
  const zeros = ['2015-03-01', '2028-03-01'].map((maturity) => ({ maturity, couponPct: 0 }));
  const years = (bond) => (Date.parse(bond.maturity) - Date.parse(STILL.delivery)) / 86_400_000 / 365;
  const bonds = zeros.map((bond) => ({ ...bond, price: 100 * Math.exp(-0.079 * years(bond)) }));
  const fitted = await valued({ model, bonds, forwards: on(7.4) }, { paths: 1024 });
  const direct = await valued({ model, bonds: zeros, forwards: on(7.9) }, { paths: 1024 });
  for (const bond of fitted.bonds) expectWithin(bond.spreadBp, 50, 1e-6);
  expectWithin(fitted.futuresPrice, direct.futuresPrice, 1e-4);
  expect(direct.deliveryOption).toBeGreaterThan(0.1);
});

test('missing, doubtful and impossible prices are each named', async () => {
  const { bonds, warnings } = await valued({ ...withPrice(1, undefined), futuresPrice: 129 });
  expect(warnings).toEqual([expect.stringMatching(/^There is no price for 9.875% 2015-11-15,/)]);
  expect([bonds[1].spreadBp, bonds[1].netBasis]).toEqual([bonds[2].spreadBp, undefined]);
  expect((await valued(withPrice(1, 125.5))).warnings.join()).toMatch(/9.875% 2015-11-15 is over 100 bp/);
  await expect(valued(withPrice(1, 1.525))).rejects.toThrow(/bonds\[1\].price: 1.525 is more than 20%/);
  await expect(valued({ futuresPrice: 0 })).rejects.toThrow(/futuresPrice.*from 1 to 1,000/);
  await expect(valued({}, { futuresPrice: 'high' })).rejects.toThrow(/futuresPrice.*101-16/);
});

test('a format 1 contract is priced from its curve, and stays in format 1 until it needs more', async () => {
  const { fitTo: _, ...old } = { ...STILL, format: 1 };
  const { futuresPrice, warnings } = await run('futures', { contract: old, paths: 32 });
  expectWithin(futuresPrice, 124.306, 5e-4);
  expect(warnings).toEqual([expect.stringMatching(/^The curve misses the bonds' market prices/)]);
  expect([old, { ...old, repoPct: 0 }].map((each) => inOldestFuturesFormat(each).format)).toEqual([1, 2]);
});
