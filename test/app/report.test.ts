import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { JOBS, reportOf } from '../../app/jobs/jobs.ts';
import { reportPdf } from '../../app/report/pdf.ts';
import { PREPAYMENT_MODELS } from '../../engine/mortgage/collateral/prepayment/models.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { command, commandJson, example, run, written } from '../support/helpers.ts';
import { pdfOf } from '../support/pdf.ts';
import { prospectusOf } from '../support/prospectus/document.ts';
import { randomRemic } from '../support/prospectus/remic.ts';
import { need, scratch } from '../support/tools.ts';

const pdfText = (path) => execFileSync('pdftotext', ['-layout', path, '-'], { encoding: 'utf8' });

function withNames(name, classes) {
  const deal = EXAMPLES['four-class'];
  return {
    ...deal,
    name,
    tranches: deal.tranches.map((tranche, i) => ({ ...tranche, name: classes[i] })),
    principal: { sequential: classes },
  };
}

test('the CSV keeps full precision, and names stay text', async (context) => {
  const folder = scratch(context);
  const deal = written(folder, 'deal.json', withNames('@deal', ['=1+1', 'Серия, "Б"', '-2+3\n=cmd', '<b>é</b>']));
  const { instruments } = await commandJson(['value', deal, '--paths', 512, '--csv', join(folder, 'out.csv')]);
  const text = readFileSync(join(folder, 'out.csv'), 'utf8');
  const [headings, ...rows] = Papa.parse(text).data;
  expect(text.startsWith('\uFEFFClass,') && text.includes('\r\n')).toBe(true);
  expect(rows.slice(0, 4).map(([name]) => name)).toEqual(["'=1+1", 'Серия, "Б"', "'-2+3\n=cmd", '<b>é</b>']);
  expect(rows.slice(0, 7).map((row) => Number(row[headings.indexOf('Price')]))).toEqual(
    instruments.map(({ price }) => price),
  );
  expect(rows).toContainEqual(['Valuation', "'@deal"]);
});

test('the PDF holds the terms, the results and the record, and warns of a character that it cannot print', async (context) => {
  need(context, 'pdftotext');
  const folder = scratch(context);
  const deal = written(folder, 'deal.json', withNames('Société Générale 漢', ['Серия', 'Åse', '<svg>&', 'D']));
  const { instruments, warnings } = await commandJson([
    'risk',
    deal,
    '--paths',
    512,
    '--seed',
    42,
    '--pdf',
    join(folder, 'out.pdf'),
    '--paper',
    'a4',
  ]);
  const text = pdfText(join(folder, 'out.pdf'));
  for (const words of [
    'Société Générale ?',
    'Серия, then Åse, then "<svg>&", then D',
    instruments[0].modelPrice.toFixed(4),
    PREPAYMENT_MODELS['richard-roll'].note.slice(0, 30),
    'Hull-White',
    'Parallel shift (bp)',
    'sobol:weighted-partial-pca',
  ]) {
    expect(text).toContain(words);
  }
  expect(text).toMatch(/Seed\s+42[\s\S]*Tranchet \d[\s\S]*[\da-f]{64}[\s\S]*Page (\d+) of \1\b/);
  expect(warnings.join()).toMatch(/font lacks.*漢/);
  expect(readFileSync(join(folder, 'out.pdf'), 'latin1')).toMatch(/MediaBox \[0 0 595\.28 841\.89\]/);
  expect(readFileSync(join(folder, 'out.pdf'), 'latin1')).not.toMatch(/\/Subtype \/Image/);
});

test("no glyph in a PDF's table or chart stands for several letters", async () => {
  const table = { kind: 'table', title: 'Classes', columns: [{ label: 'Class' }], rows: [['Office']] };
  const axis = { label: 'Cash flow' };
  const chart = {
    kind: 'chart',
    title: 'Profile',
    style: 'line',
    x: axis,
    y: axis,
    series: [{ name: 'A', x: [0, 1], y: [0, 1] }],
  };
  const record = { kind: 'facts', title: 'Run', facts: [['Seed', '1']] };
  const { bytes } = await reportPdf(
    { title: 'T', subject: 'S', warnings: [], results: [table, chart], inputs: [], record },
    'a4',
  );
  const streams = Buffer.from(bytes)
    .toString('latin1')
    .matchAll(/^stream\n(.*?)\nendstream/gms);
  const unpacked = [...streams].map(([, packed]) => inflateSync(Buffer.from(packed, 'latin1'))).join();
  // The fonts' maps from glyphs to letters, in which 0066 is f.
  expect(new Set(unpacked.match(/<0066[\da-f ]*>/g))).toEqual(new Set(['<0066>']));
});

test('a long table repeats its header on each page', async (context) => {
  need(context, 'pdftotext');
  const pdf = join(scratch(context), 'out.pdf');
  await commandJson(['cashflows', example('pass-through'), '--psa', 100, '--pdf', pdf]);
  const pages = pdfText(pdf)
    .split('\f')
    .filter((page) => /\d{4}-\d\d-25/.test(page));
  expect(pages.length).toBeGreaterThan(4);
  expect(pages.filter((page) => !/Month\s+Date\s.*Interest/.test(page))).toEqual([]);
});

