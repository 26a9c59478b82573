import { expect, test } from 'vitest';
import { FACTOR_WANTS, importFactors } from '../../app/import/histories/factors.ts';
import { HISTORY_WANTS } from '../../app/import/histories/history-table.ts';
import { importMortgageRates } from '../../app/import/histories/mortgage-rates.ts';
import { HOLDING_WANTS } from '../../app/import/holdings/columns.ts';
import { TAPE_WANTS } from '../../app/import/loans/columns.ts';
import { findColumns } from '../../app/import/table/columns.ts';
import { expectWithin, here, pasted, run, runOnBytes } from '../support/helpers.ts';
import { workbook } from '../support/workbook.ts';

// Every heading that release 1.1 accepted, without its spaces.
const TAPE = {
  balance:
    'currentinvestorloanupb currentinvestorsecurityupb currentactualupb currentupb lastupb currentbalance currentloanbalance currentloanamount currentprincipalbalance currentunpaidprincipalbalance currentunpaidbalance currentprincipal currentscheduledbalance unpaidprincipalbalance unpaidprincipal unpaidbalance outstandingprincipalbalance outstandingprincipal outstandingbalance balanceoutstanding principaloutstanding remainingbalance remainingprincipal cutoffdatebalance cutoffdateprincipalbalance cutoffbalance scheduledbalance scheduledprincipalbalance endingbalance actualbalance actualupb principalbalance loanbalance mortgagebalance currentface upb balance',
  rate: 'currentinterestrate wacurrentinterestrate currentrate currentnoterate currentgrossrate currentmortgagerate currentcoupon lastrate noterate noteinterestrate grossrate grossinterestrate grossnoterate grosscoupon grosswac gwac wac interestrate loaninterestrate annualinterestrate mortgageinterestrate mortgagerate loanrate contractrate annualrate rate coupon couponrate originalinterestrate originalnoterate originalrate',
  netRate:
    'currentnetinterestrate wanetinterestrate currentnetrate netinterestrate netrate netnoterate netmortgagerate netcoupon netwac passthroughrate passthrurate investorrate',
  servicingFee: 'servicingfee servicingfeerate servicefee servicefeerate servicingrate servfee svcfee',
  guaranteeFee: 'guaranteefee guarantyfee guaranteefeerate gfee',
  remainingTerm:
    'remainingmonthstomaturity wacurrentremainingmonthstomaturity adjremainingmonths adjmonthtomaturity remainingterm remainingloanterm remainingtermtomaturity remainingmaturity remainingmonths monthsremaining monthsleft monthstomaturity termremaining statedremainingterm wam warm rmm',
  legalTerm: 'remainingmonthstolegalmaturity monthstolegalmaturity remainingmonths',
  age: 'loanage waloanage currentloanage age seasoning monthsseasoned monthsonbook wala',
  originalTerm: 'originalloanterm originalterm originaltermtomaturity loanterm waloanterm term',
  maturityDate: 'maturitydate statedmaturitydate currentmaturitydate loanmaturitydate datematurity maturity',
  originationDate:
    'originationdate originaldate loanoriginationdate dateoforigination notedate closingdate fundingdate',
  firstPaymentDate: 'firstpaymentdate firstpaymentduedate firstpayment firstduedate firstdate datefirstpi fpd',
  originalBalance:
    'originalupb originalbalance originalloanbalance originalprincipalbalance originalprincipal originalloanamount originalamount mortgageloanamount loanamount',
  id: 'loanidentifier loanid idloan loannumber loanno loansequencenumber loanseq accountnumber loan id',
  period:
    'monthlyreportingperiod monthlyrptprd actperiod svcgcycle reportingperiod reportingmonth securityfactordate asofdate asof reportdate reportingdate cutoffdate balancedate period',
  zeroBalanceCode: 'zerobalancecode cdzerobalance zbcode',
  product:
    'amortizationtype ratetype interestratetype producttype product fixedorarm fixedarm fixedadjustable fixedvariable loantype type',
  interestOnly:
    'interestonlyloanindicator interestonlysecurityindicator interestonlyindicator interestonlyflag interestonly flaginterestonly ioflag ioindicator io',
  interestOnlyTerm:
    'originalinterestonlyterm originalioterm interestonlyterm interestonlyperiod ioterm ioperiod iomonths interestonlymonths',
  interestOnlyLeft:
    'monthstoamortization wamonthstoamortization monthstoamortizationio remaininginterestonlyterm remaininginterestonlymonths remainingioterm remainingiomonths remainingioperiod iomonthsremaining',
  interestOnlyEnd:
    'interestonlyfirstprincipalandinterestpaymentdate firstpaymentio interestonlyenddate ioenddate ioexpirationdate',
  amortisationTerm: 'originalamortizationterm amortizationterm amortizationperiod amortizationmonths amortization',
  amortisationLeft: 'remainingamortizationterm remainingamortizationmonths remainingamortization',
  index: 'armindex index indextype indexname rateindex',
  margin: 'wamortgagemargin mortgagemargin armmargin grossmargin margin',
  monthsToReset:
    'monthstonextinterestrateadjustmentdate wamonthstonextrateadjustmentdate monthstonextrateadjustment monthstonextreset monthstoreset monthstoroll mtr',
  resetDate:
    'nextinterestrateadjustmentdate nextrateadjustmentdate interestratechangedate nextratechangedate nextrateresetdate nextresetdate resetdate firstrateadjustmentdate firstratechangedate firstresetdate',
  fixedPeriod:
    'initialfixedrateperiod initialfixedperiod fixedrateperiod fixedperiod monthsuntilfirstpaymentreset firstreset',
  resetEvery:
    'interestrateadjustmentfrequency rateadjustmentfrequency adjustmentfrequency rateresetfrequency resetfrequency resetperiod resetevery monthsbetweensubsequentpaymentreset',
  firstCap:
    'initialinterestratecapup initialinterestratecap initialratecap initialperiodiccap initialcap firstratecap firstcap',
  periodicCap: 'periodicinterestratecapup periodicinterestratecap periodicratecap periodiccap subsequentcap',
  lifeCap:
    'lifeceilinginterestrate walifeinterestrateceiling maximuminterestrate maximumrate maxrate rateceiling ceiling lifetimeinterestratecapup lifetimeinterestratecap lifetimeratecap lifetimecap lifecap cap',
  floor:
    'lifefloorinterestrate walifeinterestratefloor minimuminterestrate minimumrate minrate lifetimefloor lifefloor ratefloor floorrate floor',
  caps: 'armcapstructure capstructure caps',
  originalRate: 'originalinterestrate originalnoterate originalrate',
  factor: 'securityfactor poolfactor factor',
};
const HISTORY = {
  name: 'cohort cohortname pool poolid poolnumber poolno poolname name security securityid id cusip',
  cusip: 'cusip',
  month:
    'month date period factordate factormonth reportingperiod monthlyreportingperiod asof asofdate reportdate from',
  wac: 'wac wacpct grosswac gwac currentwac noterate avgnoterate origavgnoterate grosscoupon interestrate rate',
  coupon: 'coupon netcoupon couponpct passthroughrate',
  age: 'age wala agemonths loanage',
  wam: 'wam warm wammonths remainingterm remainingmonths',
  term: 'term originalterm origterm termmonths loanterm',
  vintage: 'vintage originationyear',
  maturityYear: 'maturityyear',
  sato: 'sato satopct',
  program: 'program programme agency issuer guarantor',
  loanSize: 'loansize averageloansize avgloansize als aols',
  loans: 'loans loancount count numberofloans',
  balance: 'balance currentbalance upb currentupb currentface beginface beginningbalance openingbalance',
  closing: 'endface endingbalance closingbalance',
  face: 'originalface originalbalance origface',
  factor: 'factor poolfactor currentfactor',
  cpr: 'cpr cprpct cpr1 1mcpr cpr1m 1monthcpr actualcpr approxcpr',
  smm: 'smm smmpct',
  countCpr: 'cprcount cprbycount',
  balanceCpr: 'cprbalance cprbybalance',
  payoffs: 'payoffs',
};
const FACTORS = {
  name: 'class tranche bond name group collateralgroup line pool poolnumber security securityid cusip',
  month: 'month date factordate factormonth asof asofdate period paymentdate distributiondate',
  factor: 'factor currentfactor classfactor poolfactor collateralfactor securityfactor endingfactor',
};
const POSITIONS = {
  deal: 'dealfile deal file dealpath path',
  class: 'class tranche instrument classname',
  name: 'name',
  cusip: 'cusip',
  face: 'currentface face faceamount currentpar par notional balance amount',
  originalFace: 'originalface origface originalpar origpar originalbalance',
  side: 'side longshort direction buysell',
  price: 'price marketprice mktprice cleanprice currentprice px marketpx mktpx mark',
};

