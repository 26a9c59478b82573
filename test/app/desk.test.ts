import { expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { thisThread } from '../../app/executors/this-thread.ts';
import { reportOf, runJob } from '../../app/jobs/jobs.ts';
import { reportPdf } from '../../app/report/pdf.ts';
import { sum } from '../../engine/numerics/arrays.ts';
import { recent } from '../../engine/numerics/recent.ts';
import { expectWithin, here, named, run, shortened } from '../support/helpers.ts';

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

test('a change adds up, falls under its own cause, and matches two separate valuations', async () => {
  const short = { ...shortened(deal, 120), prices: { PB: 101 } };
  const { curve, rateModel, prepayment } = deal;
  const from = { date: deal.settlement, curve, rateModel, prepayment };
  const moves = {
    curve: { curve: { type: 'flat', ratePct: 4.5 } },
    volatility: { rateModel: { ...rateModel, volatilityPct: 1.2 } },
    mortgageRate: { prepayment: { ...prepayment, mortgageRatePct: 5.8 } },
    model: { prepayment: { ...prepayment, refinancingPct: 150 } },
  };
  for (const [cause, move] of Object.entries(moves)) {
    const { parts, total } = named(
      (await run('change', { deal: short, from, to: { ...from, ...move }, paths })).instruments,
      'S',
    );
    expectWithin(sum(Object.values(parts)), total, 1e-9);
    const priceIn = async (own) =>
      named((await run('value', { deal: own, paths, method: 'sobol:weighted-partial-pca-quarterly' })).instruments, 'S')
        .value / 35e4;
    expectWithin(total, (await priceIn({ ...short, ...move })) - (await priceIn(short)), 1e-3, cause);
    if (cause !== 'curve') expectWithin(parts[cause], total, 1e-9, cause);
  }
});

test('with no volatility and a flat curve, a bond at zero OAS returns the curve over any horizon', async () => {
  const flat = {
    ...deal,
    settlement: '2025-09-01',
    curve: { type: 'flat', ratePct: 4 },
    rateModel: { ...deal.rateModel, volatilityPct: 0 },
    prepayment: { type: 'psa', speed: 200 },
  };
  for (const months of [6, 24]) {
    const { scenarios } = await run('horizon', { deal: flat, months, shifts: [0], paths });
    for (const name of ['PA', 'Z', 'collateral'])
      expectWithin(named(scenarios[0].instruments, name).totalReturnPct, 200 * Math.expm1(0.02), 1e-4, name);
  }
});
