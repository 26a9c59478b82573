// A book's pools, TBAs, Treasuries, swaps and futures, each against an answer that is reached another way.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runJob as runThroughApi } from '../../app/api.ts';
import { marketIn } from '../../app/deal/market-file.ts';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { runJob } from '../../app/jobs/jobs.ts';
import { isBusinessDay } from '../../engine/market/business-days.ts';
import { addDays } from '../../engine/market/dates.ts';
import { range, sum } from '../../engine/numerics/arrays.ts';
import { MARKET, poolRow, SAMPLE, session } from '../fixtures/format-3/sample.ts';
import { expectWithin, here, notFinite, pasted, run, shortened, written } from '../support/helpers.ts';
import { ROOT, scratch } from '../support/tools.ts';

const QUANTLIB = JSON.parse(readFileSync(join(ROOT, 'test/fixtures/quantlib/hedges.json'), 'utf8'));
const THIRTY = { coupon: 6, wac: 6.65, wam: 356, age: 4, loanSize: 380000 };
const FIFTEEN = { coupon: 4.5, wac: 5.2, wam: 160, age: 20, term: 15 };
const RESETS = { index: '1Y', marginPct: 2.25, firstResetMonths: 30, resetEveryMonths: 12 };
/** The terms that both take, and then what only the row and only `bond` take. */
const POOLS = {
  'a 30-year pool': [THIRTY, { price: '100-16' }],
  'a 15-year pool': [FIFTEEN, { price: '98' }],
  'a Ginnie Mae pool': [
    { coupon: 3, wac: 3.4, wam: 315, age: 40 },
    { price: '87', program: 'GNMA II' },
    { program: 'ginnie-2' },
  ],
  'a nearly matured pool': [{ coupon: 4, wac: 4.5, wam: 5, age: 175, term: 15 }, { price: '99.75' }],
  'an adjustable pool': [
    { coupon: 5, wac: 5.6, wam: 330, age: 30 },
    { price: '100', index: 'CMT', margin: 2.25, reset: 30, resetEvery: 12, periodicCap: 2, lifeCap: 10.6 },
    { adjustable: { ...RESETS, firstCapPct: 2, periodicCapPct: 2, capPct: 10.6 } },
  ],
};
const ROWS = Object.values(POOLS).map(([terms, row]) => poolRow(terms, row));
const shared = session();
const book = (positions, request = {}) => run('book', { market: MARKET, positions, paths: 256, ...request });
const flat = (ratePct, date) => ({ date, curve: { type: 'flat', ratePct } });

test.for(Object.keys(POOLS).map((name, place) => [name, place]))(
  "%s's row has the figures and shocks of `bond`",
  async ([name, place]) => {
    const [terms, { price }, own] = POOLS[name];
    const line = (await shared.ask('book', { positions: ROWS })).positions[place];
    const { scenarios } = (await shared.ask('shock', { positions: ROWS })).positions[place];
    const alone = await run('bond', { ...terms, ...own, price, market: MARKET, paths: 4096, seed: 2 });
    const { risk, quotes, shiftsBp } = alone;
    expectWithin(line.yieldPct, quotes.yieldPct, 1e-7, 'yield');
    expectWithin(line.iSpreadBp, quotes.iSpreadBp, 1e-5, 'I-spread');
    expectWithin(line.averageLife, alone.line.averageLife, 1e-7, 'life');
    expectWithin(line.value, alone.trade.proceeds, 0.02, 'value');
    for (const figure of ['oasBp', 'effectiveDuration', 'effectiveConvexity'])
      expectWithin(line[figure], risk[figure], line.halfWidths[figure] + risk.halfWidths[figure], figure);
    for (const { shiftBp, price: shocked, halfWidths } of scenarios.filter((each) => each.shiftBp)) {
      const i = shiftsBp.indexOf(shiftBp);
      expectWithin(
        shocked,
        risk.shiftedPrices[i],
        halfWidths.price + risk.halfWidths.shiftedPrices[i],
        `${shiftBp} bp`,
      );
    }
    expect(line.halfWidths.oasBp).toBeLessThan(0.25);
    expect(line.halfWidths.effectiveDuration).toBeLessThan(0.02);
  },
);