test.for([
  ['tape', TAPE, TAPE_WANTS],
  ['history', HISTORY, HISTORY_WANTS],
  ['table of factors', FACTORS, FACTOR_WANTS],
  ['book', POSITIONS, HOLDING_WANTS],
])("release 1.1's headings of a %s mean what they did", ([, spellings, wanted]) => {
  const missed = Object.entries(spellings).flatMap(([field, headings]) =>
    headings.split(' ').filter((heading) => findColumns([heading], wanted)[field] !== 0),
  );
  expect(missed).toEqual([]);
});

test.for([
  ['balance', 'Outstanding Principal Balance', 'Original Principal Balance'],
  ['rate', 'Current Coupon', 'Note Rate'],
  ['remainingTerm', 'Remaining Months to Maturity', 'Remaining Months to Legal Maturity'],
  ['remainingTerm', 'WA Current Remaining Months to Maturity', 'WA Issuance Remaining Months to Maturity'],
  ['remainingTerm', 'WAM', 'Term to Maturity'],
  ['periodicCap', 'Periodic Interest Rate Cap Up %', 'Periodic Interest Rate Cap Down %'],
  ['lifeCap', 'WA Life Interest Rate Ceiling', 'WA Net Life Interest Rate Ceiling'],
])("a tape's %s is under %s, and not %s", ([field, right, wrong]) => {
  expect(findColumns([wrong, right], TAPE_WANTS)[field]).toBe(1);
  expect(findColumns([right, wrong], TAPE_WANTS)[field]).toBe(0);
});

