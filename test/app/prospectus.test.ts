import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkDigit } from '../../app/book/cusip.ts';
import { dealIssues, parseDeal } from '../../app/deal/check.ts';
import { inOldestFormat } from '../../app/deal/format.ts';
import { PLACEHOLDER } from '../../app/deal/placeholder.ts';
import { reportOf, runJob } from '../../app/jobs/jobs.ts';
import { libraryAt } from '../../app/node/library/folder.ts';
import { reportText } from '../../app/report/terminal.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { SMALL_PROSPECTUS as SMALL } from '../support/files.ts';
import { command, expectWithin, here, named, notFinite, pasted, run, runOnBytes, written } from '../support/helpers.ts';
import { pdfOf } from '../support/pdf.ts';
import { prospectusOf } from '../support/prospectus/document.ts';
import { ISSUERS, randomRemic } from '../support/prospectus/remic.ts';
import { uniforms } from '../support/random.ts';
import { ROOT, scratch } from '../support/tools.ts';

const read = (text) => run('prospectus', { file: pasted(text, 'supplement.txt') });
const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 1);
const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
/** In dollars, on balances of tens of millions. */
const ROUNDING = 1e-6;

async function expectSameCash(deal, original) {
  const bonds = [...original.tranches, ...original.exchangeables];
  for (const psa of [60, 420]) {
    const flowsOf = async (terms) =>
      (await run('cashflows', { deal: { ...terms, curve: PLACEHOLDER.curve }, psa })).instruments;
    const [own, expected] = [await flowsOf(deal), await flowsOf(original)];
    for (const { name } of bonds)
      for (const flow of ['principal', 'interest', 'balance']) {
        const gaps = named(expected, name)[flow].map((amount, k) => Math.abs(amount - named(own, name)[flow][k]));
        expectWithin(Math.max(...gaps), 0, ROUNDING, `${name}'s ${flow} at ${psa} PSA`);
      }
  }
  const termsOf = (each) =>
    bonds.map(({ name }) => {
      const {
        cusip,
        floater,
        delayDays = each.paymentDelayDays,
      } = named([...each.tranches, ...(each.exchangeables ?? [])], name);
      return { cusip, floater, delayDays };
    });
  expect([deal.name, deal.settlement, termsOf(deal)]).toEqual([original.name, original.settlement, termsOf(original)]);
}

describe.each(Object.keys(ISSUERS))("in %s's manner", (issuer) => {
  test.each(range(8 * SCALE).map((i) => FIRST_SEED + i))('random deal %i reads back to the same cash', async (seed) => {
    const remic = randomRemic(seed, issuer);
    const text = await prospectusOf(remic, issuer);
    // Text that is copied from a viewer keeps neither its columns nor its pages.
    const result = await read(seed % 2 ? text : text.replace(/ +/g, ' ').replace(/[\f\n] ?/g, '\r\n'));
    const cells = 17 * 3 * (remic.deal.tranches.length + remic.deal.exchangeables.length);
    expect(result).toMatchObject({ unread: [], misses: [], cells, deal: { format: 2 } });
    await expectSameCash(result.deal, remic.deal);
  });

  test('a PDF gives the deal that its text gives', async () => {
    const text = await prospectusOf(randomRemic(FIRST_SEED, issuer), issuer);
    expect((await runOnBytes('prospectus', pdfOf(text))).deal).toEqual((await read(text)).deal);
  });
});

const changed = (from, to) => {
  expect(SMALL).toContain(from);
  return read(SMALL.replace(from, to));
};

test('each part cites its lines, in a document with two columns of classes and labels in its margins', async () => {
  const { deal, parts, pages, unread, misses, cells } = await read(SMALL);
  expect({ unread, misses, cells }).toEqual({ unread: [], misses: [], cells: 9 });
  expect(deal.collateralGroups.map(({ principal }) => principal)).toEqual([
    { sequential: [{ toSchedule: 'PA Group' }, 'C', 'PA Group'] },
    { sequential: [{ proRata: ['F', 'S'] }, 'Z'] },
  ]);
  expect(deal.groups).toEqual([
    { name: 'PA Group', pay: { sequential: ['PA', 'PB'] }, schedule: { bandPsa: [120, 250] } },
  ]);
  expect(named(deal.tranches, 'S').floater).toMatchObject({ marginPct: 13, multiplier: -2, capPct: 13 });
  expect(deal.exchangeables).toMatchObject([
    { name: 'PC', couponPct: 4, from: { PA: 100 } },
    { name: 'PI', couponPct: 5, notional: { PA: 20 } },
  ]);
  const cited = (title) =>
    parts.filter((part) => part.title === title).flatMap(({ page, rows }) => rows.map((row) => pages[page][row]));
  expect(cited('Schedules')).toEqual([expect.stringContaining('120% PSA')]);
  expect(cited('Coupons')).toEqual([expect.stringMatching(/^ *F /), expect.stringMatching(/^ *S /)]);
});