test('a new price or face runs no blocks, nor do shocks, and an added pool runs only its own', async () => {
  const { ask, blocks } = shared;
  const first = await ask('book', { positions: ROWS });
  const changed = await ask('book', { positions: ROWS.map((row) => ({ ...row, price: '50 OAS', face: '2mm' })) });
  expect([blocks.length, changed.totals.face]).toEqual([0, 1e7]);
  expectWithin(changed.totals.oasBp, 50, 1e-9);
  await ask('shock', { positions: ROWS });
  expect(blocks).toEqual([]);
  const added = await ask('book', { positions: [...ROWS, poolRow({ ...THIRTY, wac: 6.77 }, { price: 100 })] });
  const wacs = blocks.flatMap(({ plan }) =>
    plan.integrand.parts.flatMap(({ lines }) => lines.map(({ wacPct }) => wacPct)),
  );
  expect(new Set(wacs)).toEqual(new Set([6.77]));
  expect(added.positions.slice(0, -1)).toEqual(first.positions);
});

test.for([128, 512, 4096])("on %i paths, a pool's figures do not depend on what else the book holds", async (paths) => {
  const request = { market: MARKET, paths, shifts: [100], twists: [] };
  const [alone, last] = await Promise.all(
    [[ROWS[1]], [ROWS[3], ROWS[0], ROWS[1]]].map((positions) => run('shock', { ...request, positions })),
  );
  expect(last.positions[2].scenarios).toEqual(alone.positions[0].scenarios);
});

test('each way of quoting gives back the same price, for a pool, a TBA, a class and a Treasury', async () => {
  const { ask } = session();
  const rows = [ROWS[0], ...SAMPLE.positions.slice(2, 5)].map((row) => ({ ...row, price: '97.25' }));
  const request = { deals: SAMPLE.deals, paths: 128 };
  const { positions } = await ask('book', { ...request, positions: rows });
  const forms = {
    yieldPct: (line) => `${line.yieldPct.toFixed(9)}%`,
    iSpreadBp: (line) => `+${line.iSpreadBp.toFixed(7)}`,
    oasBp: (line) => `${line.oasBp.toFixed(7)} OAS`,
  };
  for (const [kind, written] of Object.entries(forms)) {
    const again = await ask('book', {
      ...request,
      positions: rows.map((row, i) => ({ ...row, price: written(positions[i]) })),
    });
    expect(again.positions.map(({ quotedBy }) => quotedBy)).toEqual(rows.map(() => kind));
    for (const line of again.positions) expectWithin(line.price, 97.25, 1e-6, `${line.name} by ${kind}`);
  }
});

test('over 50,000 positions are refused before anything is run', async () => {
  const { ask, blocks } = session();
  const text = `Security,Face\n${'FNCL 5.5,1000000\n'.repeat(50_001)}`;
  for (const source of [{ positions: range(50_001).map(() => ROWS[0]) }, { file: pasted(text) }]) {
    await expect(ask('book', source)).rejects.toThrow(/50,000/);
    expect(blocks).toEqual([]);
  }
});

test("a deal is rolled to the book's date as `roll` does, and takes the pools' 372-month paths", async () => {
  const [deal, asOf] = [shortened(EXAMPLES['pass-through'], 60), '2026-03-16'];
  const { ask, blocks } = session();
  const positions = [{ deal: 'p.json', class: 'collateral', originalFace: '1mm', price: '101' }, ROWS[1]];
  const valued = await ask('book', { positions, deals: { 'p.json': deal }, market: undefined, asOf, paths: 128 });
  const rolled = await run('roll', { deal, to: asOf, byModel: true });
  const { trade, quotes } = await run('bond', {
    deal: { ...rolled.deal, curve: deal.curve, prepayment: deal.prepayment },
    price: 101,
    face: 1e6,
    paths: 64,
  });
  expect(trade.currentFace).toBeLessThan(0.95e6);
  expectWithin(valued.positions[0].value, trade.proceeds, 0.02);
  expectWithin(valued.positions[0].yieldPct, quotes.yieldPct, 1e-6);
  expect(valued.warnings.join()).toMatch(/rolled from 2025-09-26 to 2026-03-16 by the prepayment model/);
  expect(new Set(blocks.map(({ plan }) => plan.integrand.kind)).size).toBe(2);
  expect(new Set(blocks.map(({ plan }) => plan.integrand.process.steps))).toEqual(new Set([372]));
});

