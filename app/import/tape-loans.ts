// One row of a tape as a loan, or the reason that it is left out.
import { amountScale, cellAt, type DecimalMark, decimalMarkOf, isMissing, readNumber, unusable } from './cells.ts';
import { type RATE_UNITS, SMALL_RATE } from './curve.ts';
import type { Row } from './table.ts';
import type { TapeColumns } from './tape-columns.ts';
import { productReader } from './tape-products.ts';
import { type TermOptions, termReader } from './tape-terms.ts';

export interface Loan {
  cents: number;
  wacPct: number;
  netCouponPct: number;
  wamMonths: number;
  ageMonths: number;
  factor: number;
}

export interface LoanOptions extends TermOptions {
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

/** Settles the tape's units from its first rows. */
export function loanReader(
  headings: string[],
  columns: TapeColumns,
  sample: Row[],
  options: LoanOptions,
  warnings: string[],
): LoanReader {
  const cellsOf = (column: number | undefined): string[] =>
    sample.map(({ cells }) => cells[column ?? -1] ?? '').filter((cell) => !isMissing(cell));
  const largest = (column: number | undefined): number =>
    Math.max(0, ...cellsOf(column).map((cell) => (cell.includes('%') ? 1 : (readNumber(cell) ?? 0))));

  const balanceColumn = (columns.balance ?? columns.originalBalance) as number;
  const mark = options.decimalMark ?? decimalMarkOf(cellsOf(balanceColumn), cellsOf(columns.rate));
  const balanceScale = amountScale(headings[balanceColumn]);
  const balance = (cells: string[]): number =>
    balanceScale * (readNumber(cellAt(cells, balanceColumn), mark) ?? Number.NaN);

  const small = largest(columns.rate) > 0 && largest(columns.rate) < SMALL_RATE;
  if (small && !options.rateUnits)
    warnings.push(
      `Rates such as ${cellsOf(columns.rate)[0]} were read as decimals, since no mortgage rate is that low in percent.`,
    );
  const rateScale = (options.rateUnits ? options.rateUnits === 'decimal' : small) ? 100 : 1;

  function feeScale(column: number): number {
    if (/bp/i.test(headings[column])) return 0.01;
    const size = largest(column);
    const scale = size > MOST_FEE ? 0.01 : size < LEAST_FEE ? 100 : 1;
    if (size && scale !== rateScale)
      warnings.push(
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

  const whyUnmodelled = productReader(headings, columns, Object.keys(options.columns ?? {}), sample, warnings);
  const termsOf = termReader(headings, columns, sample, options, warnings);

  function loan(cells: string[]): Loan | string {
    const text = (column: number | undefined): string => cellAt(cells, column);
    const figure = (column: number | undefined, scale = 1): number =>
      (readNumber(text(column)) ?? Number.NaN) * (text(column).includes('%') ? 1 : scale);
    if (cells.length > headings.length && cells.slice(headings.length).some((cell) => cell.trim()))
      return 'More cells than there are headings';
    const unmodelled = whyUnmodelled(cells);
    if (unmodelled) return unmodelled;
    const owed = balance(cells);
    if (owed === 0) return 'Paid off: the balance is zero';
    if (!(owed >= 0.005 && owed < 1e13)) return unusable('balance', text(balanceColumn));
    const wacPct = figure(columns.rate, rateScale);
    if (!(wacPct >= 0 && wacPct <= 50)) return unusable('rate', text(columns.rate));
    const fee = options.servicingFee ?? fees.reduce((total, { column, scale }) => total + figure(column, scale), 0);
    const netCouponPct = netColumn === undefined ? wacPct - fee : figure(netColumn, rateScale);
    if (!(netCouponPct >= 0 && netCouponPct <= wacPct + 1e-9))
      return unusable('net rate', text(netColumn ?? fees[0]?.column ?? columns.rate));
    const terms = termsOf(cells);
    if (typeof terms === 'string') return terms;
    const factor = figure(columns.factor);
    return {
      cents: Math.round(owed * 100),
      wacPct,
      netCouponPct,
      ...terms,
      factor: factor > 0 && factor <= 1 ? factor : 1,
    };
  }
  return { loan, balance };
}