test.each([
  ['To C, until retired', 'To C, up to $5,000 a month', /Group 1's rule.*"up"/, 'Group 1'],
  ['120% PSA - 250% PSA', 'See our website', /PA Group's schedule.*not found/, 'Group 1'],
  ['5.750%', '5.750%  120', /assumed loans was not read/, 'Group 1'],
  ['20,000,000   SUP', '21,000,000   SUP', /does not hold together/, 'Group 1'],
  ['SOFR + 1%', 'COFI + 1%', /F's coupon.*No formula/, 'Group 2'],
  ['SOFR + 1%', 'SOFR + 1% if SOFR < 5%', /F's coupon.*not just a formula/, 'Group 2'],
  ['PA (PAC)\n', 'PA (PAC)\n through May 2030\n', /PI's notional.*changes with time/, 'PI'],
  ['PA (PAC)\n', 'PA (PAC)\n* It is zero after May 2030.\n', /PI's notional.*changes with time/, 'PI'],
  ['5.3%  ', '8.3%  ', /F's coupon.*first rate is not between/, 'Group 2'],
  ['• The Z Accrual Amount and the', '• The', /Z's accrual amount/, 'Group 2'],
  ['$6,000,000   PA (PAC)', '$6,000,000   QQ (PAC)', /PI's notional.*"QQ"/, 'PI'],
])('with %j as %j, it is listed and left out, and the rest is priced', async (from, to, reason, leftOut) => {
  const result = await changed(from, to);
  const { deal, draft, unread } = result;
  expect(unread.map((each) => each.reason)).toEqual(
    expect.arrayContaining([`The deal leaves out ${leftOut}.`, expect.stringMatching(reason)]),
  );
  expect(JSON.stringify({ ...deal, unread: [], printedTables: '' })).not.toContain(`"${leftOut}"`);
  expect([deal.format, dealIssues(deal)]).toEqual([3, []]);
  expect(draft.tranches).toHaveLength(6);
  expect((await run('yield', { deal, psa: [100] })).warnings.join()).toContain(
    `not read. The deal leaves out ${leftOut}.`,
  );
  expect(reportText(reportOf('prospectus', { file: pasted('') }, result), 400)).toMatch(reason);
});

test('a sentence that may change the rules is listed with its page, and so is a lack of tables', async () => {
  const { unread } = await changed(
    'MACR Classes\n',
    'Group 2\nIf the assets prepay quickly, Z is paid first.\nMACR Classes\n',
  );
  expect(unread).toMatchObject([{ part: 'Payment rules', page: 2, text: expect.stringMatching(/^If the assets/) }]);
  expect((await read(SMALL.replace(/^.*0% +100%.*$/m, ''))).deal.unread).toEqual([
    expect.stringMatching(/not been tied out/),
  ]);
});

test.each([
  ['MACR Classes\n', 'Special Rule\nAfter May 2030, Z is paid first.\n', /"Special"/],
  [
    'MACR Classes\n',
    'The "Group 2 Asset Principal Amount" is the principal paid on the PCs less $500.\n',
    /may change/,
  ],
  ['MACR Classes\n', 'The "Group 2 Asset Principal Amount" is the principal paid on the Group 1 PCs.\n', /may change/],
  ['11.4', 'n/a', /went uncompared/],
  ['11.4', '1l.4', /went uncompared/],
  ['TERMS SHEET', 'TERMS SHEET\nDelay Classes     No-Delay Classes\nAs set out below', /whether F has a delay/],
  ['Appendix A', 'S-4\n\fS-6\n\fAppendix A', /lacks a page or more between S-4 and S-6/],
])('with %j as %j, what would be passed over is listed', async (from, to, reason) => {
  const { unread } = await changed(from, from.startsWith('MACR') ? to + from : to);
  expect(unread.map((each) => each.reason).join()).toMatch(reason);
});

test.each([
  ['All Classes                 None', [14, 14]],
  [
    'Fixed Rate Classes and      All other Floating Rate and\n   the F Class              Inverse Floating Rate Classes',
    [14, 0],
  ],
  ['All other Classes           The F Class', [0, 14]],
  ['Fixed-Rate Classes Floating Rate and Inverse Floating Rate Classes', [0, 0]],
])('the delay classes are read from %j', async (rows, delays) => {
  const { deal, unread } = await changed(
    'TERMS SHEET',
    `TERMS SHEET\nDelay Classes               No-Delay Classes\n${rows}`,
  );
  expect([unread, ['F', 'S'].map((name) => named(deal.tranches, name).delayDays ?? 14)]).toEqual([[], delays]);
});

test('a formula may be wrapped, a CUSIP all digits, and an amount named only in its shares', async () => {
  const text = SMALL.replace(/5\.3% +SOFR \+ 1% +1% +7\.5%/, '5.3%  7.5%  1%  SOFR\n   + 100 basis points')
    .replace('3137HZZC8', `31360212${checkDigit('31360212')}`)
    .replace(
      /and the Group 2 Asset Principal Amount to F[\s\S]*?then to Z/,
      'to Z\n• 80% of the Group 2 Asset Principal Amount to F and Z, in that order\n• 20% of the Group 2 Asset Principal Amount to S',
    );
  const { deal, draft = deal, unread } = await read(text);
  expect(unread).toEqual([]);
  expect(named(draft.tranches, 'F').floater.marginPct).toBe(1);
  expect(named(draft.tranches, 'C').cusip).toMatch(/^31360212/);
  expect(draft.collateralGroups[1].principal).toEqual({
    split: [
      { pct: 80, to: { sequential: ['F', 'Z'] } },
      { pct: 20, to: 'S' },
    ],
  });
});

test("a structuring range may follow its group's number", async () => {
  const { deal } = await changed('Group 1\nPAC ........', '1    PA and PB (in the aggregate) ....');
  expect(deal.groups[0].schedule).toEqual({ bandPsa: [120, 250] });
});

test("a formula's row needs no percent signs, and a pointer to the schedules pays nothing", async () => {
  const pointer =
    'The "Targeted Balances" are in Appendix B. They were calculated using the following Structuring Ranges.';
  const { deal, unread } = await read(SMALL.replace(/0 +13%/, '0  13').replace('MACR Classes', pointer));
  expect([unread, named(deal.tranches, 'S').floater.capPct]).toEqual([[], 13]);
});

test('what no table checks draws a warning', async () => {
  expect((await read(SMALL)).warnings).toEqual([
    expect.stringMatching(/^No printed figures were found for F, S, C, Z and PC/),
  ]);
  expect((await changed('SOFR + 1%', 'SOFR + 0.8%')).warnings.join()).toMatch(/4.3% for S and 4.5% for F/);
  expect((await changed('3137HZZC8', '3137HZZB0')).warnings.join()).toMatch(/PB and C have the same CUSIP/);
});

test("a PAC's structuring range counts the accrual of the Z bond that supports it", async () => {
  const text = SMALL.replace('SUP  5.0   FIX ', 'SUP  5.0   FIX/Z')
    .replace('The Group 1 Asset', 'The C Accrual Amount and the Group 1 Asset')
    .replace(/^.*0% +100%.*$/m, '');
  const { deal } = await read(text);
  const flowsAt = async (psa) =>
    (await run('cashflows', { deal: { ...deal, curve: PLACEHOLDER.curve }, psa })).instruments;
  const [slow, fast] = [named(await flowsAt(120), 'Group 1'), named(await flowsAt(250), 'Group 1')];
  // The Z bond is whatever of the collateral the PAC is not.
  let left = 40e6;
  for (const [k, balance] of deal.groups[0].schedule.balances.entries()) {
    const cash = [slow, fast].map(
      (pool) => pool.principal[k] + (Math.max(0, (pool.balance[k - 1] ?? 60e6) - left) * 5) / 1200,
    );
    left = Math.max(0, left - Math.min(...cash));
    expectWithin(balance, left, 0.01, `month ${k + 1}`);
  }
  expect(left).toBe(0);
});

test('a deal needs format 3 only while something is unread', () => {
  const deal = parseDeal(readFileSync(join(ROOT, 'test/fixtures/format-3/imported.deal.json'), 'utf8'));
  expect([deal, { ...deal, unread: undefined }].map((each) => inOldestFormat(each).format)).toEqual([3, 1]);
});

test('a heading that is wrapped over its table is read by its columns', async () => {
  const table = [
    '                 Classes PA, PC',
    '                     and PI          Class PB',
    '                 PSA Prepayment Assumption',
    'Date              100%   200%      100%   200%',
    'Life (years)       4.6    4.1      11.4   10.4',
  ];
  expect(await read(`${SMALL}\f${table.join('\n')}`)).toMatchObject({ cells: 9 + 8, misses: [], unread: [] });
});

test('a deal that does not tie says so wherever it is priced', async (context) => {
  const { deal, misses } = await changed(
    'To PA and PB, in that order, until red',
    'To PB and PA, in that order, until red',
  );
  expect(misses[0]).toMatchObject({ name: 'PA', page: 3 });
  const folder = scratch(context);
  written(folder, 'wrong.deal.json', deal);
  const [market, { cusip }] = [{ ...PLACEHOLDER, date: deal.settlement }, deal.tranches[0]];
  const book = { file: pasted(`CUSIP,Face,Price\n${cusip},1000000,100`), market, paths: 64 };
  const requests = {
    value: { deal: { ...deal, ...PLACEHOLDER }, paths: 64 },
    bond: { cusip, market, paths: 64 },
    book,
    shock: book,
    cash: { file: book.file, market },
  };
  process.env.TRANCHET_CACHE = scratch(context);
  context.onTestFinished(() => void delete process.env.TRANCHET_CACHE);
  for (const [job, request] of Object.entries(requests)) {
    const { warnings } = await runJob(job, request, { ...here, library: libraryAt(folder) });
    expect(warnings.join('\n'), job).toMatch(/does not tie to its prospectus.*average lives of PA, PI and PB/);
  }
});

test('a deal that ties is not said to miss when it is held on another day of its month', async () => {
  const deals = { 'a.json': { ...(await read(SMALL)).deal, ...PLACEHOLDER } };
  const positions = [{ deal: 'a.json', class: 'PA', face: '1000000' }];
  const { warnings, failed } = await run('cash', { positions, deals, asOf: '2025-05-01' });
  expect(failed).toBe(false);
  expect(warnings.join()).not.toMatch(/not tie/);
});

test('a document with pieces cut out is read or refused in words', async () => {
  const random = uniforms(FIRST_SEED);
  const texts = [SMALL, await prospectusOf(randomRemic(FIRST_SEED, 'ginnie'), 'ginnie')];
  for (const i of range(60 * SCALE)) {
    let text = texts[i % 6 ? 0 : 1];
    for (const _ of range(3)) {
      const at = Math.floor(random() * Math.min(text.length, 6000));
      text = text.slice(0, at) + text.slice(at + Math.ceil(200 * random() ** 3));
    }
    const result = await read(text).catch((error) => error);
    if (result instanceof Error) expect(result.name, text).toBe('InputError');
    else {
      expect(notFinite(result), text).toEqual([]);
      expect(
        JSON.stringify([result.unread, result.parts, result.warnings]).match(/.{0,80}(NaN|undefined)/)?.[0] ?? '',
      ).not.toMatch(/NaN|undefined/);
      expect(result.canBePriced ? dealIssues(result.deal) : [], text).toEqual([]);
      if (result.draft) expect(result.unread, text).not.toEqual([]);
    }
  }
});

test('the command writes the deal, and puts it in the library without replacing one that has been changed', async (context) => {
  const cwd = scratch(context);
  written(cwd, 'small.pdf', pdfOf(SMALL));
  const args = ['prospectus', 'small.pdf', '--library', 'deals', '--output', 'out.json'];
  const shelved = join(cwd, 'deals/Freddie-Mac-REMIC-9001.deal.json');
  expect(await command(args, { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('9 of 9 printed cells tie'),
  });
  expect(readFileSync(shelved, 'utf8')).toBe(readFileSync(join(cwd, 'out.json'), 'utf8'));
  writeFileSync(shelved, 'mine');
  expect((await command(args, { cwd })).stderr).toMatch(/left as it is/);
  expect(readFileSync(shelved, 'utf8')).toBe('mine');
});
