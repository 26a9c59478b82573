import { expect, test } from 'vitest';
import { checkDigit, readCusip } from '../../app/book/cusip.ts';
import { readQuote } from '../../app/book/quote.ts';
import { tbaSettlement } from '../../app/book/tba.ts';
import { openBook } from '../../app/jobs/book/open-book.ts';
import { FORMS, rowsOf } from '../support/forms.ts';
import { here, pasted, run, runOnBytes } from '../support/helpers.ts';

const AS_OF = '2024-12-31';
const MARKET = {
  date: AS_OF,
  curve: { type: 'zero', points: ['1Y', '30Y'].map((tenor) => ({ tenor, ratePct: 4 })) },
};
const cusip = (stem) => stem + checkDigit(stem);
const csv = (rows) => rows.map((cells) => cells.map((cell) => `"${cell}"`).join()).join('\n');

const open = (text) => openBook({ file: pasted(text), market: MARKET }, here);
const brief = ({ security, terms, quote, ...rest }) => ({
  ...rest,
  ...terms,
  ...quote,
  by: quote?.kind,
  kind: security?.kind,
});
const held = async (text) => (await open(text)).holdings.map(brief);
const described = async (words) => (await held(`Security,Face\n"${words}",1mm`))[0];

test.for([
  ['FNCL 5.5 Jan', 'umbs', 5.5, 360, '2025-01-14'],
  ['FNCL 5 1/2 Feb', 'umbs', 5.5, 360, '2025-02-14'],
  ['FNCL 5.5 2/25', 'umbs', 5.5, 360, '2025-02-14'],
  ['UMBS 30 5.5 Mar 2025', 'umbs', 5.5, 360, '2025-03-14'],
  ['FNCI 4.5', 'umbs', 4.5, 180, '2025-01-17'],
  ['G2SF 6 02/25', 'ginnie-2', 6, 360, '2025-02-21'],
  ['GN II 6s Mar', 'ginnie-2', 6, 360, '2025-03-21'],
  [cusip('01F05262'), 'umbs', 5.5, 360, '2025-02-14'],
])('%s is a TBA', async ([words, program, couponPct, termMonths, settlement]) => {
  expect(await described(words)).toMatchObject({ kind: 'tba', program, couponPct, termMonths, settlement });
});

test('a TBA settles on a business day, and in the next month once this one has passed', () => {
  expect(tbaSettlement('2025-06-02', 'umbs', 30)).toBe('2025-06-13');
  expect(tbaSettlement('2025-06-16', 'umbs', 30)).toBe('2025-07-14');
});

// July 2052 is 331 months from the book's date.
test.for([
  ['UMBS MORTPASS 4.5% 07/52', 'umbs'],
  ['FNMA PL#MA4656 4.500% DUE 07/01/52', 'umbs'],
  ['FNMA POOL #MA4656 4.5% 07-01-2052 BEO', 'umbs'],
  ['FNMA DTD 06/01/2022 4.5% 07/01/2052 POOL MA4656', 'umbs'],
  ['FED HM LN PC POOL SD8231 FR 07/52 FIXED 4.5', 'umbs'],
  ['FEDERAL NATL MTG ASSN 4.5 7/1/2052', 'umbs'],
  ['FNCL 4.5 7/52', 'umbs'],
  ['FNMA 4.5 Jul 2052', 'umbs'],
  ['FHLMC POOL Q12345 4.5% 07/01/52', 'gold'],
  ['GNMA II #MA8151 4.5% 7/20/52', 'ginnie-2'],
  ['GNMA POOL 4.5% 7/15/52', 'ginnie-1'],
])('%s is a pool', async ([words, program]) => {
  expect(await described(words)).toMatchObject({
    kind: 'pool',
    program,
    couponPct: 4.5,
    wamMonths: 331,
    ageMonths: 29,
  });
});