test('the hash follows the inputs, and not their order', async () => {
  const hash = async (deal) => reportOf('yield', { deal }, await run('yield', { deal })).record.facts.at(-1)[1];
  const deal = EXAMPLES['four-class'];
  expect(await hash(Object.fromEntries(Object.entries(deal).reverse()))).toBe(await hash(deal));
  expect(await hash({ ...deal, paymentDelayDays: 1 })).not.toBe(await hash(deal));
});

test('a name cannot steer the terminal', async (context) => {
  const deal = written(scratch(context), 'deal.json', withNames('\u001b[2Jwiped', ['A', 'B', 'C', 'D']));
  expect((await command(['yield', deal])).stdout).not.toContain('\u001b');
});

test("a command's help ends with its examples", async () => {
  expect((await command(['bond', '--help'])).stdout).toContain(`tranchet ${JOBS.bond.examples[0]}`);
});

const DEAL = example('pac-floater');
const RATES = ['--mortgage-rates', 'rates.csv'];
const MONTHS = range(36).map((i) => `${2022 + Math.floor(i / 12)}-${String(1 + (i % 12)).padStart(2, '0')}-01`);
const FILES = {
  'curve.csv': 'Tenor,Par\n1Y,4\n10Y,4.5',
  'list.txt': '5mm FNCL 5.5 100-20\n2mm T 4.25 11/15/34 4.58%',
  'stack.txt': 'FNCL 5 99-04 99-02\nFNCL 5.5 100-29',
  'tape.csv': 'Balance,Rate,Net rate,WAM\n1000,5,4.5,300\n0,5,4.5,300',
  'rates.csv': ['DATE,MORTGAGE30US', ...MONTHS.map((month, i) => `${month},${4 + i / 12}`)].join('\n'),
  'factors.csv': [
    'Month,WAC,WAM,Age,Factor',
    ...MONTHS.slice(3).map((month, i) => `${month},5,${359 - i},${i + 1},${0.99 ** i}`),
  ].join('\n'),
  'lower.market.json': { date: '2025-10-15', curve: { type: 'flat', ratePct: 3.5 } },
  'supplement.pdf': pdfOf(await prospectusOf(randomRemic(1, 'fannie'), 'fannie')),
  'table.txt': EXAMPLES['fannie-2025-21'].printedTables,
};
const ARGUMENTS = {
  bond: ['--coupon', 6, '--market', DEAL, '--spread', 120, '--paths', 64],
  tbas: ['stack.txt', '--market', DEAL, '--paths', 64],
  'tba-prices': ['stack.txt'],
  'dollar-roll': ['--coupon', 6, '--price', '100-16', '--drop', '2+', '--market', DEAL],
  upgrade: [DEAL, '--model-version', 1, '--paths', 64],
  horizon: [DEAL, '--months', 6, '--shifts', '-50,50', '--paths', 64],
  change: [DEAL, '--from', DEAL, '--to', 'lower.market.json', '--paths', 64],
  credit: [example('senior-subordinate'), '--cpr', 10, '--cdr', 1],
  prospectus: ['supplement.pdf'],
  tie: [example('fannie-2025-21'), '--table', 'table.txt'],
  roll: [DEAL, '--to', '2027-01-15', '--psa', 200],
  speeds: ['factors.csv'],
  backtest: ['factors.csv', ...RATES],
  fit: ['factors.csv', ...RATES, '--until', '2024-06'],
  implied: [DEAL, '--price', 'PA=101', '--price', 'PB=104', '--price', 'PI=11', '--paths', 64],
  'mortgage-rates': ['rates.csv'],
  value: [DEAL, '--paths', 64],
  risk: [DEAL, '--paths', 64, '--price', 'PA=0'],
  cashflows: [example('pass-through')],
  yield: [DEAL, '--cpr', '5,20'],
  book: [example('book.csv'), '--paths', 64],
  ...Object.fromEntries(
    ['shock', 'hedge', 'returns', 'portfolio'].map((job) => [job, ['list.txt', '--market', DEAL, '--paths', 64]]),
  ),
  cash: ['list.txt', '--market', DEAL],
  holdings: ['list.txt'],
  library: ['--library', '.'],
  models: [example('four-class'), '--paths', 64, '--price', 'A=100'],
  scenarios: [DEAL, '--paths', 4],
  market: [DEAL],
  curve: ['curve.csv'],
  tape: ['tape.csv'],
  calibrate: [DEAL, '--vols', example('swaption-vols.csv'), '--model', 'two-factor'],
  futures: [example('long-bond-1999.futures.json'), '--paths', 64],
  compare: ['asian-option', '--paths', 512],
  explain: [],
  dimension: ['asian-option', '--paths', 64],
  points: ['--sequence', 'faure'],
};

test.for(Object.keys(JOBS))('%s prints a table and writes a PDF and a CSV', async (job, context) => {
  need(context, 'pdftotext');
  const cwd = scratch(context);
  for (const [name, contents] of Object.entries(FILES)) written(cwd, name, contents);
  const { status, stdout, stderr } = await command([job, ...ARGUMENTS[job], '--pdf', 'out.pdf', '--csv', 'out.csv'], {
    cwd,
  });
  expect(status, stderr).toBe(0);
  expect(stderr).not.toMatch(/font lacks|^\s+at /m);
  for (const text of [stdout, pdfText(join(cwd, 'out.pdf')), readFileSync(join(cwd, 'out.csv'), 'utf8')]) {
    expect(text).toContain(JOBS[job].title);
    expect(text).not.toMatch(/NaN|undefined|Infinity/);
  }
});