const history = (heading, first = 168, second = 167) =>
  pasted(`Month,Factor,WAC,WALA,${heading}\n2025-06,0.900,5.5,12,${first}\n2025-07,0.895,5.5,13,${second}`);
const cprOf = async (file, more = {}) => (await run('speeds', { file, ...more })).rows[0].cprPct;
/** Of these factors, for 15-year and for 30-year loans. */
const [CPR, CPR_OF_30, PRINTED] = [1.9, 5.14, 0.005];

test.for([
  'WA Current Remaining Months to Maturity',
  'Wtd Avg Remaining Term (mos)',
  'MTG_WAM',
  'Mos to Mty',
  'Term to Maturity',
  'Rem.\u00a0Term',
  'Maturity',
])('speeds finds the WAM under %s', async (heading) => {
  expectWithin(await cprOf(history(heading)), CPR, PRINTED);
});

test('speeds takes a maturity date for the WAM, and asks about any column that counts down', async () => {
  expectWithin(await cprOf(history('Maturity Date', '2039-06-01', '2039-06-01')), CPR, PRINTED);
  await expect(cprOf(history('Left to run'))).rejects.toThrow(/--column wam="Left to run"/);
  expectWithin(await cprOf(history('Left to run'), { columns: { wam: 'Left to run' } }), CPR, PRINTED);
  expectWithin(await cprOf(history('Left to run'), { columns: { wam: '' } }), CPR_OF_30, PRINTED);
});

