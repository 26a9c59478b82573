// The fixtures have the shapes of real downloads, and invented figures.

import { describe, expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { reportOf } from '../../app/jobs/jobs.ts';
import { reportCsv } from '../../app/report/csv.ts';
import { FORMS, rowsOf } from '../support/forms.ts';
import { pasted, run, runOnBytes } from '../support/helpers.ts';
import { workbook } from '../support/workbook.ts';

const POINTS = [
  ['3M', 4.125],
  ['2Y', 3.6],
  ['10Y', 4.25],
  ['30Y', 4.75],
].map(([tenor, ratePct]) => ({ tenor, ratePct }));
const LAYOUTS = {
  Treasury: [
    'Date,3 Mo,4 Mo,2 Yr,10 Yr,30 Yr\n03/14/2025,4.125,,3.60,4.25,4.75\n03/13/2025,4.1,4.1,3.5,4.2,4.7',
    'par',
    '2025-03-14',
  ],
  FRED: [
    'observation_date,DGS10,DFF,DGS2,DGS30,DGS3MO\n2025-03-13,4.2,4.33,3.5,.,4.1\n2025-03-14,4.25,4.33,3.6,4.75,4.125\n2025-03-17,.,4.33,.,.,.',
    'par',
    '2025-03-14',
  ],
  'H.15': [
    'Series Description,Market yield,Market yield,Market yield,Market yield\nMultiplier:,1,1,1,1\nUnique Identifier:,H15/H15/RIFLGFCM03_N.B,H15/H15/RIFLGFCY02_N.B,H15/H15/RIFLGFCY10_N.B,H15/H15/RIFLGFCY30_N.B\nTime Period,RIFLGFCM03_N.B,RIFLGFCY02_N.B,RIFLGFCY10_N.B,RIFLGFCY30_N.B\n2025-03-14,4.125,3.6,4.25,4.75\n2025-03-17,ND,ND,ND,ND',
    'par',
    '2025-03-14',
  ],
  'tenors down': ['Tenor,Zero rate\n3M,4.125\n2Y,3.6\n10Y,4.25\n30Y,4.75', 'zero', null],
  'tenors across': ['Tenor,3 months,2 years,10 years,30 years\nPar yield,4.125,3.6,4.25,4.75', 'par', null],
  'bid and ask': ['term,bid,ask\n3 MO,4.12,4.13\n2 YR,3.55,3.65\n10 YR,4.24,4.26\n30 YR,4.75,4.75', 'swap', null],
  'decimal years': ['# SOFR OIS\nyears,rate\n0.25,4.125\n2,3.6\n10,4.25\n30,4.75', 'swap', null],
  'a row for each date and tenor': [
    'date,tenor,par yield\n2025-03-13,2Y,3.5\n2025-03-13,10Y,4.2\n2025-03-14,3M,4.125\n2025-03-14,2Y,3.6\n2025-03-14,10Y,4.25\n2025-03-14,30Y,4.75',
    'par',
    '2025-03-14',
  ],
  'a row for each tenor and date': [
    'date,tenor,par yield\n2025-03-13,2Y,3.5\n2025-03-14,2Y,3.6\n2025-03-14,3M,4.125\n2025-03-13,10Y,4.2\n2025-03-14,10Y,4.25\n2025-03-14,30Y,4.75',
    'par',
    '2025-03-14',
  ],
  tickers: ['Date,US3M,US2Y,US10Y,US30Y\n2025-03-14,4.125,3.6,4.25,4.75', 'par', '2025-03-14'],
  'a date in the title, and rates beside prices and spreads': [
    'Curve date,2025-03-14\nTenor,Bid Price,Ask Price,Yield,Prev Yield,Mid swap spread\n3M,99,99.1,4.125,4,-2\n2Y,99,99.1,3.6,4,-2\n10Y,99,99.1,4.25,4,-2\n30Y,99,99.1,4.75,4,-2',
    'par',
    '2025-03-14',
  ],
  'basis points': [
    'Treasury yields for spot settlement\nTenor,Yield (bp)\n3M,412.5\n2Y,360\n10Y,425\n30Y,475',
    'par',
    null,
  ],
  'dates across': [
    'Tenor,2025-03-13,2025-03-14\n3M,4.1,4.125\n2Y,3.5,3.6\n10Y,4.2,4.25\n30Y,4.7,4.75',
    'par',
    '2025-03-14',
  ],
};
const curveOf = (text, request = {}) => run('curve', { file: pasted(text), ...request });

describe.each(Object.entries(LAYOUTS))('%s', (_, [text, type, date]) => {
  test('is read from a paste, and the same in every form', async () => {
    expect(await curveOf(text)).toMatchObject({ type, date, points: POINTS });
    for (const [form, write] of Object.entries(FORMS)) {
      await expect(runOnBytes('curve', write(rowsOf(text))), form).resolves.toMatchObject({
        type,
        date,
        points: POINTS,
      });
    }
  });
});

test("the Fed's fitted curve is read from its zero yields", async () => {
  const text =
    '"Note: a staff product, subject to revision."\n\nSeries,Compounding Convention,Mnemonic(s)\nPar yield,Coupon-Equivalent,SVENPYXX\n\nDate,BETA0,SVEN1F01,SVENF01,SVENPY01,SVENY01,SVENY02,SVENY03,TAU2\n2020-09-09,2.4,0.14,0.12,0.16,0.15,0.148,NA,-999.99';
  expect(await curveOf(text)).toMatchObject({
    type: 'zero',
    points: [
      { tenor: '1Y', ratePct: 0.15 },
      { tenor: '2Y', ratePct: 0.148 },
    ],
  });
});

test.each([
  '3/14/25',
  '14/03/2025',
  '14.03.2025',
  '2025/3/14',
  '20250314',
  '14-Mar-25',
  '14Mar2025',
  '"March 14, 2025"',
  'Fri 14 Mar 2025',
  '2025-03-14T00:00:00Z',
  '3/14/2025 12:00:00 AM',
  '45730',
])('the date %s is read', async (date) => {
  expect((await curveOf(`Date,2 Yr,10 Yr\n${date},3.6,4.25`)).date).toBe('2025-03-14');
});

test('two-digit years fall in the right century, a blank is missing, and 0.00 is a yield', async () => {
  const text = 'Date,1 Mo,3 Mo,10 Yr\n3/25/20,0.00,,0.88\n1/2/90,,7.83,7.94';
  expect(await curveOf(text)).toMatchObject({
    date: '2020-03-25',
    dateRange: ['1990-01-02', '2020-03-25'],
    points: [
      { tenor: '1M', ratePct: 0 },
      { tenor: '10Y', ratePct: 0.88 },
    ],
  });
});

test('percent signs, blanks between cells, and cells formatted as percentages are read', async () => {
  expect((await curveOf('3 Mo  4.125 %\n2 Yr  3.6%\n10Y 4.25%\n30Y 4.75%')).points).toEqual(POINTS);
  const bytes = workbook({ Cover: [], Rates: POINTS.map(({ tenor, ratePct }) => [tenor, { percent: ratePct }]) });
  expect(await runOnBytes('curve', bytes)).toMatchObject({
    points: POINTS,
    warnings: [expect.stringMatching(/"Rates" was read/), expect.stringMatching(/does not say what kind/)],
  });
});

test('a row of units under the headings, and full-width digits, are read', async () => {
  expect((await curveOf('term,bid,ask\n-,%,%\n2Y,３.５５,3.65\n10Y,4.2,4.3')).points).toEqual(POINTS.slice(1, 3));
});

test('what is truly ambiguous is asked, and the flag settles it', async () => {
  const dates = 'Date,2Y,10Y\n03/04/2025,3.6,4.25\n05/02/2025,3.5,4.2';
  await expect(curveOf(dates)).rejects.toThrow(/--date-order mdy or --date-order dmy/);
  expect([
    (await curveOf(dates, { dateOrder: 'mdy' })).date,
    (await curveOf(dates, { dateOrder: 'dmy' })).date,
  ]).toEqual(['2025-05-02', '2025-04-03']);
  await expect(curveOf('2Y,0.036\n10Y,0.0425')).rejects.toThrow(/--rate-units percent or --rate-units decimal/);
  expect((await curveOf('2Y,0.036\n10Y,0.0425', { rateUnits: 'decimal' })).points).toEqual(POINTS.slice(1, 3));
});

test("the Treasury's file of early January is read by its business days, and says so", async () => {
  const { date, warnings } = await curveOf(
    'Date,"2 Yr","10 Yr"\n01/06/2025,3.6,4.25\n01/03/2025,3.5,4.2\n01/02/2025,3.5,4.2',
  );
  expect([date, warnings]).toEqual(['2025-01-06', [expect.stringMatching(/month first/)]]);
});

test.each([
  ['Date,"4 WEEKS BANK DISCOUNT","4 WEEKS COUPON EQUIVALENT"\n04/23/2024,5.29,5.38', {}, /bill rates/],
  ['DATE,DGS10\n2008-01-02,3.91\n2008-01-03,3.9', {}, /One tenor is not a curve. Download/],
  [LAYOUTS.FRED[0], { date: '2025-03-17' }, /nearest date is 2025-03-14/],
  ['Date,2 Yr,10 Yr\n03/17/2025,3,4\n03/14/2025,3,4', { date: '2025-03-15' }, /2025-03-14 and 2025-03-17/],
  ['Date,2 Yr,10 Yr\n03/14/2025,3.6,4.2x', {}, /Row 2: the 10Y rate, "4.2x"/],
  ['Date,2 Yr,10 Yr\n03/14/2025,3.6,4.2\n02/30/2025,3,4', {}, /Row 3: "02\/30\/2025" is not a date/],
  ['Date,2 Yr,10 Yr\n03/14/2025,3,6,4,2', {}, /Row 2 has more figures/],
  ['2Y,3.6\n24M,3.7\n10Y,4', {}, /Row 2: 24M is given twice/],
  ['Tenor,Rate\n2Y,3.6\nten,4.2', {}, /Row 3: "ten" is not a tenor/],
  ['Tenor,Rate\nlM,4.1\n2Y,3.6\n10Y,4.2', {}, /Row 2: "lM" is not a tenor/],
  ['bid,ask\n4.3,4.31\n3.5,3.51', {}, /No curve was found/],
  ['Date,a,b\n2025-03-13,4.1,4.2\n2025-03-14,4.2,4.3', {}, /No curve was found/],
  ['Tenor,Price\n2Y,93\n10Y,65', {}, /Prices and spreads are not read/],
  ['2Y,3.6%\n5Y,0.0376\n10Y,4.2%', {}, /0.0376 could be in percent or decimals/],
  ['Tenor,A,B\n2Y,3,4\n10Y,4,5', {}, /not clear which column/],
  ['Par yields (not zero-coupon)\n2Y,3\n10Y,4', {}, /--curve-type par or --curve-type zero/],
  ['2Y,"3.6\n10Y,4', {}, /quotation mark/],
  ['', {}, /No curve was found/],
])('a faulty curve is refused with its cause: %#', async (text, request, message) => {
  await expect(curveOf(text, request)).rejects.toThrow(message);
});

test('the curve type picks among columns, and a type that is not stated is a warning', async () => {
  const both = 'Tenor,Par Yield,Zero Rate,Disc Factor\n2Y,3.5,3.6,0.93\n10Y,4.2,4.25,0.65';
  await expect(curveOf(both)).rejects.toThrow(/--curve-type par or --curve-type zero/);
  expect((await curveOf(both, { curveType: 'zero' })).points).toEqual(POINTS.slice(1, 3));
  expect(await curveOf('Tenor,Bid Yield,Ask Yield\n2Y,3.61,3.59\n10Y,4.3,4.2')).toMatchObject({
    type: 'par',
    warnings: [expect.stringMatching(/does not say/)],
  });
});

test('semiannual zero rates keep their discount factors', async () => {
  const { zeros, warnings } = await curveOf('Tenor,Zero rate (semi-annual)\n2Y,3.6\n10Y,4.2');
  expect(Math.exp(-zeros[9].ratePct / 10)).toBeCloseTo(1.021 ** -20, 12);
  expect(warnings).toEqual([expect.stringMatching(/converted from semiannual/)]);
});

test("the curve's own CSV report reads back", async () => {
  const request = { file: pasted(LAYOUTS.Treasury[0]) };
  expect((await curveOf(reportCsv(reportOf('curve', request, await run('curve', request))))).points).toEqual(POINTS);
});

test('other kinds of file are refused by name', async () => {
  await expect(runOnBytes('curve', Buffer.from('<!DOCTYPE html><html>'))).rejects.toThrow(/web page/);
  await expect(runOnBytes('curve', Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 0, 0]))).rejects.toThrow(/old \.xls/);
  await expect(runOnBytes('curve', workbook({ A: [['x']] }).slice(0, 300))).rejects.toThrow(/not a readable xlsx/);
});

test('a curve that is far from settlement, or ends early, is a warning', async () => {
  const deal = { ...EXAMPLES['pass-through'], curve: { type: 'par', date: '2025-03-14', points: POINTS.slice(0, 3) } };
  expect((await run('market', { deal })).warnings).toEqual([
    expect.stringMatching(/196 days before settlement/),
    expect.stringMatching(/ends at 10 years/),
  ]);
});
