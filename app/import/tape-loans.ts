// One row of a tape as a loan, or the reason that it is left out.
import { LIMITS } from '../../engine/limits.ts';
import { type DecimalMark, isMissing, markShownBy, readNumber } from './cells.ts';
import { type RATE_UNITS, SMALL_RATE } from './curve.ts';
import { Ambiguity } from './question.ts';
import type { Row } from './table.ts';
import type { TapeColumns } from './tape-columns.ts';

export interface Loan {
  cents: number;
  wacPct: number;
  netCouponPct: number;
  wamMonths: number;
  ageMonths: number;
  factor: number;
}

export interface LoanOptions {
  /** Percent a year, for a tape with no net rate. */
  servicingFee?: number;
  rateUnits?: keyof typeof RATE_UNITS;
  decimalMark?: DecimalMark;
}

export const DECIMAL_MARKS = { point: 'Point: 1,234.5', comma: 'Comma: 1.234,5' };
const ADJUSTABLE = 'Adjustable-rate (ARM) loans are not modelled';
const INTEREST_ONLY = 'Interest-only loans are not modelled';
const YES = /^(y|yes|t|true|x|io|arm|interest.only|[1-9]\d*)$/i;
const ADJUSTS = /\barms?\b|arm\d|\darm|adj|variable|float|hybrid|^a$|^\d{1,2}\/[16]\b/i;

/** The mark that a sample of a table's amounts and rates uses for decimals. */
export function decimalMarkOf(amounts: string[], rates: string[]): DecimalMark {
  const shown = amounts.map(markShownBy).find(Boolean);
  if (shown) return shown;
  const rate = rates.find((cell) => /\d[.,]\d/.test(cell));
  if (rate) return rate.includes(',') ? 'comma' : 'point';
  const unclear = amounts.find((cell) => /\d\.\d/.test(cell));
  if (unclear)
    throw new Ambiguity({
      field: 'decimalMark',
      text: `In amounts such as ${unclear}, the point could mark decimals or thousands.`,
      choices: DECIMAL_MARKS,
    });
  return 'point';
}

/** Settles the tape's units from its first rows. */
export function loanReader(
  headings: string[],
  columns: TapeColumns,
  sample: Row[],
  options: LoanOptions,
  warnings: string[],
): (cells: string[]) => Loan | string {
  const balanceColumn = (columns.balance ?? columns.originalBalance) as number;
  const cellsOf = (column: number | undefined): string[] =>
    sample.map(({ cells }) => cells[column ?? -1] ?? '').filter((cell) => !isMissing(cell));
  const mark = options.decimalMark ?? decimalMarkOf(cellsOf(balanceColumn), cellsOf(columns.rate));
  const largest = (column: number | undefined): number =>
    Math.max(0, ...cellsOf(column).map((cell) => (cell.includes('%') ? 1 : (readNumber(cell) ?? 0))));
  const small = largest(columns.rate) > 0 && largest(columns.rate) < SMALL_RATE;
  if (small && !options.rateUnits)
    warnings.push(
      `Rates such as ${cellsOf(columns.rate)[0]} were read as decimals, since no mortgage rate is that low in percent.`,
    );
  const rateScale = (options.rateUnits ? options.rateUnits === 'decimal' : small) ? 100 : 1;
  const feeScale = /bp/i.test(headings[columns.servicingFee ?? -1] ?? '') ? 0.01 : rateScale;
  const monthsIn = (column: number | undefined): number => (/year|yrs/i.test(headings[column ?? -1] ?? '') ? 12 : 1);
  const scales = {
    remaining: monthsIn(columns.remainingTerm),
    age: monthsIn(columns.age),
    term: monthsIn(columns.originalTerm),
  };
  const termColumn = (columns.remainingTerm ?? columns.originalTerm) as number;
  if (monthsIn(termColumn) === 1 && largest(termColumn) <= 40)
    warnings.push(`"${headings[termColumn]}" was read as months. If it holds years, put "(years)" in its heading.`);

  return (cells) => {
    const text = (column: number | undefined): string => (column === undefined ? '' : (cells[column]?.trim() ?? ''));
    const figure = (column: number | undefined, scale = 1): number =>
      (readNumber(text(column)) ?? Number.NaN) * (text(column).includes('%') ? 1 : scale);
    const fault = (what: string, column: number | undefined): string =>
      isMissing(text(column)) ? `No ${what}` : `The ${what} is not usable: ${text(column).slice(0, 30)}`;
    if (/^(grand |sub-?)?totals?\b|^(weighted )?average|^sum$/i.test(cells.find(Boolean)?.trim() ?? ''))
      return 'A row of totals';
    if (cells.length > headings.length && cells.slice(headings.length).some((cell) => cell.trim()))
      return 'More cells than there are headings';
    const margin = figure(columns.margin);
    const indexed =
      !isMissing(text(columns.index)) &&
      (/[a-z]/i.test(text(columns.index)) ? !/fix/i.test(text(columns.index)) : margin > 0 && margin < 50);
    if (
      ADJUSTS.test(text(columns.product)) ||
      YES.test(text(columns.adjustable)) ||
      indexed ||
      (margin > 0 && margin < 50)
    )
      return ADJUSTABLE;
    if (YES.test(text(columns.interestOnly)) || /\bio\b|interest.only/i.test(text(columns.product)))
      return INTEREST_ONLY;
    if (/balloon|step|gpm/i.test(text(columns.product))) return 'Balloon and step-rate loans are not modelled';
    const balance = readNumber(text(balanceColumn), mark) ?? Number.NaN;
    if (balance === 0) return 'Paid off: the balance is zero';
    if (!(balance >= 0.005 && balance < 1e13)) return fault('balance', balanceColumn);
    const wacPct = figure(columns.rate, rateScale);
    if (!(wacPct >= 0 && wacPct <= 50)) return fault('rate', columns.rate);
    const fee = options.servicingFee ?? figure(columns.servicingFee, feeScale);
    const netCouponPct =
      columns.netRate === undefined || options.servicingFee !== undefined
        ? wacPct - fee
        : figure(columns.netRate, rateScale);
    if (!(netCouponPct >= 0 && netCouponPct <= wacPct + 1e-9))
      return fault('net rate', columns.netRate ?? columns.servicingFee ?? columns.rate);
    const [term, age] = [figure(columns.originalTerm, scales.term), figure(columns.age, scales.age)];
    const wamMonths =
      columns.remainingTerm === undefined
        ? term - (columns.age === undefined ? 0 : age)
        : figure(columns.remainingTerm, scales.remaining);
    if (!(wamMonths >= 1 && wamMonths <= LIMITS.months)) return fault('remaining term', termColumn);
    const ageMonths = columns.age === undefined ? Math.max(0, term - wamMonths) || 0 : age;
    // Agencies give a loan the age −1 until its first payment is due.
    if (!(ageMonths >= -2 && ageMonths <= 720)) return fault('age', columns.age);
    const factor = figure(columns.factor);
    return {
      cents: Math.round(balance * 100),
      wacPct,
      netCouponPct,
      wamMonths,
      ageMonths: Math.max(0, ageMonths),
      factor: factor > 0 && factor <= 1 ? factor : 1,
    };
  };
}
