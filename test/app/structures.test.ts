// Dividing a class, and exchangeables, in deals that take losses.

import { expect, test } from 'vitest';
import { dealIssues } from '../../app/deal/check.ts';
import { restructured } from '../../app/deal/restructure.ts';
import { attempt } from '../../engine/errors.ts';
import { range, sum } from '../../engine/numerics/arrays.ts';
import { CREDIT_DEAL } from '../support/files.ts';
import { added, cash, widestGap } from '../support/flows.ts';
import { expectWithin, named, run } from '../support/helpers.ts';
import { randomCreditDeal, randomWholeDeal } from '../support/random.ts';

const flowsOf = async (deal, more) => (await run('cashflows', { deal, psa: 220, index: 3, ...more })).instruments;
const ANSWERS = {
  floater: () => [40, 8],
  strip: ({ couponPct }) => [couponPct / 2],
  cut: ({ balance }) => [balance / 4],
  pac: () => [100, 400],
};
/** By seed, since every way of dividing starts from the same deals. */
const undivided = [];

test.for(Object.keys(ANSWERS))('dividing by %s conserves every class in cash and in losses', async (command) => {
  let [divided, lossy] = [0, 0];
  for (const seed of range(40)) {
    const given = JSON.parse(JSON.stringify((seed % 2 ? randomCreditDeal : randomWholeDeal)(seed + 1)));
    // Half the losses rules name the class through a group, which also pays it principal.
    const deal =
      seed % 4 === 1
        ? { ...given, groups: [...given.groups, { name: 'All', pay: given.losses }], losses: 'All' }
        : given;
    const tranche = deal.tranches.find(({ couponPct, accrualTo }) => couponPct && accrualTo === undefined);
    const after = tranche && attempt(() => restructured(deal, command, tranche.name, ANSWERS[command](tranche)));
    if (typeof after === 'string') expect(after).toMatch(/Change the band/);
    if (typeof after !== 'object') continue;
    expect(dealIssues(after)).toEqual([]);
    undivided[seed] ??= await flowsOf(deal);
    const [before, now] = [undivided[seed], await flowsOf(after)];
    const pieces = after.tranches.filter(({ name }) => name === tranche.name || !named(deal.tranches, name));
    const lossesOf = (flows) => flows.losses ?? flows.principal.map(() => 0);
    for (const own of before.filter(({ name }) => name !== 'residual')) {
      const parts = own.name === tranche.name ? pieces : [own];
      const label = `seed ${seed + 1}, ${own.name}`;
      expect(widestGap(cash(own), added(parts.map(({ name }) => cash(named(now, name))))), label).toBeLessThan(0.05);
      const written = parts
        .filter((part) => part === own || !part.notional)
        .map(({ name }) => lossesOf(named(now, name)));
      expect(widestGap(lossesOf(own), added(written)), label).toBeLessThan(0.05);
    }
    divided++;
    if (sum(lossesOf(named(before, tranche.name))) > 1) lossy++;
  }
  expect([divided > 10, lossy > 2]).toEqual([true, true]);
});

test('the pieces of a class lose in proportion to their balances, whichever is paid first', async () => {
  const example = CREDIT_DEAL;
  const deal = restructured({ ...example, defaults: { type: 'cdr', cdrPct: 8, severityPct: 50 } }, 'cut', 'M', [5e6]);
  const [first, second] = await flowsOf(deal).then((all) => ['MA', 'MB'].map((name) => named(all, name)));
  const k = second.losses.findIndex((lost) => lost > 0);
  expectWithin(first.losses[k] / first.balance[k], second.losses[k] / second.balance[k], 1e-9);
});

const SEQUENTIAL = {
  format: 2,
  name: 'Exchanges',
  settlement: '2025-09-26',
  collateral: [{ balance: 1e8, wacPct: 6.8, netCouponPct: 6, wamMonths: 120, ageMonths: 2 }],
  tranches: [
    { name: 'A', balance: 5e7, couponPct: 5 },
    { name: 'AI', notional: { A: 20 }, couponPct: 5 },
    { name: 'Z', balance: 5e7, couponPct: 6, accrualTo: 'A' },
  ],
  principal: { sequential: ['A', 'Z'] },
};
const FLOATER = { name: 'F', from: { A: 62.5 }, floater: { marginPct: 1, capPct: 8 } };
const INVERSE = { name: 'S', from: { A: 37.5 }, floater: { marginPct: 35 / 3, multiplier: -5 / 3, capPct: 40 / 3 } };

test.for([
  [
    [{ name: 'X', from: { A: 100 }, couponPct: 5.5 }],
    /^X pays more interest.*20,833 more in month 1.*lacks 50% of the IO AI/,
  ],
  [[{ name: 'X', from: { A: 100 }, couponPct: 9 }], /^X pays more interest.*lacks an IO of 4% on 50,000,000/],
  [[{ name: 'X', from: { Z: 100 }, notional: { Z: 10 }, couponPct: 6 }], /^X pays more.*Z is a Z bond/],
  [[FLOATER], /^F pays more.*index at 6%/],
  [[FLOATER, INVERSE], /^$/],
  [[{ name: 'X', from: { A: 100, AI: 100 }, couponPct: 6 }], /^$/],
])(
  'an exchangeable that pays more than its parts is named, with what it lacks (%#)',
  async ([exchangeables, warning]) => {
    expect(
      (await run('cashflows', { deal: { ...SEQUENTIAL, exchangeables }, psa: 150, index: 4 })).warnings.join(),
    ).toMatch(warning);
  },
);

test('no exchangeable pays negative cash, and one with a lower coupon than its Z accretes as the Z does', async () => {
  const all = await flowsOf({ ...SEQUENTIAL, exchangeables: [{ name: 'X', from: { Z: 100 }, couponPct: 4 }] });
  const [own, z] = ['X', 'Z'].map((name) => named(all, name));
  expect(widestGap(cash(own).slice(0, 12), [])).toBeLessThan(1e-6);
  expectWithin(own.interest[100], (z.interest[100] * 4) / 6, 1e-6);
  for (const seed of range(30))
    for (const flows of await flowsOf(randomWholeDeal(seed + 1)))
      expect(Math.min(...cash(flows)), `seed ${seed + 1}, ${flows.name}`).toBeGreaterThan(-1e-6);
});

test('an exchangeable with its own coupon goes short when its parts do', async () => {
  const defaults = { type: 'cdr', cdrPct: 20, severityPct: 10, lagMonths: 12, advanced: false };
  const deal = {
    ...SEQUENTIAL,
    defaults,
    losses: { sequential: ['A', 'Z'] },
    exchangeables: [{ name: 'X', from: { A: 100 }, couponPct: 4 }],
  };
  const [own, part] = await flowsOf(deal).then((all) => ['X', 'A'].map((name) => named(all, name)));
  expect(part.interest[6]).toBeLessThan((0.9 * part.balance[5] * 5) / 1200);
  expectWithin(own.interest[6], 0.8 * part.interest[6], 1e-6);
});