test.for([
  'T 4.25 11/15/34',
  'T 4 1/4 11/15/34',
  'T 4¼ 11/15/2034',
  'T 4-1/4 11/15/34',
  'UST 4.25% 15-Nov-2034',
  'US TREASURY 10 YR NOTE 4.25 11-15-2034',
  'UNITED STATES TREAS NTS DTD 11/15/2024 4.25% 11/15/2034',
])('%s is a Treasury', async (words) => {
  expect(await described(words)).toMatchObject({ kind: 'bond', couponPct: 4.25, maturity: '2034-11-15' });
});

test('swaps and futures are known by their words, and a payer is short', async () => {
  expect(await described('Swap 10Y 4.07')).toMatchObject({ kind: 'swap', couponPct: 4.07, face: 1e6, assumed: [] });
  expect(await described('Pay 5Y swap')).toMatchObject({ kind: 'swap', face: -1e6, assumed: ['couponPct'] });
  expect(await described('US 10YR NOTE (CBT) MAR25')).toMatchObject({ kind: 'future', contracts: 10 });
});

test.for([
  ['FANNIE MAE 2005-79 PA 5.5 09/25/35', /REMIC/],
  ['GNMA 21-105 PA 2% 6/20/51', /REMIC/],
  ['FREDDIE MAC 4012 JK 3.5% 12/15/40', /REMIC/],
  ['FHLMC MULTICLASS MTG 3.5% 12/1/40', /REMIC/],
  ['FHLMC_5012 JK', /REMIC/],
  ['FHMS K-150 A2 3.7 9/25/32', /multifamily/],
  ['FNMA 0.875% NOTES DUE 2030', /debenture/],
  ['FHLB 4.5 12/11/26', /debenture/],
  ['FNMA 6.625 11/15/30', /not described as a pool/],
  ['TREASURY (CPI) NOTE 1.875 7/15/34', /inflation/],
  ['US TREAS INFLAT PROT 1.875 7/15/34', /inflation/],
  ['TF 0 10/31/26', /floating/],
  ['T 4.25% 11/34', /needs its coupon and maturity/],
  ['TREASURY WINE ESTATES 4 1/1/30', /Not recognised/],
  ['FN 5/1 ARM POOL 3.2 1/1/45', /adjustable/],
])('%s is not valued', async ([words, reason]) => {
  expect(await described(words)).toMatchObject({ kind: undefined, fault: expect.stringMatching(reason) });
});

test('a coupon and a maturity alone do not make a company a pool, nor AT&T the Treasury', async () => {
  const names = [
    'P1,',
    'GE,',
    '3M,',
    'POOL CORP,',
    `T 4.25 11/15/34,${cusip('00206RKJ')}`,
    `FNMA,${cusip('3136B9AB')}`,
  ];
  const rows = await held(
    `Name,CUSIP,Coupon,Maturity,Par\n${names.map((name) => `${name},4.25,11/15/2034,1mm`).join('\n')}`,
  );
  expect(rows.map(({ kind }) => kind)).toEqual(['pool', undefined, undefined, undefined, undefined, undefined]);
});

test.for([
  ['101-16+', 'price', 101 + 16.5 / 32],
  ['99 16/32', 'price', 99.5],
  ['99-24 1/4', 'price', 99 + 24.25 / 32],
  ['+125', 'iSpreadBp', 125],
  ['4.58%', 'yieldPct', 4.58],
  ['60 OAS', 'oasBp', 60],
  ['DM 85', 'discountMarginBp', 85],
  ['98h', 'price', 98.5, true],
  ['low 90s', 'price', 92.5, true],
  ['+120s', 'iSpreadBp', 125, true],
  ['98-30/02', 'price', 99, true],
])('%s is a quote', ([text, kind, quote, approximate]) => {
  expect(readQuote(text)).toEqual({ kind, quote, approximate });
});

test('a CUSIP is checked, and repaired if a spreadsheet left its digits', () => {
  expect(readCusip('US0378331005')).toEqual({ cusip: '037833100' });
  expect(readCusip('37833100')).toMatchObject({ cusip: '037833100', note: expect.stringMatching(/repaired/) });
  const withE = cusip('31418E12');
  expect(readCusip(Number(withE).toExponential().toUpperCase()).cusip).toBe(withE);
  expect(readCusip('3.14E+127')).toEqual({ note: expect.stringMatching(/into a number: 3.14E\+127/) });
  expect(readCusip('037833101')).toEqual({ note: expect.stringMatching(/check digit/) });
});

