// One row of a tape as a loan, or the reason that it is left out.

import type { Adjustable } from '../../../engine/mortgage/collateral/line.ts';
import { parseAmount } from '../../deal/numbers.ts';
import { type RATE_UNITS, SMALL_RATE } from '../curves/curve.ts';
import {
  amountScale,
  cellAt,
  type DecimalMark,
  decimalMarkOf,
  isBroken,
  isError,
  isMissing,
  readNumber,
  tidy,
  unusable,
} from '../table/cells.ts';
import { VOCABULARY } from '../vocabulary.ts';
import { TAPE_WANTS } from './columns.ts';
import type { Tape, TapeField } from './fields.ts';
import { type Principal, principalOf } from './principal.ts';
import { productReader } from './products.ts';
import { ARM, adjustableOf } from './resets.ts';
import { termReader } from './terms.ts';

export interface Loan extends Principal {
  adjustable?: Adjustable;
  cents: number;
  /** The original balance stands in for the current one. */
  masked?: boolean;
  wacPct: number;
  netCouponPct: number;
  wamMonths: number;
  ageMonths: number;
  factor: number;
}

export interface LoanOptions {
  /** Headings by field, for columns that are not recognised. */
  columns?: Record<string, string>;
  /** Percent a year, for a tape with no net rate. */
  servicingFee?: number;
  rateUnits?: keyof typeof RATE_UNITS;
  decimalMark?: DecimalMark;
}

export interface LoanReader {
  loan(cells: string[]): Loan | string;
  /** NaN if the row has none. */
  balance(cells: string[]): number;
}

/** A fee in percent lies between these. */
const [LEAST_FEE, MOST_FEE] = [0.02, 3];

/** Fannie Mae withholds a loan's balance for its first six months. */
const MASKED_MONTHS = 6;

/** A blank in these says that the loan is of the plain kind, so a spreadsheet's error must not pass for one. */
const BLANK_IS_PLAIN: TapeField[] = [
  'product',
  'margin',
  'interestOnly',
  'interestOnlyTerm',
  'interestOnlyLeft',
  'amortisationTerm',
  'zeroBalanceCode',
  'factor',
];

function errorIn(tape: Tape, cells: string[]): string | undefined {
  const field = BLANK_IS_PLAIN.find((each) => (each === 'product' ? isError : isBroken)(tape.text(cells, each)));
  return field && `The ${VOCABULARY[TAPE_WANTS[field][0]].label} is not usable: ${tape.text(cells, field)}`;
}