test("a TBA's forward price is what its payments after settlement are worth, and a later month drops by the carry", async () => {
  const [rate, cpr] = [0.04, 0.08];
  const market = { ...MARKET, ...flat(100 * rate, '2024-12-31'), prepayment: { type: 'cpr', cprPct: 100 * cpr } };
  const tba = (settlement) => ({ name: 'FNCL 6 TBA', wac: '6.8', wam: '358', age: '2', face: '1mm', settlement });
  const { positions } = await book([tba('2025-01-14'), tba('2025-02-14')], { market, paths: 4096 });
  const [smm, monthly, accrued] = [1 - (1 - cpr) ** (1 / 12), 0.068 / 12, (0.5 * 13) / 30];
  let [balance, value] = [100, 0];
  for (const k of range(358)) {
    const left = (balance - (balance * monthly) / ((1 + monthly) ** (358 - k) - 1)) * (1 - smm);
    value += (balance - left + 0.005 * balance) * Math.exp((-rate * (30 * (k + 1) + 24 - 13)) / 360);
    balance = left;
  }
  for (const line of positions) {
    expect(line.kind).toBe('tba');
    expectWithin(line.price, value - accrued, line.halfWidths.value / 1e4);
  }
  // The same loans, bought in January and sold in February, earn the curve's rate.
  const still = { ...market, rateModel: { ...MARKET.rateModel, volatilityPct: 0 } };
  const aged = { ...tba('2025-02-14'), wam: '357', age: '3' };
  const [front, back] = (await book([tba('2025-01-14'), aged], { market: still })).positions;
  const kept = (1 - monthly / ((1 + monthly) ** 358 - 1)) * (1 - smm);
  const paid = (100 * (1 - kept) + 0.5) * Math.exp((-rate * 11) / 360);
  expectWithin((front.price + accrued) * Math.exp(rate / 12), paid + kept * (back.price + accrued), 1e-6);
});

test("Treasuries' yields and accrued interest are QuantLib's", async () => {
  for (const { asOf, couponPct, maturity, price, yieldPct, accrued } of QUANTLIB.treasuries) {
    const row = { name: 'US Treasury Note', coupon: String(couponPct), maturity, face: '100', price: String(price) };
    const [line] = (await book([row], { market: flat(4, asOf) })).positions;
    expectWithin(line.yieldPct, yieldPct, 1e-8, maturity);
    expectWithin(line.value, price + accrued, 1e-8, maturity);
  }
});

test("swaps' values are QuantLib's, and on actual days differ by no more than the days that are not counted", async () => {
  for (const { months, ratePct, zeroPct, value, valueOnActualDays } of QUANTLIB.swaps) {
    const rows = [{ name: `Swap ${months}M ${ratePct}`, face: '1mm' }];
    const [line] = (await book(rows, { market: flat(zeroPct, '2025-01-15') })).positions;
    expectWithin(line.value, value, 1e-4, `${months} months`);
    const days = 1.5 + months / 48;
    expectWithin(line.value, valueOnActualDays, (1e4 * ratePct * days) / 360, `${months} months`);
  }
});

test("the bond market's holidays are QuantLib's", () => {
  const weekdays = range(731)
    .map((day) => addDays('2024-01-01', day))
    .filter((date) => new Date(date).getUTCDay() % 6);
  expect(weekdays.filter((date) => !isBusinessDay(date))).toEqual(QUANTLIB.holidays);
});