test("iShares' file gives its date, its pools, TBAs and Treasuries, and the reasons for the rest", async () => {
  const rows = [
    ['GNMA2 30YR TBA(REG C)', 'MBS Pass-Through', cusip('21H06061'), 'Jan 20, 2055', '6.00'],
    ['FGOLD 30YR GIANT', 'MBS Pass-Through', cusip('3128MJX5'), 'Mar 01, 2046', '3.50'],
    ['TREASURY NOTE (2OLD)', 'Treasury', cusip('91282CLF'), 'Aug 15, 2034', '3.88'],
    ['TREASURY BILL', 'Cash and/or Derivatives', cusip('912797MS'), 'Oct 02, 2025', '0.00'],
    ['TREASURY (CPI) NOTE', 'Treasury', cusip('91282CLE'), 'Jul 15, 2034', '1.88'],
    ['TOTAL CAPITAL SA', 'Industrial', '-', 'Apr 01, 2032', '5.25'],
    ['USD CASH', 'Cash and/or Derivatives', '-', '-', '0.00'],
  ].map((cells) => [...cells, '990,000.00', '990,000.00', '1,000,000.00', '98.50', 'Dec 01, 2021']);
  const text = `iShares MBS ETF\nFund Holdings as of,"Dec 31, 2024"\nInception Date,"Mar 13, 2007"\n\u00a0
Name,Sector,CUSIP,Maturity,Coupon (%),Market Value,Notional Value,Par Value,Price,Accrual Date
${csv(rows)}\n\u00a0\n"The content contained herein is owned or licensed, and so on."`;
  expect((await run('holdings', { file: pasted(text) })).asOf).toBe(AS_OF);
  expect(await held(text)).toMatchObject([
    { kind: 'tba', program: 'ginnie-2', couponPct: 6, face: 1e6, quote: 98.5 },
    // A Giant's loans are older than it is.
    { kind: 'pool', program: 'gold', wamMonths: 255, ageMonths: 105 },
    { kind: 'bond', couponPct: 3.875 },
    { kind: 'bond', couponPct: 0 },
    { fault: expect.stringMatching(/inflation/) },
    { fault: expect.stringMatching(/Not issued by/), marketValue: 990_000 },
    { fault: expect.stringMatching(/Cash/) },
  ]);
});

test("the New York Fed's file has its pools' and its Treasuries' amounts in different columns", async () => {
  const rows = [
    ['3132DWBP', 'MBS', 'UMBS MORTPASS 2% 10/51', '30yr', '', '', '1234567.89', ''],
    ['31418DW7', 'MBS', 'FNMA MORTPASS 3% 07/42', 'Other', '', '', '2000000', ''],
    ['91282CLW', 'NotesBonds', '', '', '2034-11-15', '4.25', '', '5000000'],
    ['91282CLE', 'TIPS', '', '', '2034-07-15', '1.875', '', '5000000'],
    ['91282CLT', 'FRNs', '', '', '2026-10-31', '', '', '5000000'],
    ['31359MGK', 'Agency Debts', '', '', '2030-11-15', '6.625', '', '5000000'],
  ].map(([stem, ...cells]) => [AS_OF, `'${cusip(stem)}'`, ...cells, '']);
  const headings =
    'As Of Date,CUSIP,Security Type,Security Description,Term,Maturity Date,Coupon (%),Current Face Value,Par Value,Spread (%)';
  expect(await held(`${headings}\n${csv(rows)}`)).toMatchObject([
    { kind: 'pool', cusip: cusip('3132DWBP'), face: 1234567.89, wamMonths: 322, ageMonths: 38, by: undefined },
    { kind: 'pool', termMonths: 240 },
    { kind: 'bond', face: 5e6, couponPct: 4.25 },
    ...[/inflation/, /floating/, /debenture/].map((reason) => ({ fault: expect.stringMatching(reason) })),
  ]);
});

