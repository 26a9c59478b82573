// A history's table: which column is which, and its cells as checked numbers.

import { InputError, inDigits } from '../../../engine/errors.ts';
import { LIMITS } from '../../../engine/limits.ts';
import { monthNumber } from '../../../engine/mortgage/history/history.ts';
import { RATE_UNITS } from '../curves/curve.ts';
import {
  amountScale,
  cellAt,
  type DecimalMark,
  decimalMarkOf,
  isMissing,
  readNumber,
  unusable,
} from '../table/cells.ts';
import type { DateOrder } from '../table/dates.ts';
import { monthReader, readMonthOrDate } from '../table/months.ts';
import { Ambiguity, NoTable } from '../table/question.ts';
import { findColumns, isComment, type Reading, type Row, readTable, type TableRequest } from '../table/table.ts';

const SPELLINGS = {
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
export type HistoryColumn = keyof typeof SPELLINGS;

/** What a message calls a column, and its range. */
const NUMBERS = {
  wac: ['WAC', 0, 30],
  coupon: ['coupon', 0, 30],
  age: ['age', 0, LIMITS.months],
  wam: ['WAM', 0, LIMITS.months],
  vintage: ['vintage', 1950, 2200],
  maturityYear: ['maturity year', 1950, 2200],
  sato: ['SATO', -10, 10],
  loanSize: ['loan size', 1000, 1e8],
  loans: ['loan count', 0, 1e10],
  balance: ['balance', 0, 1e15],
  closing: ['closing balance', 0, 1e15],
  face: ['original face', 0, 1e15],
  factor: ['factor', 0, 1],
  cpr: ['CPR', -50, 100],
  smm: ['SMM', -5, 100],
  countCpr: ['CPR', -50, 100],
  balanceCpr: ['CPR', -50, 100],
} satisfies Partial<Record<HistoryColumn, [string, number, number]>>;
export type NumberColumn = keyof typeof NUMBERS;

const AMOUNTS: HistoryColumn[] = ['loanSize', 'loans', 'balance', 'closing', 'face'];
const SPEEDS: HistoryColumn[] = ['cpr', 'smm', 'countCpr', 'balanceCpr'];
const MOST_ROWS = 1_000_000;
const HEADING_WITHIN = 50;

export interface HistoryFile extends TableRequest {
  dateOrder?: DateOrder;
  decimalMark?: DecimalMark;
  /** Of the speeds. */
  rateUnits?: 'percent' | 'decimal';
}

export interface HistoryTable {
  rows: Row[];
  has(column: HistoryColumn): boolean;
  text(row: Row, column: HistoryColumn): string;
  /** Rates are in percent. `optional` gives nothing for a blank, which `number` refuses. */
  optional(row: Row, column: NumberColumn): number | undefined;
  number(row: Row, column: NumberColumn): number;
  month(row: Row): number;
  warnings: string[];
}

type Columns = Partial<Record<HistoryColumn, number>>;

async function readRows(
  request: HistoryFile,
  reading: Reading,
): Promise<{ headings: string[]; rows: Row[]; warnings: string[] }> {
  let headings: string[] | undefined;
  const rows: Row[] = [];
  let [skipped, month] = [0, 0];
  const warnings = await readTable(request, reading, (cells, row) => {
    if (isComment(cells)) return;
    if (headings) {
      const cell = cellAt(cells, month);
      // Repeated headings, totals and notes.
      const isNote = !/\d/.test(cell) && cells.some((each) => /^\s*((grand )?totals?|sum|average)\b/i.test(each));
      const isLoneText = cells.filter((each) => each.trim()).length === 1 && !readMonthOrDate(cell, 'mdy');
      if (isNote || isLoneText || cell === headings[month].trim()) return;
      if (rows.push({ cells, row }) > MOST_ROWS)
        throw new InputError(
          `Row ${row} is past the limit of ${inDigits(MOST_ROWS)} rows. Group the pools into cohorts.`,
        );
    } else if (skipped++ < HEADING_WITHIN) {
      const found = findColumns(cells, SPELLINGS);
      if (found.month !== undefined && Object.keys(found).length > 1) [headings, month] = [cells, found.month];
    }
  });
  if (!headings)
    throw new NoTable(
      'No row has the headings of a history. It needs a Month column, with others such as Pool, WAC, Age, Balance, and CPR or Factor.',
    );
  if (!rows.length) throw new InputError('There are no rows under the headings. Add one for each pool and month.');
  return { headings, rows, warnings };
}

/** What each column's numbers are multiplied by. */
function scalesOf(
  headings: string[],
  columns: Columns,
  cellsOf: (column: HistoryColumn) => string[],
  units: HistoryFile['rateUnits'],
): Partial<Record<HistoryColumn, number>> {
  const allUnder = (column: HistoryColumn, limit: number): boolean => {
    const cells = cellsOf(column);
    return (
      cells.some((cell) => readNumber(cell)) &&
      cells.every((cell) => !cell.includes('%') && (readNumber(cell) ?? 0) <= limit)
    );
  };
  const decimals = allUnder('wac', 0.25) || allUnder('coupon', 0.25);
  const speedScale = (column: HistoryColumn): number => {
    if (units) return units === 'decimal' ? 100 : 1;
    if (!allUnder(column, column === 'smm' && !decimals ? 0.05 : 1)) return 1;
    if (decimals && column !== 'smm') return 100;
    throw new Ambiguity({
      field: 'rateUnits',
      text: `The speeds under "${headings[columns[column] as number]}" are so small that they could be decimals rather than percentages.`,
      choices: RATE_UNITS,
    });
  };
  const heading = (column: HistoryColumn): string => cellAt(headings, columns[column]);
  return Object.fromEntries([
    ...AMOUNTS.map((column) => [column, amountScale(heading(column))]),
    ...SPEEDS.map((column) => [column, speedScale(column)]),
    ...(['wac', 'coupon'] as const).map((column) => [column, allUnder(column, 0.25) ? 100 : 1]),
    ['sato', /\bbps?\b/i.test(heading('sato')) ? 0.01 : decimals && allUnder('sato', 0.05) ? 100 : 1],
    ['factor', heading('factor').includes('%') || cellsOf('factor').some((cell) => cell.includes('%')) ? 0.01 : 1],
    ...(['age', 'wam'] as const).map((column) => [column, /\b(years|yrs)\b/i.test(heading(column)) ? 12 : 1]),
  ]);
}

export async function readHistoryTable(request: HistoryFile, reading: Reading): Promise<HistoryTable> {
  const { headings, rows, warnings } = await readRows(request, reading);
  const columns: Columns = findColumns(headings, SPELLINGS);
  const has = (column: HistoryColumn): boolean => columns[column] !== undefined;
  const text = ({ cells }: Row, column: HistoryColumn): string => cellAt(cells, columns[column]);
  const cellsOf = (column: HistoryColumn): string[] => (has(column) ? rows.map((row) => text(row, column)) : []);
  const sample = (wanted: HistoryColumn[]): string[] => wanted.flatMap((column) => cellsOf(column).slice(0, 500));
  const mark = request.decimalMark ?? decimalMarkOf(sample(AMOUNTS), sample(['wac', 'coupon', 'factor', ...SPEEDS]));
  const scales = scalesOf(headings, columns, cellsOf, request.rateUnits);
  const dateIn = monthReader(cellsOf('month'), request.dateOrder);

  function number(row: Row, column: NumberColumn): number {
    const [[what, low, high], cell] = [NUMBERS[column], text(row, column)];
    const value = (readNumber(cell, AMOUNTS.includes(column) ? mark : undefined) ?? Number.NaN) * (scales[column] ?? 1);
    if (value >= low && value <= high) return value;
    const wanted = high > 1e9 ? 'a number, 0 or more' : `a number from ${low} to ${high}`;
    throw new InputError(`Row ${row.row}: ${unusable(what, cell)}. Give ${wanted}, or remove the row.`);
  }
  return {
    rows,
    has,
    text,
    number,
    optional: (row, column) => (isMissing(text(row, column)) ? undefined : number(row, column)),
    month(row) {
      const date = dateIn(text(row, 'month'));
      if (!date) throw new InputError(`Row ${row.row}: ${unusable('month', text(row, 'month'))}. Write it as 2024-06.`);
      return monthNumber(date);
    },
    warnings,
  };
}
