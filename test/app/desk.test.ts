import { expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { thisThread } from '../../app/executors/this-thread.ts';
import { reportOf, runJob } from '../../app/jobs/jobs.ts';
import { reportCsv } from '../../app/report/csv.ts';
import { reportPdf } from '../../app/report/pdf.ts';
import { accruedInterest } from '../../engine/mortgage/analytics/accrued.ts';
import { quoteFromPrice } from '../../engine/mortgage/analytics/quotes.ts';
import { resolveStructure } from '../../engine/mortgage/structure/structure.ts';
import { recent } from '../../engine/numerics/recent.ts';
import { expectWithin, here, run } from '../support/helpers.ts';

const deal = EXAMPLES['pac-floater'];
const paths = 512;

test('every kind of quote round-trips to its price, and only the first runs any blocks', async () => {
  let blocks = 0;
  const executor = {
    run(plan, wave, ...rest) {
      blocks += wave.length;
      return thisThread.run(plan, wave, ...rest);
    },
  };
  const context = { ...here, executor, kept: recent(64) };
  for (const [name, price] of [
    ['PA', 99.25],
    ['F', 100.5],
    ['PI', 12],
    ['Z', 91],
  ]) {
    const { quotes } = await runJob('bond', { deal, class: name, price, paths }, context);
    const before = blocks;
    const kinds = Object.entries(quotes).filter(([, quote]) => quote !== null);
    expect(kinds.length).toBe(name === 'F' ? 6 : 5);
    for (const [kind, quote] of kinds)
      expectWithin(
        (await runJob('bond', { deal, class: name, [kind]: quote, paths }, context)).quotes.price,
        price,
        1e-6,
        `${name} ${kind}`,
      );
    expect([before > 0, blocks]).toEqual([true, before]);
  }
});

test('a quote that no price can meet gives the range that can', async () => {
  await expect(run('bond', { deal, yieldPct: -150, paths })).rejects.toThrow(/no price has a yield of -150%.*-99\.9/);
  await expect(run('bond', { deal, oasBp: 20_000, paths })).rejects.toThrow(/from −5,000 to 10,000 bp/);
  await expect(run('bond', { deal, price: 1e9, paths })).rejects.toThrow(/Those yields give/);
});

test("proceeds are the current face at the price, with 30/360 accrued interest, and a floater's report is one page", async () => {
  const { trade } = await run('bond', { deal, class: 'PA', price: '99-16', face: 2e6, paths });
  expect(trade).toMatchObject({ principal: 1_990_000, accrued: 6944.44, proceeds: 1_996_944.44 });
  const request = {
    deal: { ...deal, curve: { ...deal.curve, date: '2025-01-02' } },
    class: 'F',
    discountMarginBp: 120,
    paths,
  };
  for (const paper of ['letter', 'a4']) {
    const { bytes } = await reportPdf(reportOf('bond', request, await run('bond', request)), paper);
    expect(
      Buffer.from(bytes)
        .toString('latin1')
        .match(/\/Type \/Page\b/g).length,
    ).toBe(1);
  }
});

test("the discount margin is the Standard Formulas' 62.05 bp for their floater, on 30/360", () => {
  const index = [0, 1].map(() => (0.101875 * 365) / 360);
  const bond = { face: 100, accrued: 1.2589, cash: [55.3012, 52.6938], times: [164 / 360, 344 / 360], index };
  expectWithin(quoteFromPrice(bond, 'discountMarginBp', 99), 62.05, 0.01);
});

test("the first table of a bond's CSV names its class", async () => {
  const request = { deal, class: 'PB', price: 100, paths };
  const [headings, row] = reportCsv(reportOf('bond', request, await run('bond', request))).split('\r\n');
  expect(row.split(',')[headings.split(',').indexOf('Class')]).toBe('PB');
});

test("a floater's accrued interest follows each new curve and index level, when its terms stay the same", async () => {
  const floating = {
    ...EXAMPLES['pass-through'],
    settlement: '2025-09-16',
    tranches: [{ name: 'F', balance: 1e8, floater: { marginPct: 0.5, capPct: 5.5 } }],
    principal: 'F',
  };
  const halfMonthAt = (indexPct) => (1e6 * (indexPct + 0.5)) / 24;
  for (const ratePct of [2, 4]) {
    const { instruments } = await run('value', { deal: { ...floating, curve: { type: 'flat', ratePct } }, paths: 16 });
    expectWithin(instruments[0].accrued, halfMonthAt(1200 * Math.expm1(ratePct / 1200)), 0.01);
  }
  const structure = resolveStructure(floating);
  for (const pct of [1, 3])
    expectWithin(accruedInterest(structure, { indexLevels: [pct / 100] })[0], halfMonthAt(pct), 0.01);
});
