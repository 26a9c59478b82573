import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { importMortgageRates } from '../../app/import/histories/mortgage-rates.ts';
import { here, runOnBytes } from '../support/helpers.ts';
import { workbook } from '../support/workbook.ts';

const CURVE = [
  ['Tenor', 'Par yield'],
  ['2Y', 3.6],
  ['10Y', 4.25],
];
const POINTS = [
  { tenor: '2Y', ratePct: 3.6 },
  { tenor: '10Y', ratePct: 4.25 },
];
const HEADINGS = ['Balance', 'Rate', 'Net rate', 'Remaining term'];
const NOTES = [['Read me'], ['DGS10', 'The ten-year yield']];

/** Style 1 has the given number format. */
function formatted(code) {
  const format = `<numFmt numFmtId="164" formatCode="${code.replaceAll('"', '&quot;')}"/>`;
  return {
    'xl/styles.xml': `<styleSheet><numFmts>${format}</numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
  };
}
const styled = (value) => ({ xml: `<c s="1"><v>${value}</v></c>` });

test('each importer finds its own sheet, and all the sheets are named when none has the table', async () => {
  const sheets = {
    Notes: NOTES,
    Vols: [
      ['Expiry', '1Y', '5Y'],
      ['1Y', 95, 96],
      ['5Y', 90, 91],
    ],
    Loans: [HEADINGS, [1000, 6, 5.5, 300]],
    Rates: CURVE,
    Factors: [
      ['Pool', 'Month', 'Factor', 'WAC', 'WAM', 'Age'],
      ['P', '1989-06', 0.85150625, 9.5, 344, 16],
      ['P', '1989-07', 0.84732282, 9.5, 343, 17],
    ],
  };
  const bytes = workbook(sheets);
  expect(await runOnBytes('curve', bytes)).toMatchObject({
    points: POINTS,
    warnings: [expect.stringMatching(/"Rates" was read/)],
  });
  expect((await runOnBytes('tape', bytes)).balance).toBe(1000);
  expect((await runOnBytes('speeds', bytes)).rows[0].cprPct).toBeCloseTo(5.1, 3);
  await expect(runOnBytes('curve', workbook({ Notes: NOTES, Loans: sheets.Loans }))).rejects.toThrow(
    /None of the sheets has the table: Notes, Loans\..*seems to be a loan tape/s,
  );
});

test("FRED's workbook of mortgage rates is read past its notes", async () => {
  const bytes = workbook({
    README: [
      ['File Created: 2025-09-29 9:00 am CDT'],
      ['MORTGAGE30US', '30-Year Fixed Rate Mortgage Average', 'Data Updated: 2025-09-25'],
    ],
    Weekly: [
      ['observation_date', 'MORTGAGE30US'],
      [{ date: '2025-09-25' }, 6.3],
    ],
  });
  const files = { ...here.files, read: async (_, start, length) => bytes.subarray(start, start + length) };
  const { quotes } = await importMortgageRates(
    { file: { name: 'rates.xlsx', id: '', size: bytes.length } },
    { ...here, files },
  );
  expect(quotes).toEqual([{ row: 2, date: '2025-09-25', ratePct: 6.3 }]);
});

test('a sheet that has the table, with a fault, is not passed over for another', async () => {
  await expect(runOnBytes('curve', workbook({ Today: [...CURVE, ['30Y', 'x']], Old: CURVE }))).rejects.toThrow(
    /Sheet "Today": Row 4/,
  );
});

test.each([
  ['#,##0_%_);\\(#,##0\\)_%', 400_000],
  ['_($* #,##0_d', 400_000],
  ['#,##0,"K"', 400_000],
  ['[$$-409]#,##0.0,,"mm"', 400_000],
  ['0.0"mm"', 0.4],
  ['$0\\k', 400],
])('a balance formatted as %s is 400,000', async (code, value) => {
  const bytes = workbook({ A: [HEADINGS, [styled(value), 6, 5.5, 300]] }, formatted(code));
  expect((await runOnBytes('tape', bytes)).balance).toBe(400_000);
});

test.each([
  ['0.00"%"', 0.1],
  ['0.00\\%', 0.1],
  ['0.00%_)', 0.001],
  ['0" bps"', 10],
])('a rate formatted as %s is 0.1%', async (code, value) => {
  const bytes = workbook(
    {
      A: [
        ['2Y', styled(value)],
        ['10Y', styled(value)],
      ],
    },
    formatted(code),
  );
  expect((await runOnBytes('curve', bytes)).points[0].ratePct).toBe(0.1);
});

test('a tenor takes its unit from its format', async () => {
  const bytes = workbook({ A: [CURVE[0], [styled(3), 4], [styled(6), 4.1]] }, formatted('0" Mo"'));
  expect((await runOnBytes('curve', bytes)).points.map(({ tenor }) => tenor)).toEqual(['3M', '6M']);
});

test('a formula is read by its result, and refused if it has none', async () => {
  const withCell = (xml, calculation = '') =>
    workbook(
      { A: [...CURVE, ['30Y', { xml }]] },
      { 'xl/workbook.xml': `<workbook><sheets><sheet name="A" r:id="r0"/></sheets>${calculation}</workbook>` },
    );
  const pending = '<calcPr fullCalcOnLoad="1"/>';
  for (const bytes of [
    withCell('<c><f>B3</f></c>'),
    withCell('<c><f>B3</f><v/></c>'),
    withCell('<c><f>B3</f><v>0</v></c>', pending),
  ])
    await expect(runOnBytes('curve', bytes)).rejects.toThrow(/Cell B4 has a formula that was never calculated/);
  expect((await runOnBytes('curve', withCell('<c><f>B3</f><v>4.25</v></c>', pending))).points[2].ratePct).toBe(4.25);
  expect((await runOnBytes('curve', withCell('<c><f>B3-B3</f><v>0</v></c>'))).points[2].ratePct).toBe(0);
  expect((await runOnBytes('curve', withCell('<c t="str"><f>""</f><v></v></c>'))).points).toEqual(POINTS);
});

test('escaped line ends are decoded, and phonetic runs dropped', async () => {
  const rate = { xml: '<c t="inlineStr"><is><t>Rate</t><rPh sb="0" eb="1"><t>reeto</t></rPh></is></c>' };
  const bytes = workbook({
    A: [
      ['Current_x000D_\nBalance', rate, ...HEADINGS.slice(2)],
      [1000, 6, 5.5, 300],
    ],
  });
  expect(await runOnBytes('tape', bytes)).toMatchObject({ balance: 1000, columns: { rate: 'Rate' } });
});

test('a sheet that is longer than the archive declares is refused, and so is a zip of several files', async () => {
  const bytes = Buffer.from(workbook({ A: [...CURVE, ['30Y', 4.75]] }));
  const size = bytes.lastIndexOf('xl/worksheets/sheet0.xml') - 22;
  bytes.writeUInt32LE(bytes.readUInt32LE(size) - 100, size);
  await expect(runOnBytes('curve', bytes)).rejects.toThrow(/not a readable xlsx/);
  const several = zipSync({ 'loans.txt': strToU8('1|2'), 'notes.txt': strToU8('3') });
  await expect(runOnBytes('tape', several)).rejects.toThrow(/zip archive.*loans\.txt, notes\.txt/);
});
