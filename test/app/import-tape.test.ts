// The fixtures have the shapes of real files, and invented figures.

import { expect, test } from 'vitest';
import { range, sum } from '../../engine/numerics/arrays.ts';
import { FORMS, rowsOf } from '../support/forms.ts';
import { expectWithin, pasted, run, runOnBytes } from '../support/helpers.ts';
import { uniforms } from '../support/random.ts';

const tapeOf = (text, request = {}) => run('tape', { file: pasted(text), ...request });
const LOAN_LEVEL = `Loan Identifier,Mortgage Loan Amount,Current Investor Loan UPB,Amortization Type,Original Interest Rate,Current Interest Rate,Current Net Interest Rate,Loan Term,Remaining Months to Maturity,Loan Age,Filler,Filler,Interest Only Loan Indicator,Index
A1,150000.00,100000.10,Fixed,5.000,4.500,4.000,360,230,120,,,No,
A2,350000.00,300000.25,Fixed,4.125,4.125,3.500,360,300,50,,,No,
A3,200000.00,150000.00,ARM,4.000,6.000,5.500,360,300,60,,,No,SOFR
A4,200000.00,200000.00,Fixed,4.000,4.000,3.500,360,300,60,,,Yes,
A5,200000.00,0.00,Fixed,4.000,4.000,3.500,360,300,60,,,No,`;

test("Freddie Mac's loan-level layout gives its current figures, and the same in every form", async () => {
  const { loans, balance, wacPct, netCouponPct, wamMonths, ageMonths, collateral, skipped } = await tapeOf(LOAN_LEVEL);
  expect([loans, balance]).toEqual([2, 400_000.35]);
  for (const [found, expected] of [
    [wacPct, 4.21875],
    [netCouponPct, 3.625],
    [wamMonths, 282.5],
    [ageMonths, 67.5],
  ])
    expectWithin(found, expected, 1e-4);
  expect(skipped).toEqual([
    { row: 4, reason: expect.stringMatching(/^Adjustable/) },
    { row: 5, reason: expect.stringMatching(/^Interest-only/) },
    { row: 6, reason: expect.stringMatching(/^Paid off/) },
  ]);
  for (const [form, write] of Object.entries(FORMS)) {
    await expect(runOnBytes('tape', write(rowsOf(LOAN_LEVEL))), form).resolves.toMatchObject({
      loans,
      balance,
      wacPct,
      collateral,
    });
  }
});

test('the security-level layout gives pool factors, and is refused if it has only ARMs and paid-off pools', async () => {
  const head =
    'Security Identifier|Security Factor Date|Security Factor|Current Investor Security UPB|WA Net Interest Rate|WA Current Interest Rate|WA Current Remaining Months to Maturity|WA Loan Age|Index|WA Mortgage Margin';
  const others = '1A0001|082026|0.01|716120.82|5.678||104|256|042|2.250\nQA0002|082026|0.0|0.00|4.0|4.5|0|200||77.777';
  await expect(tapeOf(`${head}\n${others}`)).rejects.toThrow(
    /Adjustable-rate \(ARM\), with no usable current rate \(1 row\)\. Paid off/,
  );
  expect(
    (await tapeOf(`${head}\n${others}\nQB0003|082026|0.62|5000000.00|5.5|6.2|330|24||77.777`)).collateral,
  ).toMatchObject([{ balance: 5e6, wacPct: 6.2, factor: 0.62 }]);
});

test('origination data needs a servicing fee, and is taken as new loans', async () => {
  const text =
    'fico,orig_upb,orig_int_rt,amrtzn_type,id_loan,orig_loan_term,flag_int_only\n700,66000,2.875,FRM,F1,180,N';
  await expect(tapeOf(text)).rejects.toThrow(/--servicing-fee/);
  expect(await tapeOf(text, { servicingFee: 0.25 })).toMatchObject({
    netCouponPct: 2.625,
    wamMonths: 180,
    ageMonths: 0,
    warnings: [expect.stringMatching(/taken as new/)],
  });
});

test("a performance file is never summed: each loan's latest month stands", async () => {
  const text =
    'Pool|Loan Identifier|Monthly Reporting Period|Current Interest Rate|Current Actual UPB|Loan Age|Remaining Months to Legal Maturity\n|1|122019|5|900|10|350\n|1|012020|5|800|11|349\n|2|12020|4|500|21|339\n|2|112019|4|600|19|341';
  expect(await tapeOf(text, { servicingFee: 0.5 })).toMatchObject({
    loans: 2,
    balance: 1300,
    skipped: [{ row: 2 }, { row: 5 }],
  });
});

test('currency signs, thousands, percent signs, decimals, years and a row of totals are understood', async () => {
  const plain = { loans: 2, balance: 1_500_000, wacPct: 6.5, netCouponPct: 6.25, wamMonths: 300 };
  const forms = [
    'Current Balance ($),Note Rate,Servicing Fee (bp),Remaining Term,Age\n"$1,250,000",6.5%,25,300,60\n"$250,000",6.5%,25,300,60\nTotal,6.5%,25,300,60',
    'UPB;Rate;Net rate;Remaining term (years)\n1.250.000;6,500;6,250;25\n250.000;6,500;6,250;25',
    'balance,wac,coupon,wam\n1250000,0.065,0.0625,300\n250000,0.065,0.0625,300',
  ];
  for (const text of forms) expect(await tapeOf(text), text).toMatchObject(plain);
  await expect(tapeOf('UPB;Rate;Net rate;WAM\n250.000;6;5;300')).rejects.toThrow(/--decimal-mark/);
});