/** Settles the tape's units from its first rows. */
export function loanReader(tape: Tape, options: LoanOptions): LoanReader {
  const { headings, columns, sample, warn } = tape;
  const cellsOf = (column: number | undefined): string[] =>
    sample.map(({ cells }) => cells[column ?? -1] ?? '').filter((cell) => !isMissing(cell));
  const largest = (column: number | undefined): number =>
    Math.max(0, ...cellsOf(column).map((cell) => (cell.includes('%') ? 1 : (readNumber(cell) ?? 0))));

  const balanceColumn = (columns.balance ?? columns.originalBalance) as number;
  const mark = options.decimalMark ?? decimalMarkOf(cellsOf(balanceColumn), cellsOf(columns.rate));
  const scales = headings.map(amountScale);
  // An amount with a unit of its own, such as 2.5mm, ignores its heading's.
  const amount = (cells: string[], column = -1): number => {
    const cell = cellAt(cells, column);
    const plain = readNumber(cell, mark);
    if (plain !== undefined) return scales[column] * plain;
    return (/\d\s*(k|mm|mn|bn)$/i.test(cell) ? parseAmount(cell.replace('$', '')) : undefined) ?? Number.NaN;
  };
  const balance = (cells: string[]): number => amount(cells, balanceColumn);

  /** A loan with no balance is paid off, unless it is new and has no zero balance code. */
  function owedBy(cells: string[]): { dollars: number; masked?: boolean } | string {
    const code = tape.text(cells, 'zeroBalanceCode');
    if (!isMissing(code) && readNumber(code) !== 0) return 'Paid off: it has a zero balance code';
    const owed = balance(cells);
    if (owed >= 0.005 && owed < 1e13) return { dollars: owed };
    const cell = cellAt(cells, balanceColumn);
    const isNew = (owed === 0 || isMissing(cell)) && tape.has('period') && tape.months(cells, 'age') <= MASKED_MONTHS;
    if (!isNew) return owed === 0 ? 'Paid off: the balance is zero' : unusable('balance', cell);
    const original = amount(cells, columns.originalBalance);
    if (!tape.has('zeroBalanceCode'))
      return 'A new loan with no balance, and no zero balance code to say whether it is masked or paid off';
    if (!(original >= 0.005 && original < 1e13)) return 'A new loan whose balance is masked, with no original balance';
    return { dollars: original, masked: true };
  }

  const small = largest(columns.rate) > 0 && largest(columns.rate) < SMALL_RATE;
  if (small && !options.rateUnits)
    warn(
      `Rates such as ${cellsOf(columns.rate)[0]} were read as decimals, since no mortgage rate is that low in percent.`,
    );
  const rateScale = (options.rateUnits ? options.rateUnits === 'decimal' : small) ? 100 : 1;

  function feeScale(column: number): number {
    if (/bp/i.test(headings[column])) return 0.01;
    const size = largest(column);
    const scale = size > MOST_FEE ? 0.01 : size < LEAST_FEE ? 100 : 1;
    if (size && scale !== rateScale)
      warn(
        `"${headings[column]}" was read in ${scale < 1 ? 'basis points' : scale > 1 ? 'decimals' : 'percent'}, going by its size.`,
      );
    return scale;
  }
  const netColumn = options.servicingFee === undefined ? columns.netRate : undefined;
  const fees = (
    options.servicingFee === undefined && netColumn === undefined ? [columns.servicingFee, columns.guaranteeFee] : []
  )
    .filter((column) => column !== undefined)
    .map((column) => ({ column, scale: feeScale(column) }));

  const productOf = productReader(tape, Object.keys(options.columns ?? {}));
  const termsOf = termReader(tape);

  function loan(cells: string[]): Loan | string {
    const text = (column: number | undefined): string => cellAt(cells, column);
    const figure = (column: number | undefined, scale = 1): number =>
      (readNumber(text(column)) ?? Number.NaN) * (text(column).includes('%') ? 1 : scale);
    if (cells.length > headings.length && cells.slice(headings.length).some((cell) => cell.trim()))
      return 'More cells than there are headings';
    const owed = errorIn(tape, cells) ?? owedBy(cells);
    if (typeof owed === 'string') return owed;
    const product = productOf(cells);
    if (product.stepped) return 'Step-rate and graduated-payment loans are not modelled';
    // Freddie Mac gives no gross rate for an adjustable pool. It is over the net rate by the gap between the two margins.
    const wacPct =
      isMissing(text(columns.rate)) && product.adjustable
        ? tidy(
            figure(columns.netRate, rateScale) +
              figure(columns.margin, rateScale) -
              figure(columns.netMargin, rateScale),
          )
        : figure(columns.rate, rateScale);
    if (!(wacPct >= 0 && wacPct <= 50))
      return product.adjustable ? `${ARM}, with no usable current rate` : unusable('rate', text(columns.rate));
    const fee = options.servicingFee ?? fees.reduce((total, { column, scale }) => total + figure(column, scale), 0);
    const netCouponPct = netColumn === undefined ? wacPct - fee : figure(netColumn, rateScale);
    if (!(netCouponPct >= 0 && netCouponPct <= wacPct + 1e-9))
      return unusable('net rate', text(netColumn ?? fees[0]?.column ?? columns.rate));
    const terms = termsOf(cells);
    if (typeof terms === 'string') return terms;
    const adjustable = product.adjustable
      ? adjustableOf(tape, cells, product.words, { wacPct, ...terms }, rateScale)
      : undefined;
    if (typeof adjustable === 'string') return adjustable;
    const principal = principalOf(tape, cells, product, terms);
    if (typeof principal === 'string') return principal;
    const factor = figure(columns.factor);
    return {
      cents: Math.round(owed.dollars * 100),
      masked: owed.masked,
      wacPct,
      netCouponPct,
      wamMonths: terms.wamMonths,
      ageMonths: terms.ageMonths,
      factor: factor > 0 && factor <= 1 ? factor : 1,
      interestOnlyMonths: principal.interestOnlyMonths,
      amortisationMonths: principal.amortisationMonths,
      adjustable,
    };
  }
  return { loan, balance };
}
