import { type Columns, findColumns, headingKey, type Mapping, type Wanted, withoutUnits } from '../table/columns.ts';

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

export const TAPE_WANTS = {
  balance: ['balance', 'closingBalance'],
  rate: ['currentRate', 'currentCoupon', 'wac', 'rate', 'coupon', 'originalRate'],
  netRate: ['netRate'],
  servicingFee: ['servicingFee'],
  guaranteeFee: ['guaranteeFee'],
  remainingTerm: ['wam', 'legalTerm'],
  legalTerm: ['legalTerm'],
  age: ['age'],
  originalTerm: ['term'],
  maturityDate: ['maturity'],
  originationDate: ['originated'],
  firstPaymentDate: ['firstPayment'],
  originalBalance: ['originalBalance', 'loanAmount'],
  id: ['loanId'],
  period: ['period'],
  zeroBalanceCode: ['zeroBalanceCode'],
  product: ['product'],
  interestOnly: ['interestOnly'],
  interestOnlyTerm: ['interestOnlyTerm'],
  interestOnlyLeft: ['interestOnlyLeft'],
  interestOnlyEnd: ['interestOnlyEnd'],
  amortisationTerm: ['amortisationTerm'],
  amortisationLeft: ['amortisationLeft'],
  index: ['index'],
  margin: ['margin'],
  netMargin: ['netMargin'],
  monthsToReset: ['monthsToReset'],
  resetDate: ['resetDate'],
  fixedPeriod: ['fixedPeriod'],
  resetEvery: ['resetEvery'],
  firstCap: ['firstCap'],
  periodicCap: ['periodicCap'],
  lifeCap: ['lifeCap'],
  floor: ['floor'],
  caps: ['caps'],
  originalRate: ['originalRate'],
  factor: ['factor'],
} satisfies Wanted<string>;

export type TapeColumns = Columns<keyof typeof TAPE_WANTS>;

export function tapeColumns(headings: string[], mapping: Mapping): TapeColumns {
  const columns: TapeColumns = findColumns(headings, TAPE_WANTS, mapping);
  const isOpen = (field: keyof TapeColumns): boolean => columns[field] === undefined && !Object.hasOwn(mapping, field);
  // Beside a WAC, a "coupon" is the pool's net rate.
  const coupon = headings.findIndex((heading) => headingKey(withoutUnits(heading)) === 'coupon');
  if (coupon >= 0 && coupon !== columns.rate && isOpen('netRate')) columns.netRate = coupon;
  // A row is a whole pool only in a tape that has factors.
  if (columns.factor !== undefined && isOpen('id'))
    Object.assign(columns, findColumns(headings, { id: ['identifier', 'poolNumber'] }));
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