const POOL = { kind: 'pool', cusip: cusip('3132DWBP'), face: 750_000, quote: 80.5, couponPct: 2, wamMonths: 317 };
const CELLS = `${POOL.cusip},FHLMC POOL,750000,80.5,603750,2.000,2051-05-01`;

test.for([
  'Asset ID,Asset Description,Shares/Par,Base Price,Base Market Value,Interest Rate,Maturity Date',
  'CUSIP/SEDOL,Security Description 1,Units,Local Price,Traded Market Value,Rate,Maturity',
  'Cusip Number,Description of Security,Principal Amount,Fair Value Price,Fair Value,Stated Rate,Due Date',
  'CUSIP / ISIN,Security Long Name,Current Face Amount,Bid Px,MV Base,Cpn,Mty',
  'CUSIP9,Desc,Position,Px Close,Mkt Value,Coupon,Legal Final',
  'Ref,Investment Description,Holdings,Price per unit,Ending Market Value,Current Coupon,Maturity Dt',
  'CUSIP,Security,Settled Quantity,Book Price,Market Value,Coupon,Maturity',
])("a custodian's %s are read", async (headings) => {
  expect(await held(`${headings}\n${CELLS}`)).toMatchObject([POOL]);
});

test.for(Object.keys(FORMS))('a table of positions is the same in %s', async (form) => {
  const rows = rowsOf(`CUSIP,Description,Par,Price,Market Value,Coupon,Maturity\n${CELLS}`);
  const [row, other] = (await runOnBytes('holdings', FORMS[form](rows))).rows;
  expect([row.face, row.marketValue, row.coupon, row.maturity, other]).toEqual([
    '750000',
    '603750',
    '2',
    '2051-05-01',
    undefined,
  ]);
  expect(readQuote(row.price).quote).toBe(80.5);
});

test('the market value shows whether a face is the original one', async () => {
  const pool = async (headings, cells) => await open(`Security,${headings}\nFNMA POOL 2% 5/1/51,${cells}`);
  const applied = await pool('Par,Factor,Price,Market Value', '1000000,0.75,80.5,603750');
  expect(applied.holdings[0].face).toBe(750_000);
  expect(applied.warnings.join()).toMatch(/"Par" was read as the original face/);
  expect((await pool('Par,Factor,Price,Market Value', '750000,0.75,80.5,603750')).holdings[0].face).toBe(750_000);
  expect((await pool('Original face,Price,Market Value', '1000000,80.5,603750')).holdings[0].face).toBe(750_000);
  expect((await pool('Original face,Market Value', '1000000,603750')).holdings[0].fault).toMatch(/gives no price/);
  expect((await pool('Par,Price,Market Value', '1000000,80.5,603750')).holdings[0].notes[0]).toMatch(/face of 750,000/);
});

test('a notional value is no face beside a count of shares, and sizes with no unit are doubted', async () => {
  expect(await held('Name,Notional Value,Shares\nFNCL 5,800000,1000000')).toMatchObject([{ face: 1e6 }]);
  expect((await open('Size,Bond,Px Talk\n5,FNCL 5,98-20')).warnings.join()).toMatch(/"Size" was read as dollars/);
  expect((await open('Size (M),Bond,Level\n5,FNCL 5,98-20')).warnings.join()).toMatch(/was read as millions/);
});

test("a WAM does not make a pool of a company's bond or a private issuer's class", async () => {
  const rows = await held('Name,Coupon,WAM,Face\nMine,5,300,1mm\nACME CORP,5,66,1mm\nJPMMT 2021-1 A3,2.5,310,1mm');
  expect(rows.map(({ kind }) => kind)).toEqual(['pool', undefined, undefined]);
});

test('totals are no positions, with a label or without', async () => {
  const rows = await held(
    'Security,Face,Weight\nFNCL 5,1000\nFNCL 6,2000\n,3000,86\nG2SF 6,500\nGinnie Total,500\n,3500,100\n,77,2',
  );
  expect(rows.map(({ row }) => row)).toEqual([2, 3, 5, 8]);
});

