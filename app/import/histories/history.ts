// A history of pools or cohorts: a row for each and month, with a speed or with what is left.

import { InputError, inDigits } from '../../../engine/errors.ts';
import { annualRate } from '../../../engine/mortgage/collateral/monthly-rate.ts';
import type { Basis } from '../../../engine/mortgage/collateral/prepayment/agency-terms.ts';
import {
  type Cohort,
  groupedBy,
  monthName,
  type Observation,
  observationsOf,
} from '../../../engine/mortgage/history/history.ts';
import { survivalOf } from '../../../engine/mortgage/history/speeds.ts';
import { breathe } from '../../../engine/sampling/executor.ts';
import type { ColumnsRead } from '../table/columns.ts';
import { NoTable } from '../table/question.ts';
import { fromAnySheet } from '../table/sheets.ts';
import type { Reading, Row } from '../table/table.ts';
import { loansIn, loanWarnings, type Program, type RowLoans } from './history-loans.ts';
import {
  type HistoryColumn,
  type HistoryFile,
  type HistoryTable,
  type NumberColumn,
  readHistoryTable,
} from './history-table.ts';

export interface HistoryRequest extends HistoryFile {
  /** What the speeds measure, where the columns would suggest otherwise. */
  basis?: Basis;
  program?: Program;
}

export interface History extends ColumnsRead {
  cohorts: Cohort[];
  /** The same cohorts by balance, from a file that has speeds both ways. */
  twins: Cohort[];
  weightedBy: 'balance' | 'loans' | 'factor' | 'row';
  warnings: string[];
}

interface Entry {
  source: Row;
  loans: RowLoans;
}

const LEFT = { factor: 'factor', balance: 'balance', loans: 'loan count' };

/** A pool's average coupon drifts as its loans pay off, by far less than the eighth that parts two coupons. */
const COUPON_DRIFT = 0.1;

/** Rows by month, as runs that are each of one coupon. A row with none, as a paid-off pool's, ends the last run. */
function byCoupon(entries: Entry[], couponOf: (entry: Entry) => number | undefined): Entry[][] {
  const runs: { coupon?: number; own: Entry[] }[] = [];
  for (const entry of entries.slice().sort((a, b) => a.loans.month - b.loans.month)) {
    const coupon = couponOf(entry);
    const gap = (run: (typeof runs)[number]): number => Math.abs((run.coupon ?? 0) - (coupon ?? run.coupon ?? 0));
    const [nearest] = runs
      .filter(
        (run) => !gap(run) || (gap(run) < COUPON_DRIFT && (run.own.at(-1) as Entry).loans.month < entry.loans.month),
      )
      .sort((a, b) => gap(a) - gap(b));
    const run = nearest ?? runs[runs.push({ own: [] }) - 1];
    run.own.push(entry);
    run.coupon = coupon ?? run.coupon;
  }
  return runs.map(({ own }) => own);
}

/** With no names, a pool is known by what it is. They come in the file's order. */
function poolsOf(table: HistoryTable, entries: Entry[]): [string, Entry[]][] {
  const nameOf = ({ source }: Entry, parts: HistoryColumn[]): string =>
    parts
      .map((column) => table.text(source, column))
      .filter(Boolean)
      .join(' ');
  if (table.has('name')) return [...groupedBy(entries, (entry) => nameOf(entry, ['name']))];
  const firstRow = (own: Entry[]): number =>
    own.reduce((least, { source }) => Math.min(least, source.row), Number.MAX_VALUE);
  return [...groupedBy(entries, (entry) => nameOf(entry, ['program', 'term', 'vintage', 'maturityYear'])).values()]
    .flatMap((alike) => byCoupon(alike, ({ source }) => table.optional(source, 'coupon')))
    .sort((a, b) => firstRow(a) - firstRow(b))
    .map((own) => [nameOf(own[0], ['program', 'term', 'vintage', 'coupon', 'maturityYear']), own]);
}