test('speeds says when it takes loans as 30-year ones, and refuses an error for a WAM', async () => {
  const warnings = async (file) => (await run('speeds', { file })).warnings.join();
  expect(await warnings(history('LTV', 71, 70))).toMatch(/no WAM and no term/);
  expect(await warnings(history('WAM', ''))).toMatch(/Row 2 has no WAM/);
  await expect(cprOf(history('WAM', '#N/A'))).rejects.toThrow(/Row 2.*WAM/);
});

test('a pool whose coupon drifts is one pool, two coupons are two, and a count of periods is no month', async () => {
  const pools = async (coupons) => {
    const rows = coupons.map((coupon, i) => `${i},2025-0${i + 1},${0.9 - i / 100},${coupon},6.9,${346 - i},${12 + i}`);
    return (await run('speeds', { file: pasted(`Period,Date,Factor,Coupon,WAC,WAM,WALA\n${rows.join('\n')}`) })).pools;
  };
  expect(await pools([6.012, 6.012, 6.009, 6.009])).toHaveLength(1);
  expect(await pools([6, 6, 5.5, 5.5])).toHaveLength(2);
});

test("a history may have a description that drifts, the agencies' own blanks, or a term under any heading", async () => {
  const file = pasted(
    'Month,Factor,Coupon,WAC,WAM,Age,Issuer,Description\n2025-06,0.9,4.8,,168,-1,Federal National Mortgage Association,FN 4.812\n2025-07,0.895,4.8,5.5,167,0,Federal National Mortgage Association,FN 4.809',
  );
  const { rows, warnings } = await run('speeds', { file });
  expectWithin(rows[0].cprPct, CPR, PRINTED);
  expect(warnings.join()).toMatch(/Row 2 has no WAC/);
  await expect(cprOf(history('Product', '15yr', '15yr'))).rejects.toThrow(/--column term="Product"/);
});

const arm = (headings, cells) =>
  run('tape', {
    file: pasted(
      `Current Balance,Note Rate,Remaining Term,Loan Age,Product,Index,Margin,${headings}\n500000,6.125,353,7,7/6 ARM,SOFR,2.75,${cells}`,
    ),
    servicingFee: 0.25,
  });

test.for([
  'Initial Cap,Subsequent Periodic Rate Cap,Maximum Mortgage Rate,Minimum Mortgage Rate',
  'Initial Limit,Max Periodic Rate Increase,Life Max,Life Min',
  'Init Cap,Per Cap,Lifetime Ceiling,ARM Floor',
  'Initial Adj Cap,Annual Cap,Life Max Rate,Lifetime Floor Rate',
  'Initial Interest Rate Cap (Change Up),Subsequent Interest Rate Cap (Change Up),Lifetime Maximum Rate (Ceiling),Lifetime Minimum Rate (Floor)',
])('an ARM keeps all of %s', async (headings) => {
  expect((await arm(headings, '2,1,11.125,2.75')).collateral[0].adjustable).toMatchObject({
    firstCapPct: 2,
    periodicCapPct: 1,
    capPct: 11.125,
    floorPct: 2.75,
  });
});

test('a cap that is an error, or under a doubtful heading, is not taken as none', async () => {
  await expect(arm('Initial Cap,Periodic Cap', '2,#N/A')).rejects.toThrow(/periodic cap that is not usable/);
  await expect(arm('Initial Cap,Periodic Cap Each Time', '2,1')).rejects.toThrow(/--column periodicCap=/);
});