test('columns that are not recognised are asked for, and can be mapped', async () => {
  const text = 'Owed,Taux,Net rate,Mois\n1000,5,4.5,200\n2000,five,4.5,200\n3000,5,4.5,999';
  await expect(tapeOf(text)).rejects.toThrow(
    /--column balance=HEADING --column rate=HEADING --column remainingTerm=HEADING/,
  );
  const mapped = await tapeOf(text, { columns: { balance: 'Owed', rate: 'taux', remainingTerm: 'Mois' } });
  expect(mapped).toMatchObject({
    balance: 1000,
    skipped: [
      { row: 3, reason: 'The rate is not usable: five' },
      { row: 4, reason: 'The remaining term is not usable: 999' },
    ],
  });
});

test('a long tape, read in pieces, keeps its balance to the cent however it is grouped', async () => {
  const random = uniforms(2);
  const cents = range(60_000).map(() => Math.floor(1e8 * random()) + 1);
  const rows = cents.map(
    (amount, i) =>
      `L${i},"Bank é, N.A.\r\nSecond line",${(amount / 100).toFixed(2)},${(3 + 5 * random()).toFixed(3)},2.5,${1 + Math.floor(360 * random())},${Math.floor(99 * random())}`,
  );
  const bytes = Buffer.from(['Loan ID,Seller,Balance,Rate,Net rate,Remaining term,Age', ...rows].join('\r\n'));
  for (const lines of [1, 20, 500]) {
    const { loans, collateral } = await runOnBytes('tape', bytes, { lines });
    expect([loans, sum(collateral.map(({ balance }) => Math.round(100 * balance)))]).toEqual([60_000, sum(cents)]);
    expect(collateral.length).toBeLessThanOrEqual(lines);
    expect(collateral.length).toBeGreaterThan(lines / 4);
  }
});

const LOANS = 'Loan ID,Current Balance,Note Rate,Net Rate,Remaining Term,Age';

test.each([
  ['Amortization Type,Product', 'Fully Amortizing,30Y Fixed', 'Fully Amortizing,5/1 ARM', /^Adjustable/],
  ['Loan Type,Product Description', 'VA,Non-ARM', 'FHA,7/6 SOFR', /^Adjustable/],
  ['Fixed/Adjustable', 'Fixed', 'Adjustable', /^Adjustable/],
  ['Rate Type', 'F', 'V', /^Adjustable/],
  ['ARM Type', '', 'SOFR', /^Adjustable/],
  ['Kind', 'FRM', 'ARM', /^Adjustable/],
  ['Amortization Type,Origination Amortization Type', 'Fixed,ARM', 'ARM,ARM', /^Adjustable/],
  ['IO Y/N', 'N', 'Y', /^Interest-only/],
  ['Amortization', 'Not interest only', 'I/O', /^Interest-only/],
  ['Amortization Type', 'Fixed', 'Interest First', /^Interest-only/],
  ['Product', 'Fixed 30', 'Balloon', /^Balloon/],
  ['Interest Rate Step Indicator', 'No', 'Yes', /^Step-rate/],
])('a loan is not taken as fixed against the word of %s', async (headings, fixed, other, reason) => {
  expect(await tapeOf(`${LOANS},${headings}\n1,200,6,5,350,10,${fixed}\n2,100,6,5,350,10,${other}`)).toMatchObject({
    balance: 200,
    skipped: [{ row: 3, reason: expect.stringMatching(reason) }],
  });
});

test('a tape that is silent on the product says so', async () => {
  expect((await tapeOf(`${LOANS}\n1,200,6,5,350,10`)).warnings).toEqual([expect.stringMatching(/taken to be/)]);
});

test('a row of totals needs no label, and a loan is not one by its name or its size', async () => {
  const two = `${LOANS}\n1,200,6,5,350,10\n2,100,6,5,350,10`;
  for (const id of ['', '2 loans']) expect((await tapeOf(`${two}\n${id},300,6,5,350,10`)).balance).toBe(300);
  const numbered = await tapeOf(`${two}\n3,300,6,5,350,10`);
  expect([numbered.balance, numbered.warnings.at(-1)]).toEqual([600, expect.stringMatching(/sum of the others/)]);
  expect((await tapeOf(`Servicer,${LOANS}\nTotal Mortgage,1,200,6,5,350,10`)).loans).toBe(1);
});

test('the loans of one pool are not repeats of each other', async () => {
  expect((await tapeOf('Pool Number,UPB,Rate,Net Rate,WAM\nMA1,200,6,5,350\nMA1,100,6,5,350')).loans).toBe(2);
});

test.each([
  ['Servicing Fee', '0.0025', 6.25],
  ['Servicing Fee', '25', 6.25],
  ['Servicing Fee,Guarantee Fee', '0.25,0.45', 5.8],
])('the net rate allows for %s of %s, and balances may be in thousands', async (headings, fees, netCouponPct) => {
  const tape = await tapeOf(`Balance ($000),Rate,WAM,${headings}\n200.5,6.5%,350,${fees}`);
  expect(tape.balance).toBe(200_500);
  expectWithin(tape.netCouponPct, netCouponPct, 1e-12);
});

test('dates stand in for terms, once the date of the balances is known', async () => {
  const head = 'Loan ID,Current Balance,Rate,Net Rate';
  const seasoned = { wamMonths: 238, ageMonths: 122 };
  const text = `${head},Original Term,Maturity Date\n1,200,6,5,360,2045-07-01`;
  await expect(tapeOf(text)).rejects.toThrow(/--as-of YYYY-MM-DD/);
  expect(await tapeOf(text, { asOf: '2025-09-30' })).toMatchObject(seasoned);
  expect(
    await tapeOf(`${head},Origination Date,Maturity Date,As of date\n1,200,6,5,7/1/2015,7/1/2045,9/30/2025`),
  ).toMatchObject(seasoned);
});