test.for([
  ['Yield', '5.6', 'yieldPct', 5.6],
  ['OAS', '50', 'oasBp', 50],
  ['Spread (bp)', '125', 'iSpreadBp', 125],
])('with no price, %s gives the quote', async ([heading, cell, by, quote]) => {
  expect(await held(`Security,Face,${heading}\nFNCL 5.5,1mm,${cell}`)).toMatchObject([{ by, quote }]);
});

test("a TBA's month may have a column", async () => {
  const rows = await held('Ticker,Coupon,Settle,Face\nFNCL,5.5,Feb,1mm\nFNCL,5.5,Feb-25,1mm\nFNCL,5.5,2/13/2025,1mm');
  expect(rows.map(({ settlement }) => settlement)).toEqual(['2025-02-14', '2025-02-14', '2025-02-13']);
});

test('a bad cell rules out its row, and a column that may be the face is asked about', async () => {
  const rows = await held(
    'Security,Face,Price,Note\nFNCL 5,1mm,#N/A,\nFNCL 5,#REF!,99,\nFNCL 5,1mm,0.99,\nFNCL 5,1mm,99,#REF!',
  );
  expect(rows.map(({ fault }) => fault?.match(/#\S+(?=")|too low/)[0])).toEqual([
    '#N/A',
    '#REF!',
    'too low',
    undefined,
  ]);
  await expect(open('Security,Face we hold,Price\nFNCL 5,1mm,99')).rejects.toThrow(/--column face="Face we hold"/);
});

test.for([
  ['5mm FNCL 5.5 Jan 98-20', { face: 5e6, quote: 98.625 }],
  ['FNCL 5.5 Jan 5mm 98-20', { face: 5e6, quote: 98.625 }],
  ['FNCL 5.5 Jan 98-20 5mm', { face: 5e6, quote: 98.625 }],
  ['1) FNCL 5.5s, 5,000,000 @ 98.625', { face: 5e6, quote: 98.625, couponPct: 5.5 }],
  ['> 750000 FNCL 6 100', { face: 750_000, quote: 100 }],
  ['FNCL 6 Feb sell 5mil 100-16 (cover 100-12)', { face: -5e6, quote: 100.5 }],
  ['FNCL 6 200k max 5mm 100-16 / 18 bid', { face: 5e6, quote: 100 + 17 / 32, approximate: true }],
  ['- 3mm FNCI 4.5 60 OAS', { by: 'oasBp', quote: 60, couponPct: 4.5 }],
  ['3mm FNCI 4.5 +125 vs curve', { by: 'iSpreadBp', quote: 125 }],
  ['3mm FNCI 4.5 talk low 98s', { quote: 98.25, approximate: true }],
  ['3mm FNCI 4.5 98-16 subject to call', { quote: 98.5 }],
  ['3mm FNCI 4.5', { couponPct: 4.5, by: undefined }],
  ['10mm T 4 1/4 11/15/34 4.58% yld', { couponPct: 4.25, by: 'yieldPct', quote: 4.58 }],
  [
    '5mm FN MA4656 4.5% 7/52 5.3 wac 325 wam 30 wala 94-16',
    { originalFace: 5e6, wacPct: 5.3, wamMonths: 325, ageMonths: 30 },
  ],
  [`${POOL.cusip} FR SD8146 2.0 5/51 WAC 2.8 WALA 44 factor 0.75 1mm 80-16`, { ...POOL, wacPct: 2.8, ageMonths: 44 }],
  ['3mm FNCL 6 Jan + 125', { by: 'iSpreadBp', quote: 125 }],
  ['3mm FNCL 6 Jan 100–16', { quote: 100.5 }],
  ['3mm FNCL 6 Jan 98-40', { fault: expect.stringMatching(/"98-40" is not a price/) }],
  ['3mm FNCL 6 Jan +8 ticks', { fault: expect.stringMatching(/"\+8 ticks" is not a price/) }],
  ['Pay 100mm Swap 5Y 4.04', { face: -1e8, couponPct: 4.04 }],
  ['100 TYH5 108-24', { contracts: 100, quote: 108.75 }],
  ['500M FNCL 6 100-16', { fault: expect.stringMatching(/"500M", is not an amount/) }],
  ['10mm T 4.25 11/15/34 4.58', { fault: expect.stringMatching(/write a yield as 4.58%/) }],
  ['1mm FNR 2005-19 PA 85 DM', { fault: expect.stringMatching(/REMIC/) }],
])('a list has %s', async ([line, position]) => {
  const mail = `Subject: BWIC 5mm FNCL 5.5\nBids by 11:00, "firm\n\n${line}\nWe saw FNCL 5.5 trade at 98-20 yesterday, so tell us what you think of it\nThanks`;
  expect(await held(mail)).toMatchObject([{ row: 4, ...position }]);
});

test('a list may have a line of headings, with its columns lined up or not', async () => {
  const expected = [
    { face: 5e6, quote: 98.625 },
    { face: 1e7, kind: 'bond' },
  ];
  const lined =
    'Security          Current face  Price\nFNCL 5.5 Jan      5mm           98-20\nT 4.25 11/15/34   10mm          97-12';
  expect(await held(lined)).toMatchObject(expected);
  expect(await held(lined.replace(/ +/g, ' '))).toMatchObject(expected);
});

const holdingXml = ({ title, id, balance, value, rate, due, issuer = 'USGSE', side = 'Long' }) =>
  `<invstOrSec><name>${title}</name><title>${title}</title><cusip>${id}</cusip><balance>${balance}</balance><units>PA</units><curCd>USD</curCd><valUSD>${value}</valUSD><payoffProfile>${side}</payoffProfile><issuerCat>${issuer}</issuerCat><debtSec><maturityDt>${due}</maturityDt><couponKind>Fixed</couponKind><annualizedRt>${rate}</annualizedRt></debtSec></invstOrSec>`;
const terms = { balance: 750000, value: 603750, rate: '2.00000000', due: '2051-05-01' };
const FILING = `<?xml version="1.0"?><edgarSubmission xmlns="http://www.sec.gov/edgar/nport"><genInfo><seriesName>A &amp; B Fund</seriesName><repPdDate>${AS_OF}</repPdDate></genInfo>${[
  { ...terms, title: 'Freddie Mac Pool', id: POOL.cusip },
  { ...terms, title: 'Uniform Mortgage-Backed Security, TBA', id: cusip('01F02061'), side: 'Short' },
  { ...terms, title: 'Government National Mortgage Association', id: cusip('38382AAA'), issuer: 'USGA' },
  { ...terms, title: 'Acme Pool', id: '000000000', issuer: 'CORP' },
]
  .map(holdingXml)
  .join('\n')}</edgarSubmission>`;

test("a filing gives the fund's name, and prices from its values", async () => {
  expect((await open(FILING)).name).toBe('A & B Fund');
  expect(await held(FILING)).toMatchObject([
    POOL,
    { kind: 'tba', face: -750_000, quote: 80.5 },
    { fault: expect.stringMatching(/REMIC/) },
    { fault: expect.stringMatching(/Not issued by/) },
  ]);
});

test.for([
  ['entities', FILING.replace('?>', '?><!DOCTYPE a [<!ENTITY b "c">]>'), /declares entities/],
  ['no end', FILING.slice(0, -200), /cut short/],
  ['another root', '<?xml version="1.0"?><feed/>', /not a Form N-PORT/],
  ['a web page', '<!DOCTYPE html><html></html>', /web page/],
])('XML with %s is refused', async ([, text, message]) => {
  await expect(open(text)).rejects.toThrow(message);
});

test('a saved book is read as it was written, and a misspelt field is refused', async () => {
  const book = { format: 3, name: 'Mine', asOf: AS_OF, positions: [{ name: 'FNCL 5.5', face: '5mm', price: '98-20' }] };
  expect(await held(JSON.stringify(book))).toMatchObject([{ kind: 'tba', face: 5e6, quote: 98.625 }]);
  await expect(open(JSON.stringify({ ...book, positions: [{ nmae: 'FNCL 5.5' }] }))).rejects.toThrow(/nmae/);
});
