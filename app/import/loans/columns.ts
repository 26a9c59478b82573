import { InputError } from '../../../engine/errors.ts';
import { suggestion } from '../../issues.ts';
import { findColumns, headingKey, withoutUnits } from '../table/table.ts';

/** The fields that a user may map by hand. */
export const TAPE_FIELDS = {
  balance: 'Current balance',
  rate: 'Note rate',
  netRate: 'Net rate',
  servicingFee: 'Servicing fee',
  guaranteeFee: 'Guarantee fee',
  remainingTerm: 'Remaining term',
  age: 'Loan age',
  originalTerm: 'Original term',
  maturityDate: 'Maturity date',
  originationDate: 'Origination date',
  firstPaymentDate: 'First payment date',
  originalBalance: 'Original balance',
  id: 'Loan number',
  period: 'Reporting month',
  product: 'Fixed or adjustable',
  interestOnly: 'Interest-only flag',
  interestOnlyTerm: 'Interest-only term',
  amortisationTerm: 'Amortisation term',
  index: 'ARM index',
  margin: 'ARM margin',
  monthsToReset: 'Months to next reset',
  resetDate: 'Next reset date',
  resetEvery: 'Months between resets',
  firstCap: 'First reset cap',
  periodicCap: 'Periodic cap',
  lifeCap: 'Life cap',
  floor: 'Life floor',
};

/** Headings as `tapeKey` gives them, best first. */
const SPELLINGS = {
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

const KNOWN = new Set(Object.values(SPELLINGS).flatMap((names) => names.split(' ')));
const ABBREVIATIONS = new Map(
  Object.entries({
    current: 'cur curr',
    original: 'orig',
    remaining: 'rem remng remain',
    balance: 'bal',
    principal: 'prin',
    interest: 'int',
    rate: 'rt',
    amount: 'amt',
    term: 'trm',
    months: 'mths mnths mos',
    date: 'dt dte',
    first: 'frst 1st',
    payment: 'pay pmt pymt',
    maturity: 'mat matr',
    number: 'num nbr',
    scheduled: 'sched',
    amortization: 'amort amortisation amrtzn amtz',
  }).flatMap(([word, short]) => short.split(' ').map((each) => [each, word])),
);
const WORDS = [
  ...ABBREVIATIONS.values(),
  ...ABBREVIATIONS.keys(),
  ...'loan upb note net gross type flag only'.split(' '),
];
const UNIT = /(in)?(pct|percent|bps?|usd|months|years|yrs)$/;

/** A word, or words that are run together as in `CURBAL`, written in full. */
function expanded(word: string): string | undefined {
  if (!word || word.length > 30) return word;
  for (const first of new Set(WORDS.filter((each) => word.startsWith(each)))) {
    const rest = expanded(word.slice(first.length));
    if (rest !== undefined) return (ABBREVIATIONS.get(first) ?? first) + rest;
  }
  return undefined;
}

/** A heading with its abbreviations written out, and its spacing, punctuation and bracketed units removed. */
function tapeKey(heading: string): string {
  const words = withoutUnits(heading.slice(0, 200))
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, ' ');
  return words
    .split(' ')
    .map((word) => expanded(word) ?? word)
    .join('');
}

export type TapeColumns = Partial<Record<keyof typeof SPELLINGS, number>>;

/** `mapping` gives headings by field, and an empty one drops a column that would be recognised. */
export function tapeColumns(headings: string[], mapping: Record<string, string>): TapeColumns {
  const written = headings.map(tapeKey);
  const columns: TapeColumns = findColumns(
    written.map((key) => (KNOWN.has(key) ? key : key.replace(UNIT, ''))),
    SPELLINGS,
  );
  columns.remainingTerm ??= columns.legalTerm;
  // Beside a WAC, a "coupon" is the pool's net rate.
  const { coupon } = findColumns(headings, { coupon: 'coupon' });
  if (coupon !== undefined && coupon !== columns.rate) columns.netRate ??= coupon;
  // A row is a whole pool only in a tape that has factors.
  if (columns.factor !== undefined) columns.id ??= findColumns(headings, { id: 'securityidentifier poolnumber' }).id;
  const keys = headings.map(headingKey);
  for (const [field, heading] of Object.entries(mapping)) {
    if (!Object.hasOwn(TAPE_FIELDS, field))
      throw new InputError(
        `column: "${field}" is not a field of a tape. ${suggestion(field, Object.keys(TAPE_FIELDS))}`,
      );
    const exact = headings.findIndex((each) => each.trim() === heading);
    const key = headingKey(heading);
    const column = exact >= 0 || !key ? exact : Math.max(keys.indexOf(key), keys.indexOf(`column${key}`));
    columns[field as keyof TapeColumns] = heading && column >= 0 ? column : undefined;
  }
  return columns;
}

/** The fields that the tape cannot do without, and lacks. */
export function missingFields({
  balance,
  originalBalance,
  rate,
  remainingTerm,
  originalTerm,
  maturityDate,
  age,
}: TapeColumns): (keyof typeof TAPE_FIELDS)[] {
  // An original balance stands for the current one only in a tape of new loans.
  const newLoans = remainingTerm === undefined && age === undefined;
  const found = {
    balance: balance ?? (newLoans ? originalBalance : undefined),
    rate,
    remainingTerm: remainingTerm ?? originalTerm ?? (balance === undefined ? undefined : maturityDate),
  };
  return (['balance', 'rate', 'remainingTerm'] as const).filter((field) => found[field] === undefined);
}
