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
  isError,
  isMissing,
  readNumber,
  unusable,
} from '../table/cells.ts';
import {
  askBeforeAssuming,
  type ColumnsRead,
  columnsRead,
  findColumns,
  type Mapping,
  refuseUnmapped,
  type Wanted,
} from '../table/columns.ts';
import type { DateOrder } from '../table/dates.ts';
import { monthReader, readMonthOrDate } from '../table/months.ts';
import { Ambiguity, NoTable } from '../table/question.ts';
import { isComment, type Reading, type Row, readTable, type TableRequest } from '../table/table.ts';
import { VOCABULARY } from '../vocabulary.ts';

export const HISTORY_WANTS = {
  name: ['cohort', 'poolNumber', 'name', 'identifier', 'cusip', 'description'],
  cusip: ['cusip'],
  month: ['month', 'period', 'from', 'factorDate', 'paid'],
  wac: ['wac', 'currentRate', 'rate', 'originalRate'],
  coupon: ['coupon', 'netRate'],
  age: ['age'],
  wam: ['wam'],
  term: ['term'],
  maturity: ['maturity'],
  vintage: ['vintage'],
  maturityYear: ['maturityYear'],
  sato: ['sato'],
  program: ['program'],
  loanSize: ['loanSize'],
  loans: ['loans'],
  balance: ['balance', 'openingBalance'],
  closing: ['closingBalance'],
  face: ['originalBalance'],
  factor: ['factor'],
  cpr: ['cpr'],
  smm: ['smm'],
  countCpr: ['countCpr'],
  balanceCpr: ['balanceCpr'],
  payoffs: ['payoffs'],
} satisfies Wanted<string>;
export type HistoryColumn = keyof typeof HISTORY_WANTS;
export type NumberColumn = Exclude<
  HistoryColumn,
  'name' | 'cusip' | 'month' | 'term' | 'maturity' | 'program' | 'payoffs'
>;

const AMOUNTS: HistoryColumn[] = ['loanSize', 'loans', 'balance', 'closing', 'face'];
const SPEEDS: HistoryColumn[] = ['cpr', 'smm', 'countCpr', 'balanceCpr'];
/** These may fall by one a month too. */
const OTHER_FIGURES = /ltv|loan.to.value|fico|score|dti|count|loans|percent|pct|%/i;
const SHORT_TERM = /^(10|15|20)[ -]?(y|yrs?|years?)$/i;
const LONGEST_YEARS = 40;
const MOST_ROWS = 1_000_000;
const HEADING_WITHIN = 50;

export interface HistoryFile extends TableRequest {
  dateOrder?: DateOrder;
  decimalMark?: DecimalMark;
  /** Of the speeds. */
  rateUnits?: 'percent' | 'decimal';
  columns?: Mapping;
}

export interface HistoryTable {
  rows: Row[];
  has(column: HistoryColumn): boolean;
  text(row: Row, column: HistoryColumn): string;
  /** Rates are in percent. `optional` gives nothing for a blank, which `number` refuses. */
  optional(row: Row, column: NumberColumn): number | undefined;
  number(row: Row, column: NumberColumn): number;
  month(row: Row): number;
  /** Asks the user about any unused column that may be one of these. */
  beforeAssuming(columns: HistoryColumn[]): void;
  /** The same for the WAM, which is also known by cells that fall by one a month, and for a term such as `15yr`. */
  beforeAssumingWam(): void;
  read: ColumnsRead;
  warnings: string[];
}

