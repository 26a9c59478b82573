import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dealIssues } from '../../app/deal/check.ts';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { sum } from '../../engine/numerics/arrays.ts';
import { expectWithin, named, run } from '../support/helpers.ts';
import { randomDeal } from '../support/random.ts';
import { scalarWaterfall } from '../support/scalar-model.ts';

const CENT = 0.01;
const cases = fc.tuple(
  fc.integer({ min: 1, max: 1e6 }).map(randomDeal),
  fc.integer({ min: 0, max: 2000 }),
  fc.integer({ min: -1, max: 9 }),
);

function expectCashConserved(instruments) {
  const pool = named(instruments, 'collateral');
  const holders = instruments.filter(({ name }) => !name.startsWith('collateral'));
  const gaps = pool.principal.map((paid, k) =>
    Math.abs(sum(holders.map((each) => each.principal[k] + each.interest[k])) - paid - pool.interest[k]),
  );
  expect(Math.max(...gaps)).toBeLessThan(CENT);
}

function expectPaidOff(instruments) {
  for (const { balance, principal, interest } of instruments) {
    expect(Math.min(...balance)).toBeGreaterThanOrEqual(0);
    expect(Math.min(...principal.map((paid, k) => paid + interest[k]))).toBeGreaterThan(-CENT);
    expect(balance.at(-1)).toBe(0);
  }
}

function expectScalarFlows(instruments, deal, speed, index) {
  const expected = scalarWaterfall(deal, { type: 'psa', speed })({ index: () => index / 100 });
  for (const { name, principal, interest } of instruments) {
    const gaps = principal.map(
      (paid, k) => Math.abs(paid - expected[name].principal[k]) + Math.abs(interest[k] - expected[name].interest[k]),
    );
    expect(Math.max(...gaps), name).toBeLessThan(CENT);
  }
}

test('on random rule trees, cash is conserved, nothing is negative, every class is retired, and the kernel equals the scalar model', () =>
  fc.assert(
    fc.asyncProperty(cases, async ([deal, psa, index]) => {
      const { instruments } = await run('cashflows', { deal, psa, index });
      expectCashConserved(instruments);
      expectPaidOff(instruments);
      expectScalarFlows(instruments, deal, psa, index);
    }),
    { seed: 3, numRuns: 150, endOnFailure: true },
  ));

const simple = (tranches, principal) => ({
  format: 1,
  name: 'Simple',
  settlement: '2025-01-01',
  collateral: [{ balance: 1000, wacPct: 0, netCouponPct: 0, wamMonths: 2, ageMonths: 0 }],
  tranches: Object.entries(tranches).map(([name, balance]) => ({ name, balance, couponPct: 0 })),
  principal,
});
const firstMonth = async (deal) =>
  (await run('cashflows', { deal, cpr: 0 })).instruments
    .slice(0, deal.tranches.length)
    .map(({ principal }) => Number(principal[0].toFixed(6)));

test('what a split branch cannot take goes to the branches in order', async () => {
  const split = [
    { pct: 10, to: 'A' },
    { pct: 80, to: 'B' },
    { pct: 10, to: 'C' },
  ];
  expect(await firstMonth(simple({ A: 200, B: 100, C: 700 }, { split }))).toEqual([200, 100, 200]);
});

test('pro rata places all its cash when a class is in two branches', async () => {
  const deal = simple(
    { A: 100, B: 400, C: 500 },
    { proRata: [{ sequential: ['A', 'B'] }, { sequential: ['A', 'C'] }] },
  );
  const { instruments } = await run('cashflows', { deal, cpr: 0 });
  expect(instruments.slice(0, 3).map(({ balance }) => balance[1])).toEqual([0, 0, 0]);
  expectWithin(sum(await firstMonth(deal)), 500, 1e-5);
});

test('splits nested 32 deep are paid, and 33 deep are refused', async () => {
  const nested = (depth) => {
    const names = Array.from({ length: depth + 1 }, (_, i) => `C${i}`);
    return simple(
      Object.fromEntries(names.map((name) => [name, 1000 / names.length])),
      names.reduce((to, name) => ({
        split: [
          { pct: 50, to: name },
          { pct: 50, to },
        ],
      })),
    );
  };
  expectWithin(sum(await firstMonth(nested(32))), 500, 1e-4);
  expect(dealIssues(nested(33))[0].message).toMatch(/nested 33 deep here, and the limit is 32/);
});

test('interest left over is the residual, and a shortfall is a warning', async () => {
  const withCoupon = (couponPct) => {
    const deal = EXAMPLES['four-class'];
    return run('cashflows', {
      deal: { ...deal, tranches: [{ ...deal.tranches[0], couponPct }, ...deal.tranches.slice(1)] },
      psa: 100,
    });
  };
  const [exact, spare, short] = [await withCoupon(7.5), await withCoupon(7), await withCoupon(8)];
  expect([named(exact.instruments, 'residual'), exact.warnings]).toEqual([undefined, []]);
  expectWithin(named(spare.instruments, 'residual').interest[0], (194.5e6 * 0.005) / 12, CENT);
  expect(short.warnings[0]).toMatch(/shortfall.*81,042/);
  expectWithin(named(short.instruments, 'A').interest[0], (194.5e6 * 0.08) / 12, CENT);
});

test("the collateral's scheduled and prepaid principal follow the Standard Formulas", async () => {
  const pool = named((await run('cashflows', { deal: EXAMPLES['four-class'], cpr: 6 })).instruments, 'collateral');
  const rate = 8.125 / 1200;
  const scheduled = (4e8 * rate) / ((1 + rate) ** 357 - 1);
  expectWithin(pool.scheduledPrincipal[0], scheduled, CENT);
  expectWithin(pool.prepaidPrincipal[0], (4e8 - scheduled) * (1 - 0.94 ** (1 / 12)), CENT);
});

test("Fannie Mae 2006-18's effective bands are those that its schedules were built for", async () => {
  const { effectiveBands } = await run('yield', { deal: EXAMPLES['fannie-2006-18'], psa: [100] });
  expect(effectiveBands.map(({ bandPsa }) => bandPsa)).toEqual([
    [100, 250],
    [147, 227],
  ]);
});

test('a PAC too large for its band has no effective band, and a schedule in percent is a warning', async () => {
  const deal = EXAMPLES['pac-floater'];
  const under = (schedule) =>
    run('yield', { deal: { ...deal, groups: deal.groups.with(0, { ...deal.groups[0], schedule }) }, psa: [100] });
  expect(await under({ bandPsa: [50, 900] })).toMatchObject({
    effectiveBands: [{ bandPsa: null }],
    warnings: [expect.stringMatching(/unpaid at the end/)],
  });
  expect((await under({ balances: [100, 99, 98] })).warnings).toEqual([expect.stringMatching(/not percentages/)]);
});
