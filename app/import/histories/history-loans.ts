// What a history's row says of its loans, from whichever columns it has.

import { InputError } from '../../../engine/errors.ts';
import { LIMITS } from '../../../engine/limits.ts';
import type { CollateralLine } from '../../../engine/mortgage/collateral/line.ts';
import { monthNumber, type Observation } from '../../../engine/mortgage/history/history.ts';
import { programIn as agencyIn } from '../../book/words.ts';
import { isError, isMissing, readNumber, unusable } from '../table/cells.ts';
import { readMonthOrDate } from '../table/months.ts';
import type { Row } from '../table/table.ts';
import type { HistoryTable } from './history-table.ts';

export type Program = NonNullable<CollateralLine['program']>;
export type RowLoans = Omit<Observation, 'weight' | 'cprPct'>;

/** The usual WAC over the coupon, for a file that has only coupons. */
const FEES_PCT = { conventional: 0.7, ginnie: 0.5 };

/** Freddie Mac leaves an adjustable pool's WAC blank, and gives its coupon. */
const hasWac = (table: HistoryTable, row: Row): boolean =>
  table.has('wac') && (table.text(row, 'wac') !== '' || !table.has('coupon'));

const hasPaidOff = (table: HistoryTable, row: Row): boolean =>
  (['factor', 'balance'] as const).some((left) => readNumber(table.text(row, left)) === 0);

function programIn(table: HistoryTable, row: Row): Program | undefined {
  const text = table.text(row, 'program');
  // Ginnie Mae's CUSIPs start with 361 or 362.
  if (isMissing(text) && !isError(text)) return /^36[12]\w{6}$/.test(table.text(row, 'cusip')) ? 'ginnie' : undefined;
  if (/^(ginnie|gn|g2|gov|fha|va\b)/i.test(text)) return 'ginnie';
  if (/^(conv|fannie|freddie|fn|fh|fg|fr|umbs)/i.test(text)) return 'conventional';
  const { agency } = agencyIn(text) ?? {};
  if (agency) return agency === 'ginnie' ? 'ginnie' : 'conventional';
  throw new InputError(`Row ${row.row}: ${unusable('program', text)}. Write conventional or ginnie.`);
}

function termIn(table: HistoryTable, row: Row): number | undefined {
  const text = table.text(row, 'term');
  if ((isMissing(text) && !isError(text)) || text === '777') return undefined;
  const count = readNumber(text.replace(/[\s-]*(y|yrs?|years?|m|mos?|months?)$/i, '')) ?? 0;
  if (count < 1 || count > LIMITS.months)
    throw new InputError(`Row ${row.row}: ${unusable('term', text)}. Write it as 360 or 30yr.`);
  return count <= 40 && !/m/i.test(text) ? 12 * count : count;
}

function monthsToMaturity(table: HistoryTable, row: Row, month: number): number | undefined {
  const text = table.text(row, 'maturity');
  const date = readMonthOrDate(text, 'mdy') ?? readMonthOrDate(text, 'dmy');
  if (!date) return undefined;
  const months = monthNumber(date) - month;
  if (months >= 0 && months <= LIMITS.months) return months;
  throw new InputError(`Row ${row.row}: ${unusable('maturity', text)}. Give a date within 40 years after the row's.`);
}

/** A year's loans are taken to be made evenly through it. */
function ageIn(table: HistoryTable, row: Row, month: number, term: number): number {
  if (table.has('age')) return table.number(row, 'age');
  if (table.has('wam')) return Math.max(0, term - table.number(row, 'wam'));
  const year = table.has('vintage') ? table.number(row, 'vintage') : table.number(row, 'maturityYear') - term / 12;
  const since = month - 12 * year;
  return Math.min(term, Math.max(0, since / 2, since - 5.5));
}

/** Refuses a table that does not describe its loans, and says what is assumed of them. `amortises` is for speeds from balances. */
export function loanWarnings(table: HistoryTable, amortises: boolean): string[] {
  const { has, beforeAssuming } = table;
  const termless = !has('wam') && !has('term') && !has('maturity');
  if (amortises && !has('term')) table.beforeAssumingWam();
  const isLive = (row: Row): boolean => !hasPaidOff(table, row);
  const noWac = table.rows.find((row) => !hasWac(table, row) && (isLive(row) || !has('wac')));
  const noWam =
    has('wam') && !has('term') && table.rows.find((row) => isLive(row) && table.optional(row, 'wam') === undefined);
  beforeAssuming(['wac', ...(termless ? (['wam', 'term'] as const) : []), ...(has('wam') ? [] : (['age'] as const))]);
  if (!has('wac') && !has('coupon')) throw new InputError("No column is headed WAC. Add the loans' average note rate.");
  const dated = has('age') || has('wam');
  if (!dated && !has('vintage') && !has('maturityYear'))
    throw new InputError("No column is headed Age. Add the loans' age in months, or their WAM or vintage.");
  return [
    ...(!noWac
      ? []
      : [
          `${has('wac') ? `Row ${noWac.row} has` : 'There is'} no WAC, so it is taken as the coupon plus ${FEES_PCT.conventional}, or ${FEES_PCT.ginnie} for Ginnie Mae.`,
        ]),
    ...(dated ? [] : [`There is no age, so it is estimated from the ${has('vintage') ? 'vintage' : 'maturity year'}.`]),
    ...(has('maturity') ? ['There is no WAM, so the months to maturity stand in for it.'] : []),
    ...(noWam ? [`Row ${noWam.row} has no WAM. The loans of such rows are taken as 30-year ones.`] : []),
    ...(termless && amortises
      ? [
          'There is no WAM and no term, so the loans are taken as 30-year ones. For shorter loans the speeds are too high: add a WAM column.',
        ]
      : []),
  ];
}

/** `usual` is the program of a row that does not show its own. */
export function loansIn(table: HistoryTable, row: Row, usual: Program = 'conventional'): RowLoans {
  const [month, program, term] = [table.month(row), programIn(table, row) ?? usual, termIn(table, row)];
  // A pool that has paid off has no loans to describe.
  if (hasPaidOff(table, row) && !table.has('cpr'))
    return { row: row.row, month, wacPct: 0, age: 0, termMonths: 0, program };
  const age = ageIn(table, row, month, term ?? 360);
  const wam = table.optional(row, 'wam') ?? monthsToMaturity(table, row, month);
  return {
    row: row.row,
    month,
    wacPct: hasWac(table, row) ? table.number(row, 'wac') : table.number(row, 'coupon') + FEES_PCT[program],
    age,
    termMonths: wam === undefined ? (term ?? 360) : age + wam,
    program,
    satoPct: table.optional(row, 'sato'),
    loanSize: table.optional(row, 'loanSize'),
  };
}