/** The agencies write 777 or 9999 for a figure that does not apply. */
function isNone(column: NumberColumn, cell: string): boolean {
  if (isError(cell) && column === 'wam') return false;
  return isMissing(cell) || (column === 'loanSize' && Number(cell) === 0) || (column === 'wam' && cell === '777');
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
      const found = findColumns(cells, HISTORY_WANTS, request.columns);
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

/** Most of the column's steps from row to row are a month off a term. */
function countsDown(rows: Row[], column: number, monthOf: (row: Row) => number): boolean {
  const values = rows.slice(0, 200).map((row) => [monthOf(row), readNumber(cellAt(row.cells, column)) ?? 0]);
  const steps = values.slice(1).flatMap(([month, value], i) => {
    const [monthBefore, before] = values[i];
    const isTerm = value > 0 && value <= LIMITS.months;
    return Math.abs(month - monthBefore) === 1 ? [isTerm ? (value - before) / (month - monthBefore) : 0] : [];
  });
  return 2 * steps.filter((step) => step <= -0.7 && step >= -2).length > steps.length;
}

export async function readHistoryTable(request: HistoryFile, reading: Reading): Promise<HistoryTable> {
  const { headings, rows, warnings } = await readRows(request, reading);
  const columns: Columns = findColumns(headings, HISTORY_WANTS, request.columns);
  refuseUnmapped(headings, columns, request.columns);
  // A maturity serves only for want of a WAM or a term. It may hold the months that are left.
  const maturities = rows.map(({ cells }) => cellAt(cells, columns.maturity));
  const counts = maturities.map((cell) => readNumber(cell) ?? Number.NaN);
  const areMonths = counts.every((count) => count <= LIMITS.months) && counts.some((count) => count > LONGEST_YEARS);
  const areDates = maturities.every((cell) => readMonthOrDate(cell, 'mdy') ?? readMonthOrDate(cell, 'dmy'));
  if (areMonths && columns.term === undefined && request.columns?.wam !== '') columns.wam ??= columns.maturity;
  if (!areDates || (columns.wam ?? columns.term) !== undefined) delete columns.maturity;
  // A description may hold a coupon that drifts, so it names pools only where a month has several.
  const months = rows.map(({ cells }) => cellAt(cells, columns.month));
  const isDescribed = /desc/i.test(cellAt(headings, columns.name)) && !request.columns?.name;
  if (isDescribed && new Set(months).size === months.length) delete columns.name;
  const headed = { headings, columns, wanted: HISTORY_WANTS, mapping: request.columns };
  const has = (column: HistoryColumn): boolean => columns[column] !== undefined;
  const text = ({ cells }: Row, column: HistoryColumn): string => cellAt(cells, columns[column]);
  const cellsOf = (column: HistoryColumn): string[] => (has(column) ? rows.map((row) => text(row, column)) : []);
  const sample = (wanted: HistoryColumn[]): string[] => wanted.flatMap((column) => cellsOf(column).slice(0, 500));
  const mark = request.decimalMark ?? decimalMarkOf(sample(AMOUNTS), sample(['wac', 'coupon', 'factor', ...SPEEDS]));
  const scales = scalesOf(headings, columns, cellsOf, request.rateUnits);
  const dateIn = monthReader(cellsOf('month'), request.dateOrder);

  function number(row: Row, column: NumberColumn): number {
    const { label: what, range: [low, high] = [0, 0] } = VOCABULARY[HISTORY_WANTS[column][0]];
    const cell = text(row, column);
    const value = (readNumber(cell, AMOUNTS.includes(column) ? mark : undefined) ?? Number.NaN) * (scales[column] ?? 1);
    if (value >= low && value <= high) return value;
    // The agencies give loans the age −1 until their first payment is due.
    if (column === 'age' && value >= -2 && value < 0) return 0;
    const wanted = high > 1e9 ? 'a number, 0 or more' : `a number from ${low} to ${high}`;
    throw new InputError(`Row ${row.row}: ${unusable(what, cell)}. Give ${wanted}, or remove the row.`);
  }
  function month(row: Row): number {
    const date = dateIn(text(row, 'month'));
    if (!date) throw new InputError(`Row ${row.row}: ${unusable('month', text(row, 'month'))}. Write it as 2024-06.`);
    return monthNumber(date);
  }
  return {
    rows,
    has,
    read: columnsRead(headed),
    beforeAssuming: (wanted) => askBeforeAssuming(headed, wanted),
    beforeAssumingWam() {
      askBeforeAssuming(
        headed,
        ['wam'],
        (column) => !OTHER_FIGURES.test(headings[column]) && countsDown(rows, column, month),
      );
      if (has('wam') || has('maturity')) return;
      askBeforeAssuming(headed, ['term'], (column) => rows.some(({ cells }) => SHORT_TERM.test(cellAt(cells, column))));
    },
    text,
    number,
    optional: (row, column) => (isNone(column, text(row, column)) ? undefined : number(row, column)),
    month,
    warnings,
  };
}