function entriesOf(table: HistoryTable, { program }: HistoryRequest, canStandAlone: boolean): [string, Entry[]][] {
  const entries = table.rows.map((source) => ({ source, loans: loansIn(table, source, program) }));
  return poolsOf(table, entries).flatMap(([name, own]): [string, Entry[]][] => {
    own.sort((a, b) => a.loans.month - b.loans.month);
    const again = own.findIndex(({ loans }, i) => i && loans.month === own[i - 1].loans.month);
    if (again < 0) return [[name || 'Pool', own]];
    if (canStandAlone && !table.has('name')) return own.map((entry) => [`Row ${entry.source.row}`, [entry]]);
    const [{ loans: first }, { loans: second }] = own.slice(again - 1);
    throw new InputError(
      `Row ${second.row} repeats ${name && `${name} in `}${monthName(second.month)}, which row ${first.row} has. Remove one, or give each pool its own name in a Pool column.`,
    );
  });
}

/** Spelled out, since V8 gives spread copies shapes of their own, which makes a large fit several times slower. */
function observed(loans: RowLoans, age: number, weight: number, cprPct: number): Observation {
  const { row, month, wacPct, termMonths, program, satoPct, loanSize } = loans;
  return { row, month, wacPct, age, termMonths, program, satoPct, loanSize, weight, cprPct };
}

/** A month's CPR, if it has one, from what is left at its two ends. The row's age and WAM are those at the opening. */
function paidDown(loans: RowLoans, opening: number, closing: number, next: number, left: keyof typeof LEFT): number[] {
  if (closing > opening)
    throw new InputError(
      `Row ${next}: the ${LEFT[left]} rises from ${opening} to ${closing}, and a pool only pays down. Correct it, or check that the rows are of one pool.`,
    );
  const wam = loans.termMonths - loans.age;
  if (!opening || wam <= 1) return [];
  const survival = left === 'loans' ? closing / opening : survivalOf(opening, closing, loans.wacPct, wam);
  return [100 * annualRate(1 - survival)];
}

function fromWhatIsLeft(
  table: HistoryTable,
  name: string,
  entries: Entry[],
  left: keyof typeof LEFT,
  weightOf: (row: Row) => number,
): Observation[] {
  return entries.flatMap(({ source, loans }, i) => {
    const [opening, next] = [table.number(source, left), entries[i + 1]];
    const weighted = (cprPct: number): Observation => observed(loans, loans.age + 1, weightOf(source), cprPct);
    if (left === 'balance' && table.has('closing'))
      return paidDown(loans, opening, table.number(source, 'closing'), loans.row, left).map(weighted);
    if (!next) return [];
    if (next.loans.month > loans.month + 1)
      throw new InputError(
        `Row ${next.loans.row}: ${name} has a gap between ${monthName(loans.month)} and ${monthName(next.loans.month)}. Add the missing months, or give the later rows another name.`,
      );
    return paidDown(loans, opening, table.number(next.source, left), next.loans.row, left).map(weighted);
  });
}

function fromSpeeds(
  table: HistoryTable,
  entries: Entry[],
  column: NumberColumn,
  weightOf: (row: Row) => number,
): Observation[] {
  return entries.flatMap(({ source, loans }) => {
    const pct = table.optional(source, column);
    if (pct === undefined) return [];
    return [observed(loans, loans.age, weightOf(source), column === 'smm' ? 100 * annualRate(pct / 100) : pct)];
  });
}

function oddities(table: HistoryTable, cohorts: Cohort[], speed: NumberColumn | undefined): string[] {
  const gaps = cohorts.flatMap(({ name, observations }) =>
    observations.flatMap(({ month, row }, i) =>
      i && month > observations[i - 1].month + 1 ? [`Row ${row}: ${name} has a gap before ${monthName(month)}`] : [],
    ),
  );
  const blank = speed && table.rows.find((row) => table.optional(row, speed) === undefined);
  const negative = observationsOf(cohorts).find(({ cprPct }) => cprPct < -0.01);
  const others = gaps.length > 1 ? `, the first of ${inDigits(gaps.length)} gaps` : '';
  return [
    gaps.length > 0 && `${gaps[0]}${others}. Missing months are left out of the figures.`,
    blank && `Row ${blank.row} has no speed. Such rows are left out.`,
    negative &&
      `Row ${negative.row}: the speed is negative, so less was paid than was scheduled. Check the WAC and the WAM.`,
  ].filter((warning) => typeof warning === 'string');
}

