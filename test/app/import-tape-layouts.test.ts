// Tapes with no headings, with the agencies' short names, and with dates in place of terms.

import { expect, test } from 'vitest';
import { range } from '../../engine/numerics/arrays.ts';
import { pasted, run } from '../support/helpers.ts';

const tapeOf = (text, request = {}) => run('tape', { file: pasted(text), servicingFee: 0.25, ...request });
/** A row of so many cells, with some of them filled. Columns count from 1. */
const row = (width, cells) =>
  range(width)
    .map((column) => cells[column + 1] ?? '')
    .join('|');
const fannie = (cells) => row(108, { 2: '100000000001', 9: 6, 10: 300000, 13: 360, 35: 'FRM', 37: 'N', ...cells });

test.each([
  [
    /Freddie Mac's origination/,
    32,
    (n) => ({ 1: 760, 2: 202405, 11: 1000 * n, 13: 6, 16: 'FRM', 20: `F24Q1000000${n}`, 22: 300 }),
  ],
  [/Freddie Mac's monthly/, 32, (n) => ({ 1: `F24Q1000000${n}`, 2: 202405, 3: 1000 * n, 5: 60, 6: 300, 11: 6 })],
  [
    /Fannie Mae's loan/,
    110,
    (n) => ({ 2: `10000000000${n}`, 3: '052024', 9: 6, 12: 1000 * n, 16: 60, 17: 300, 35: 'FRM' }),
  ],
  [/older acquisition/, 25, (n) => ({ 1: `10000000000${n}`, 2: 'R', 4: 6, 5: 1000 * n, 6: 300, 22: 'FRM' })],
  [
    /older performance/,
    31,
    (n) => ({ 1: `10000000000${n}`, 2: `0${n}/01/2012`, 4: 6, 5: 1000 * n, 6: 60, 7: 300, 9: '02/2037', 12: 'N' }),
  ],
])('%s file is read as it is downloaded', async (name, width, cells) => {
  const text = [1, 2].map((n) => row(width, cells(n))).join('\n');
  for (const above of ['', 'Loans\n', `${range(width).join('|')}\n`]) {
    const tape = await tapeOf(above + text);
    expect(tape).toMatchObject({ loans: 2, balance: 3000, wacPct: 6, wamMonths: 300, skipped: [] });
    expect(tape.warnings[0]).toMatch(name);
  }
});

test('any other tape with no headings is mapped by number, and keeps its first row', async () => {
  const text = 'A,1000,6,300,Fixed\nB,2000,6,300,Fixed';
  await expect(tapeOf(text)).rejects.toThrow(/no headings.*--column balance=NUMBER/);
  expect((await tapeOf(text, { columns: { balance: '2', rate: 'Column 3', remainingTerm: '4' } })).balance).toBe(3000);
  await expect(tapeOf(text, { columns: { balance: '1000' } })).rejects.toThrow(/no heading "1000"/);
});

test('a new loan whose balance is masked counts at its original balance, unless it has a zero balance code', async () => {
  const masked = fannie({ 3: '052024', 12: '0.00', 16: 2, 17: 358 });
  const others = [
    fannie({ 2: '100000000002', 3: '052024', 12: '0.00', 16: 2, 17: 358, 44: '01' }),
    fannie({ 2: '100000000003', 3: '052024', 12: '0.00', 16: 40, 17: 320 }),
  ];
  const tape = await tapeOf([masked, ...others].join('\n'));
  expect([tape.balance, tape.skipped.map(({ reason }) => reason.slice(0, 8))]).toEqual([
    300_000,
    ['Paid off', 'Paid off'],
  ]);
  expect(tape.warnings.join()).toMatch(/masked.*1 loan\)/);
  expect((await tapeOf(`${masked}\n${fannie({ 3: '102024', 12: 297000, 16: 7, 17: 353 })}`)).balance).toBe(297_000);
});

test.each([
  'LOAN_ID|ACT_PERIOD|CURR_RATE|CURRENT_UPB|LOAN_AGE|REM_MONTHS',
  'LOAN_ID|Monthly.Rpt.Prd|LAST_RT|LAST_UPB|Loan.Age|Months.To.Legal.Mat',
  'id_loan|svcg_cycle|current_int_rt|current_upb|loan_age|mths_remng',
  'LOANNUM|PERIOD|CURRENTINTRT|CURBAL|AGE|MTHSREMNG',
  'LoanNum|AsOfDate|CurIntRate|CurrPrinBal|Seasoning (mos)|RemTermMonths',
])('%s are known headings', async (headings) => {
  expect(await tapeOf(`${headings}\n1|012020|6|3000|1|359\n1|122024|6|2500|60|300`)).toMatchObject({
    balance: 2500,
    ageMonths: 60,
    wamMonths: 300,
  });
});

test('a first payment date gives the age', async () => {
  for (const first of ['2020-05-01', '052020', 'May-20'])
    expect(
      await tapeOf(`UPB,Rate,Original Term,First Payment Date\n1000,6,360,${first}`, { asOf: '2025-09-01' }),
    ).toMatchObject({ ageMonths: 65, wamMonths: 295 });
});

test('one date anywhere in the file settles the order of all, and none is read the other way', async () => {
  const loans = range(400).map((i) => `${i},1000,6,2/1/2054,1/1/2024`);
  const withLast = (last) =>
    tapeOf(['Loan,UPB,Rate,Maturity date,Appraised', ...loans, last].join('\n'), { asOf: '2025-01-01' });
  expect((await withLast('X,1000,6,2/1/2054,1/25/2024')).wamMonths).toBe(349);
  expect((await withLast('X,1000,6,2/1/2054,25/1/2024')).wamMonths).toBe(348);
  await expect(withLast('')).rejects.toThrow(/--date-order/);
  const mixed = await tapeOf('UPB,Rate,Maturity date\n1,6,1/25/2054\n2,6,25/1/2054\n4,6,1/26/2054', {
    asOf: '2025-01-01',
  });
  expect([mixed.balance, mixed.skipped]).toEqual([5, [{ row: 3, reason: expect.stringMatching(/25\/1\/2054/) }]]);
});

test("a loan's months are put in order by the file's own date order", async () => {
  const text = 'Loan,Period,UPB,Rate,WAM\n1,01/12/2023,2000,6,301\n1,01/02/2024,1000,6,299\n1,01/01/2024,1500,6,300';
  expect((await tapeOf(text)).balance).toBe(1000);
});

test('units in a row under the headings are honoured', async () => {
  expect(await tapeOf('Balance,Rate,Remaining term\n($000),%,years\n250,6,25')).toMatchObject({
    balance: 250_000,
    wamMonths: 300,
    skipped: [],
  });
});
