import { InputError } from '../../engine/errors.ts';
import { suggestion } from '../issues.ts';
import { findColumns, headingKey } from './table.ts';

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
  originalBalance: 'Original balance',
  id: 'Loan number',
  period: 'Reporting month',
  product: 'Fixed or adjustable',
  interestOnly: 'Interest-only flag',
};

/** Headings as `headingKey` gives them, best first. */
const SPELLINGS = {
  balance:
    'currentinvestorloanupb currentinvestorsecurityupb currentactualupb currentupb currupb curupb currentbalance currbalance currbal curbal currentbal currentloanbalance currentloanamount currentprincipalbalance currentprincipal unpaidprincipalbalance unpaidbalance outstandingbalance principalbalance loanbalance currentface upb balance',
  rate: 'currentinterestrate wacurrentinterestrate currentrate currrate currentnoterate currentintrt noterate noteratepct grossrate grosscoupon grosswac gwac wac wacpct interestrate interestratepct intrate mortgagerate loanrate rate ratepct coupon originalinterestrate origintrt origrate originalrate',
  netRate:
    'currentnetinterestrate wanetinterestrate netinterestrate netrate netratepct netcoupon netcouponpct netwac passthroughrate passthrurate investorrate',
  servicingFee: 'servicingfee servicingfeepct servicingfeerate servicingfeebp servicingfeebps servfee svcfee',
  guaranteeFee: 'guaranteefee guarantyfee guaranteefeepct guaranteefeebp guaranteefeebps gfee',
  remainingTerm:
    'remainingmonthstomaturity wacurrentremainingmonthstomaturity remainingmonthstolegalmaturity remainingterm remainingtermmonths remainingtermyears remainingmonths monthsremaining remterm remmonths monthstomaturity termremaining statedremainingterm mthsremng wam wammonths warm rmm',
  age: 'loanage waloanage loanagemonths agemonths ageyears age seasoning monthsseasoned wala',
  originalTerm:
    'originalloanterm origloanterm originalterm originaltermmonths origterm loanterm waloanterm termmonths termyears term',
  maturityDate: 'maturitydate matdate statedmaturitydate',
  originationDate: 'originationdate origdate notedate closingdate fundingdate',
  originalBalance:
    'originalupb origupb originalbalance origbalance origbal originalloanamount mortgageloanamount loanamount',
  id: 'loanidentifier loanid idloan loannumber loanno loannum loansequencenumber loanseq loan id',
  period: 'monthlyreportingperiod reportingperiod securityfactordate asofdate reportdate cutoffdate period',
  product:
    'amortizationtype amortisationtype amrtzntype amorttype ratetype interestratetype producttype product fixedorarm fixedarm fixedadjustable fixedvariable loantype type',
  interestOnly:
    'interestonlyloanindicator interestonlysecurityindicator interestonlyindicator interestonlyflag interestonly flagintonly ioflag ioindicator io ioterm ioperiod iomonths interestonlyterm interestonlyperiod',
  index: 'armindex index',
  margin: 'wamortgagemargin mortgagemargin armmargin grossmargin margin',
  factor: 'securityfactor poolfactor factor',
};

export type TapeColumns = Partial<Record<keyof typeof SPELLINGS, number>>;

/** `mapping` gives headings by field, and an empty one drops a column that would be recognised. */
export function tapeColumns(headings: string[], mapping: Record<string, string>): TapeColumns {
  const columns: TapeColumns = findColumns(headings, SPELLINGS);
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
    const column = exact >= 0 || !headingKey(heading) ? exact : keys.indexOf(headingKey(heading));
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
