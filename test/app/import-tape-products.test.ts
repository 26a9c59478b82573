// Adjustable-rate, interest-only and balloon loans as collateral lines.

import { expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { range, sum } from '../../engine/numerics/arrays.ts';
import { notFinite, pasted, run } from '../support/helpers.ts';
import { uniforms } from '../support/random.ts';

const tapeOf = (text, request = {}) =>
  run('tape', { file: pasted(text), servicingFee: 0.25, asOf: '2025-01-01', ...request });
const lineOf = async (headings, cells, terms = '340,20') =>
  (await tapeOf(`UPB,Rate,Remaining term,Age,${headings}\n1000,6,${terms},${cells}`)).collateral[0];

test.each([
  ['IO Term (months)', '120'],
  ['Interest Only Loan Indicator,Months to Amortization', 'Y,100'],
  ['IO,FIRST_PAY_IO', 'Y,062033'],
  ['Product', '30 Yr Fixed 10 Yr IO'],
])('%s gives the interest-only months that are left', async (headings, cells) => {
  expect((await lineOf(headings, cells)).interestOnlyMonths).toBe(100);
});

test('an interest-only period that has ended, and a loan that is ahead of its schedule, are level-pay', async () => {
  const plain = await lineOf('Product', 'Fixed');
  expect(await lineOf('IO,IO Term', 'Y,12')).toEqual(plain);
  expect(await lineOf('Original term,Amortization term', '360,360', '300,20')).toEqual({ ...plain, wamMonths: 300 });
});

test.each([
  ['loan_term_months,amort_term_months', '120,360'],
  ['Amortisation (years)', '30'],
  ['Remaining amortization term', '340'],
  ['Product', '30/10 Balloon'],
])('%s shows a balloon', async (headings, cells) => {
  expect(await lineOf(headings, cells, '100,20')).toMatchObject({ wamMonths: 100, amortisationMonths: 340 });
});

const ARM = {
  index: 'sofr',
  marginPct: 2.75,
  firstResetMonths: 40,
  resetEveryMonths: 6,
  firstCapPct: 2,
  periodicCapPct: 1,
  capPct: 11,
};

test.each([
  ['Product,Margin,Caps', '5/6 SOFR ARM,2.75,2/1/5'],
  [
    'Index,Margin (bp),Next reset date,Reset frequency,Initial cap,Periodic cap,Life cap',
    '30-day SOFR,275,2028-05-01,Semi-annual,2,1,11',
  ],
  [
    'Index,Mortgage Margin,Months to Next Interest Rate Adjustment Date,Interest Rate Adjustment Frequency,Initial Interest Rate Cap Up Percent,Periodic Interest Rate Cap Up Percent,Life Ceiling Interest Rate,Life Floor Interest Rate',
    'SOFR,2.750,40,6,2.000,1.000,11.000,77.777',
  ],
])("an ARM's terms are read from its words or its columns: %#", async (headings, cells) => {
  expect((await lineOf(headings, cells)).adjustable).toEqual(ARM);
});

test('a hybrid that has begun to reset has only its periodic cap', async () => {
  expect((await lineOf('Product,Index,Margin,Caps', '5/1 ARM,1Y CMT,2.75,5/2/5', '290,70')).adjustable).toMatchObject({
    index: '1Y',
    firstResetMonths: 2,
    firstCapPct: 2,
  });
});

test('loans share a line only with their like, and the lines make a deal that can be valued', async () => {
  const random = uniforms(5);
  const kinds = ['Fixed,,', 'Fixed 10 Yr IO,,', '40/30 Balloon,,', '5/6 SOFR ARM,2.75,2/1/5', '7/1 CMT ARM,2.25,5/2/5'];
  const rows = range(500).map((i) => {
    const age = Math.floor(100 * random());
    return `1000,${(3 + 4 * random()).toFixed(3)},${360 - age},${age},${kinds[i % 5]}`;
  });
  const text = ['UPB,Rate,Remaining term,Age,Product,Margin,Caps', ...rows].join('\n');
  const fewest = await tapeOf(text, { lines: 1 });
  expect(fewest.collateral.map(({ balance }) => balance)).toEqual(kinds.map(() => 100_000));
  expect(fewest.warnings.join()).toMatch(/5 lines, since loans of different kinds/);
  const { collateral } = await tapeOf(text);
  expect([collateral.length <= 20, sum(collateral.map(({ balance }) => balance))]).toEqual([true, 500_000]);
  expect(notFinite(await run('yield', { deal: { ...EXAMPLES['pass-through'], collateral } }))).toEqual([]);
});