/** `preferLeft` works speeds out from factors or balances even if the file states them too. */
export function importHistory(request: HistoryRequest, reading: Reading, preferLeft = false): Promise<History> {
  return fromAnySheet((sheet: HistoryRequest, opened) => readHistory(sheet, opened, preferLeft))(request, reading);
}

async function readHistory(request: HistoryRequest, reading: Reading, preferLeft: boolean): Promise<History> {
  const table = await readHistoryTable(request, reading);
  const { has } = table;
  const byBalance = request.basis && request.basis !== 'count';
  const speeds = byBalance
    ? (['balanceCpr', 'cpr', 'smm'] as const)
    : (['countCpr', 'cpr', 'smm', 'balanceCpr'] as const);
  const left = (request.basis === 'count' ? (['loans'] as const) : (['factor', 'balance', 'loans'] as const)).find(has);
  const speed = preferLeft && left === 'factor' ? undefined : speeds.find(has);
  if (!speed && !left)
    throw new NoTable('No column has the speeds or what is left. Head one CPR, SMM, Factor, Balance or Loans.');
  const warnings = [...table.warnings, ...loanWarnings(table, !speed && left !== 'loans')];

  const counted = speed ? speed === 'countCpr' || (speed !== 'balanceCpr' && left === 'loans') : left === 'loans';
  const ofBalances: Basis = has('payoffs') ? 'payoffs' : 'balance';
  const basis = request.basis ?? (counted ? 'count' : ofBalances);
  const weight = (basis === 'count' ? (['loans', 'balance'] as const) : (['balance', 'factor', 'loans'] as const)).find(
    has,
  );
  const faced = weight === 'factor' && has('face');
  const weightOf = (row: Row): number =>
    weight ? table.number(row, weight) * (faced ? table.number(row, 'face') : 1) : 1;

  const groups = entriesOf(table, request, !!speed || has('closing'));
  await breathe(reading.signal);
  const cohortsOf = (measure: Basis, observe: (entries: Entry[], name: string) => Observation[]): Cohort[] =>
    groups
      .map(([name, entries]) => ({
        name,
        basis: measure,
        observations: observe(entries, name).filter((seen) => seen.weight > 0),
      }))
      .filter(({ observations }) => observations.length);
  const cohorts = cohortsOf(basis, (entries, name) =>
    speed
      ? fromSpeeds(table, entries, speed, weightOf)
      : fromWhatIsLeft(table, name, entries, left as keyof typeof LEFT, weightOf),
  );
  const lone = speed || has('closing') ? undefined : groups.find(([, entries]) => entries.length < 2);
  const tooFew =
    lone &&
    `Row ${lone[1][0].source.row} is the only row of ${lone[0]}, which is too few: a speed needs two months in a row.`;
  if (!cohorts.length)
    throw new InputError(
      tooFew
        ? `${tooFew} Add the next month.`
        : `No row from row ${table.rows[0].row} on has both a speed and a weight above 0. Fill them in.`,
    );
  const bothWays = speed === 'countCpr' && has('balanceCpr') && !request.basis;
  return {
    ...table.read,
    cohorts,
    twins: bothWays ? cohortsOf(ofBalances, (entries) => fromSpeeds(table, entries, 'balanceCpr', weightOf)) : [],
    weightedBy: faced ? 'balance' : (weight ?? 'row'),
    warnings: [
      ...warnings,
      ...(tooFew ? [`${tooFew} Such pools are left out.`] : []),
      ...oddities(table, cohorts, speed),
    ],
  };
}
