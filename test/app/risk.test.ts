import { expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { runJob } from '../../app/jobs/jobs.ts';
import { buildCurve } from '../../engine/market/bootstrap.ts';
import { KEY_RATES } from '../../engine/mortgage/analytics/scenarios.ts';
import { dot, range, sum } from '../../engine/numerics/arrays.ts';
import { expectWithin, here, named, notFinite, run, runInDoubles } from '../support/helpers.ts';
import { randomDeal } from '../support/random.ts';

const FOUR = EXAMPLES['four-class'];
const paths = 2048;

function scaled(deal, by) {
  const balances = (items) => items.map((item) => (item.balance ? { ...item, balance: item.balance * by } : item));
  const groups = deal.groups.map((group) =>
    group.schedule?.balances
      ? { ...group, schedule: { balances: group.schedule.balances.map((each) => each * by) } }
      : group,
  );
  return { ...deal, collateral: balances(deal.collateral), tranches: balances(deal.tranches), groups };
}

test.each(range(12))('on random deal %i, OAS and duration do not change with face', async (seed) => {
  const deal = randomDeal(seed + 100);
  const request = { prices: { C0: 92, C1: '88-16+' }, paths: 512 };
  const [small, large] = [
    await runInDoubles('risk', { deal, ...request }),
    await runInDoubles('risk', { deal: scaled(deal, 1000), ...request }),
  ];
  for (const [i, own] of small.instruments.entries()) {
    for (const figure of ['oasBp', 'effectiveDuration']) {
      if (own.oasBp === null) expect(large.instruments[i][figure]).toBeNull();
      else expectWithin(large.instruments[i][figure], own[figure], 1e-5);
    }
  }
  expect(named(small.instruments, 'collateral').effectiveDuration).not.toBeNull();
});

test('the key rates of fixed cash flows are their times, shared between the keys on either side', async () => {
  const deal = { ...FOUR, rateModel: { ...FOUR.rateModel, volatilityPct: 0 }, prepayment: { type: 'psa', speed: 100 } };
  const { principal, interest } = named((await run('cashflows', { deal })).instruments, 'collateral');
  const keys = [0.5, 2, 5, 10, 20, 30];
  const timeOf = (k) => (k + 1 + (deal.paymentDelayDays ?? 0) / 30) / 12;
  const present = principal.map((paid, k) => (paid + interest[k]) * Math.exp((-deal.curve.ratePct * timeOf(k)) / 100));
  const triangle = (j, t) =>
    Math.max(
      0,
      t < keys[j]
        ? j
          ? (t - keys[j - 1]) / (keys[j] - keys[j - 1])
          : 1
        : (keys[j + 1] - t) / (keys[j + 1] - keys[j]) || 0,
    );
  const { keyRateDurations } = named((await runInDoubles('risk', { deal, paths: 32 })).instruments, 'collateral');
  // The bumps of 25 bp add a third-order term, which is under 0.2% at 30 years.
  for (const [j, found] of Object.values(keyRateDurations).entries())
    expectWithin(
      found,
      sum(present.map((amount, k) => amount * timeOf(k) * triangle(j, timeOf(k)))) / sum(present),
      2e-3 * found,
    );
});

test('the price at an OAS gives that OAS back', async () => {
  const method = 'sobol:weighted-partial-pca';
  const valued = await runInDoubles('value', { deal: FOUR, oas: 73, method, paths });
  const prices = Object.fromEntries(valued.instruments.map(({ name, price }) => [name, price]));
  for (const { oasBp } of (await runInDoubles('risk', { deal: FOUR, prices, method, paths })).instruments)
    expectWithin(oasBp, 73, 1e-6);
});

test('fixed cash flows have the durations of their closed forms, and no option cost', async () => {
  const deal = { ...EXAMPLES['pass-through'], prepayment: { type: 'psa', speed: 120 } };
  const flows = named((await runInDoubles('cashflows', { deal })).instruments, 'collateral');
  const curve = buildCurve(deal.curve);
  const times = flows.principal.map((_, k) => (30 * (k + 1) + 24 - 25) / 360);
  const present = times.map((time, k) => (flows.principal[k] + flows.interest[k]) * Math.exp(curve(time)));
  const risk = named((await runInDoubles('risk', { deal, paths: 8192 })).instruments, 'collateral');
  const weighted = (weight) => dot(present, times.map(weight)) / sum(present);
  expectWithin(
    risk.effectiveDuration,
    weighted((t) => Math.sinh(0.0025 * t) / 0.0025),
    0.003,
  );
  expectWithin(risk.spreadDuration, risk.effectiveDuration, 1e-3);
  expectWithin(
    risk.effectiveConvexity,
    weighted((t) => t * t),
    0.2,
  );
  const keys = Object.values(KEY_RATES);
  const triangle = (key, t) =>
    Math.max(
      0,
      Math.min(
        1,
        key ? (t - keys[key - 1]) / (keys[key] - keys[key - 1]) : 1,
        key < 5 ? (keys[key + 1] - t) / (keys[key + 1] - keys[key]) : 1,
      ),
    );
  for (const [key, duration] of Object.values(risk.keyRateDurations).entries())
    expectWithin(
      duration,
      weighted((t) => t * triangle(key, t)),
      0.004,
    );
  expectWithin(risk.optionCostBp, 0, 2 * risk.halfWidths.optionCostBp);
  expectWithin(risk.vega, 0, 2 * risk.halfWidths.vega);
  expectWithin(risk.averageLife, dot(flows.principal, times) / 1e8, 1e-9);
});

test('shifts, vega and prepayment sensitivity equal the valuations of changed deals', async () => {
  const request = { method: 'sobol:bridge', paths };
  const priceOf = async (change) =>
    named((await runInDoubles('value', { deal: { ...FOUR, ...change }, ...request })).instruments, 'collateral-io')
      .price;
  const { instruments, shiftsBp } = await runInDoubles('risk', { deal: FOUR, ...request });
  const io = named(instruments, 'collateral-io');
  const withVolatility = (volatilityPct) => priceOf({ rateModel: { ...FOUR.rateModel, volatilityPct } });
  const withSpeed = (speedPct) => priceOf({ prepayment: { type: 'richard-roll', speedPct } });
  expectWithin(
    io.shiftedPrices[shiftsBp.indexOf(-300)],
    await priceOf({ curve: { type: 'flat', ratePct: 3.5 } }),
    1e-8,
  );
  expectWithin(io.vega, ((await withVolatility(1.1)) - (await withVolatility(0.9))) / 2, 1e-8);
  expectWithin(io.prepaymentSensitivity, ((await withSpeed(110)) - (await withSpeed(90))) / 2, 1e-8);
});

test("a duration's error bar matches its scatter over seeds", async () => {
  const deal = { ...FOUR, tranches: undefined, principal: undefined };
  const runs = [];
  for (const seed of range(24))
    runs.push(
      named(
        (await runInDoubles('risk', { deal, paths: 512, seed, shifts: [], distributions: [] })).instruments,
        'collateral-po',
      ),
    );
  const centre = sum(runs.map((each) => each.effectiveDuration)) / 24;
  const scatter = Math.sqrt(sum(runs.map((each) => (each.effectiveDuration - centre) ** 2)) / 23);
  expectWithin(sum(runs.map((each) => each.halfWidths.effectiveDuration)) / 24 / 2.947 / scatter, 1, 0.45);
});

test('a watcher gets a rough look first, unless the run is as short, and the same result either way', async () => {
  async function watched(count) {
    const [request, early] = [{ deal: EXAMPLES['pass-through'], paths: count, shifts: [] }, []];
    const interim = (soFar, sketch) => early.push([soFar.paths, !!sketch]);
    const { instruments } = await runJob('risk', request, { ...here, interim });
    expect(instruments).toEqual((await run('risk', request)).instruments);
    return early;
  }
  // A sketch has no sensitivities, so the window keeps its last figures in place of it.
  expect((await watched(1024)).slice(0, 2)).toEqual([
    [512, true],
    [512, false],
  ]);
  expect(await watched(512)).toEqual([[512, true]]);
});

test('the distribution over paths is in order, and centred on the price', async () => {
  const { price, distribution } = named((await runInDoubles('risk', { deal: FOUR, paths })).instruments, 'D');
  const { percentiles, expectedShortfall, mean, halfWidths, histogram } = distribution.price;
  const ordered = [
    percentiles[1] - 10,
    expectedShortfall,
    percentiles[5],
    percentiles[25],
    percentiles[50],
    percentiles[75],
    percentiles[95],
    percentiles[99],
  ];
  expect(ordered).toEqual(ordered.toSorted((a, b) => a - b));
  expectWithin(mean, price, 3 * halfWidths.mean);
  expectWithin(sum(histogram.shares), 1, 1e-12);
});

test('a price that nothing reaches is explained, and the other classes are still reported', async () => {
  const prices = { A: 0, B: 100 };
  const risk = await runInDoubles('risk', { deal: FOUR, prices, paths: 512 });
  expect(risk.instruments.slice(0, 2).map(({ oasBp }) => oasBp === null)).toEqual([true, false]);
  expect(risk.warnings[0]).toMatch(/^A: no OAS .* prices from/);
  const { scenarios, warnings } = await runInDoubles('yield', { deal: FOUR, prices, psa: [100] });
  expect(scenarios[0].instruments.slice(0, 2).map(({ yieldPct }) => yieldPct === null)).toEqual([true, false]);
  expect(warnings[0]).toMatch(/^A: no yield/);
});

test("a floater yields its index plus its margin at par, and a Z-spread is a flat curve's gap to the yield", async () => {
  const deal = {
    ...EXAMPLES['pac-floater'],
    settlement: '2025-09-01',
    paymentDelayDays: 0,
    curve: { type: 'flat', ratePct: 3 },
  };
  const { scenarios } = await runInDoubles('yield', { deal, psa: [200], index: 4, prices: { F: 100 } });
  const floater = named(scenarios[0].instruments, 'F');
  expectWithin(floater.yieldPct, 200 * ((1 + 0.05 / 12) ** 6 - 1), 1e-8);
  expectWithin(floater.zSpreadBp, 1e4 * (12 * Math.log(1 + 0.05 / 12) - 0.03), 1e-6);
});

const line = FOUR.collateral[0];
const EXTREMES = {
  'a zero coupon': {
    collateral: [{ ...line, wacPct: 0, netCouponPct: 0 }],
    tranches: FOUR.tranches.map((each) => ({ ...each, couponPct: 0 })),
  },
  'one month left': { collateral: [{ ...line, wamMonths: 1 }] },
  '480 months': {
    collateral: [{ ...line, wamMonths: 480 }],
    rateModel: { type: 'two-factor', meanReversion: [0, 10], volatilityPct: [1, 3], correlation: -1 },
  },
  '100% CPR': { prepayment: { type: 'cpr', cprPct: 100 } },
  'negative rates': { curve: { type: 'flat', ratePct: -1.5 } },
  'very high volatility': { rateModel: { type: 'hull-white', meanReversion: 0, volatilityPct: 20 } },
  'very high lognormal volatility': { rateModel: { type: 'black-karasinski', meanReversion: 0.3, volatilityPct: 150 } },
  'zero rates under Black-Karasinski': {
    curve: { type: 'flat', ratePct: 0 },
    rateModel: { type: 'black-karasinski', meanReversion: 0.5, volatilityPct: 30 },
  },
  'settlement on the 31st': { settlement: '2025-12-31' },
  'settlement on 29 February': { settlement: '2024-02-29' },
};

test.each(Object.keys(EXTREMES))('a deal with %s gives finite figures that add up', async (name) => {
  const deal = { ...FOUR, ...EXTREMES[name] };
  const valued = await runInDoubles('value', { deal, paths: 8192 });
  const results = [
    valued,
    await runInDoubles('risk', { deal, prices: { A: 99 }, paths: 512 }),
    await runInDoubles('yield', { deal, prices: { A: 99 } }),
    await runInDoubles('market', { deal }),
  ];
  expect(notFinite(results)).toEqual([]);
  expectWithin(
    sum(valued.instruments.slice(0, 4).map(({ value }) => value)) / named(valued.instruments, 'collateral').value,
    1,
    1e-9,
  );
  if (name === 'very high volatility') expect(valued.warnings.join()).toMatch(/error bars may be too narrow/);
});