test("a future's DV01 is that of `futures`, and with no volatility its cheapest bond's, over its factor", async () => {
  const [valuation, delivery] = ['2024-12-31', '2025-01-02'];
  const bonds = [
    { maturity: '2031-11-15', couponPct: 4 },
    { maturity: '2032-11-15', couponPct: 4.125 },
  ];
  const market = flat(4.5, valuation);
  const contractAt = (volatilityPct, more) => ({
    format: 2,
    name: 'Notes',
    valuation,
    delivery,
    notionalCouponPct: 6,
    model: { type: 'ornstein-uhlenbeck', volatilityPct, volatilityDecay: 0.02, terms: 64 },
    bonds,
    curve: market.curve,
    ...more,
  });
  const held = async (contract, own = market) => {
    const rows = [
      { contract: 'ty.json', contracts: '10' },
      { name: 'T 4 11/15/31', face: '1mm' },
    ];
    return (await book(rows, { market: own, deals: { 'ty.json': contract } })).positions;
  };
  const [future, cheapest] = await held(contractAt(0));
  const [{ conversionFactor }] = (await run('futures', { contract: contractAt(0), paths: 64 })).bonds;
  // Over two days of financing, which is a thousandth of its duration, and two ways of counting years.
  expectWithin((future.dv01 * conversionFactor) / cheapest.dv01, 1, 3e-3);
  expect(future.value).toBe(0);
  // Near 6% the cheapest bond changes, so the delivery option counts.
  const nearPar = flat(5.9, valuation);
  const contract = contractAt(1, { delivery: '2025-06-30', curve: nearPar.curve });
  const [[line], alone] = [await held(contract, nearPar), await run('futures', { contract, paths: 1024, seed: 2 })];
  expect(alone.deliveryOption).toBeGreaterThan(0.05);
  expectWithin(line.dv01, 10 * alone.dv01, line.halfWidths.dv01 + 10 * alone.dv01HalfWidth);
  expectWithin(sum(Object.values(line.keyRateDv01s)), line.dv01, 1e-9);
});

test('a first estimate comes early, and the last is the same as without it', async () => {
  const [early, store] = [[], new Map()];
  const kept = (key, make) => store.get(key) ?? store.set(key, make()).get(key);
  const request = { market: MARKET, positions: ROWS.slice(1, 2), paths: 256 };
  const staged = await runJob('book', request, { ...here, kept, interim: (result) => early.push(result) });
  expect(early.map(({ paths }) => paths)).toEqual([128, 256]);
  expect(notFinite(early)).toEqual([]);
  expect(staged.positions).toEqual((await run('book', request)).positions);
});

test('a pool that is what a TBA would deliver has no pay-up, and small loans at a premium have one', async () => {
  const request = { coupon: 7, market: MARKET, oasBp: 40, payUp: true, paths: 512 };
  const { payUp } = await run('bond', { ...request, loanSize: 85000 });
  expect(payUp.points).toBeGreaterThan(10 * payUp.halfWidth);
  const { wacPct: wac, wamMonths: wam, ageMonths: age, loanSize } = payUp.deliverable;
  expectWithin((await run('bond', { ...request, wac, wam, age, loanSize })).payUp.points, 0, 1e-6);
});

test("`bond` finds a class by its CUSIP, or settles it later, with the figures of a book's row", async (context) => {
  const [cusip, asOf, library] = ['3136ZZA37', '2025-06-16', scratch(context)];
  const { tranches, ...terms } = SAMPLE.deals['short.deal.json'];
  const market = { ...MARKET, prepayment: { type: 'cpr', cprPct: 12 } };
  const deal = { ...terms, ...marketIn(market), tranches: [{ ...tranches[0], cusip }, tranches[1]] };
  written(library, 'short.deal.json', deal);
  const ask = (job, request) => runThroughApi(job, { ...request, paths: 64 }, { library, threads: 1 });
  const [line] = (await ask('book', { positions: [{ cusip, originalFace: '1mm', price: '99' }], market, asOf }))
    .positions;
  expect(line.face).toBeLessThan(0.8e6);
  for (const subject of [
    { cusip, market },
    { deal, class: 'A' },
  ]) {
    const { trade, quotes, warnings } = await ask('bond', {
      ...subject,
      settlement: asOf,
      price: 99,
      face: 1e6,
      payUp: true,
    });
    expectWithin(trade.proceeds, line.value, 0.02);
    expectWithin(quotes.yieldPct, line.yieldPct, 1e-7);
    expect(warnings.join()).toMatch(/rolled from 2024-12-31.*There is no pay-up/);
  }
  await expect(ask('bond', { deal, settlement: '2024-11-15' })).rejects.toThrow(/^settlement: .* later date/);
});