test('an error does not make a loan fixed-rate, and matters only in a column that is used', async () => {
  const file = pasted(
    'Balance,Rate,WAM,Product,Margin,FICO,Borrower Age\n100,6,350,Fixed,,#REF!,41\n200,6,350,#N/A,,700,42\n400,6,350,,#REF!,700,43',
  );
  const { balance, skipped } = await run('tape', { file, servicingFee: 0.25 });
  expect(balance).toBe(100);
  expect(skipped.map(({ reason }) => reason)).toEqual([
    'The product is not usable: #N/A',
    'The margin is not usable: #REF!',
  ]);
});

const factorsIn = (text) => importFactors({ file: pasted(text), wanted: [] }, here);

test.for(['Security Factor Date', 'Factor Effective Date', 'Factor As Of', 'Dist Date', 'MTG_FACTOR_SET_DT', 'YYYYMM'])(
  "a factor's date is under %s",
  async (heading) => {
    const { factors, columns } = await factorsIn(`Tranche ID,${heading},Bond Factor\nA\u00a0,032012,0.25`);
    expect(factors).toMatchObject([{ name: 'A', month: '2012-03', factor: 0.25 }]);
    expect(columns.month).toBe(heading);
  },
);

test("a date that may be the factor's is asked about, and one that plainly is not is passed over", async () => {
  await expect(factorsIn('Class,Record Date,Factor\nA,2012-02-29,0.25')).rejects.toThrow(
    /--column month="Record Date"/,
  );
  const { factors, unused } = await factorsIn(
    'Class,Maturity Date,Final Distribution Date,Issue Date,Factor\nA,2040-03-25,2040-03-25,2010-03-01,0.25',
  );
  expect(factors).toMatchObject([{ month: undefined, factor: 0.25 }]);
  expect(unused).toHaveLength(3);
});

const ratesIn = (text) => importMortgageRates({ file: pasted(text) }, here);

test.for(['MORTGAGE30US_CH1', 'MORTGAGE30US_PC1', 'MORTGAGE30US_LOG', '30-Year FRM, change from year ago'])(
  '%s is not the mortgage rate',
  async (heading) => {
    await expect(ratesIn(`DATE,"${heading}"\n2023-06-01,1.7`)).rejects.toThrow(/is not the rate/);
    expect(await ratesIn(`DATE,"${heading}",MORTGAGE30US\n2023-06-01,1.7,6.79`)).toMatchObject({
      quotes: [{ ratePct: 6.79 }],
      columns: { date: 'DATE', rate: 'MORTGAGE30US' },
      unused: [heading],
    });
  },
);

test('units above the rates may show that they are changes', async () => {
  const rates = (units) => ratesIn(`Units: ${units}\nDATE,MORTGAGE30US\n2023-06-01,1.7`);
  await expect(rates('Change from Year Ago')).rejects.toThrow(/is not the rate/);
  expect((await rates('Percent')).quotes).toHaveLength(1);
});

test('a curve says which columns it used', async () => {
  expect(await run('curve', { file: pasted('Tenor,Par yield,Change\n2Y,4.2,0.01\n10Y,4.5,0.02') })).toMatchObject({
    columns: { tenor: 'Tenor', rate: 'Par yield' },
    unused: ['Change'],
  });
  expect(await run('curve', { file: pasted('DATE,DGS2,DFF,DGS10\n2024-12-31,4.2,4.3,4.5') })).toMatchObject({
    columns: { date: 'DATE', '2Y': 'DGS2', '10Y': 'DGS10' },
    unused: ['DFF'],
  });
});

test("a day's rates that were never calculated are not passed over for the day before's", async () => {
  const formula = { xml: '<c><f>A1</f></c>' };
  const rows = [
    ['Date', '2 Yr', '10 Yr', 'Slope'],
    [{ date: '2024-12-30' }, 4.2, 4.5, formula],
  ];
  expect((await runOnBytes('curve', workbook({ A: rows }))).date).toBe('2024-12-30');
  const later = [...rows, [{ date: '2024-12-31' }, formula, formula]];
  await expect(runOnBytes('curve', workbook({ A: later }))).rejects.toThrow(/Row 3.*never calculated/);
});
