import { InputError } from '../../../engine/errors.ts';
import type { CollateralLine } from '../../../engine/mortgage/collateral/line.ts';
import { cellAt } from '../table/cells.ts';
import { askBeforeAssuming, type ColumnsRead, columnsRead } from '../table/columns.ts';
import { type DateOrder, readMonth } from '../table/dates.ts';
import { Ambiguity, NoTable } from '../table/question.ts';
import { fromAnySheet } from '../table/sheets.ts';
import { isComment, type Reading, type Row, readTable, type TableRequest } from '../table/table.ts';
import { monthCounter, monthLabel, orderOfPeriods, orderShownBy, orderWatcher } from './calendar.ts';
import { TAPE_WANTS } from './columns.ts';
import type { TapeField } from './fields.ts';
import { tapeOf } from './fields.ts';
import { findHeader } from './header.ts';
import { addToBuckets, type Buckets, coarsened, lineOf, totalOf } from './lines.ts';
import { type Loan, type LoanOptions, loanReader } from './loans.ts';
import { totalsWatcher } from './totals.ts';

export interface TapeRequest extends TableRequest, LoanOptions {
  /** The most collateral lines to make. */
  lines?: number;
  dateOrder?: DateOrder;
  /** The date of the balances, for a tape that has dates in place of terms. */
  asOf?: string;
}

export interface ImportedTape extends ColumnsRead {
  loans: number;
  balance: number;
  /** Averages over the loans, by balance. */
  wacPct: number;
  netCouponPct: number;
  wamMonths: number;
  ageMonths: number;
  collateral: CollateralLine[];
  skipped: { row: number; reason: string }[];
  headings: string[];
  warnings: string[];
}

export const USUAL_LINES = 20;
/** Rows looked at to find the headings and the units. */
const SAMPLE = 300;
/** Beyond these, memory would grow with the file. */
const MOST_LISTED = 1_000_000;
const MOST_IDS = 4_000_000;

function openTape(request: TapeRequest, top: Row[]): { add(row: Row): void; finish(): ImportedTape } {
  const { first, headings, columns, note, dateOrder } = findHeader(top, request.columns ?? {});
  const sample = top.slice(first);
  const warnings = new Set(note ? [note] : []);
  const monthCount = monthCounter(request.dateOrder ?? dateOrder ?? orderShownBy(top));
  const asked = new Set<string>();
  function beforeAssuming(fields: TapeField[]): void {
    if (asked.has(String(fields))) return;
    asked.add(String(fields));
    askBeforeAssuming({ headings, columns, wanted: TAPE_WANTS, mapping: request.columns }, fields);
  }
  const tape = tapeOf(
    { headings, columns, sample, monthCount, beforeAssuming, warn: (warning) => warnings.add(warning) },
    request.asOf,
  );
  const lacksNetRate =
    columns.netRate === undefined && columns.servicingFee === undefined && request.servicingFee === undefined;
  const { loan: readLoan, balance } = loanReader(tape, lacksNetRate ? { ...request, servicingFee: 0 } : request);
  const totals = totalsWatcher(columns.id);
  const buckets: Buckets = new Map();
  let masked = 0;
  const skipped: ImportedTape['skipped'] = [];
  const reasons = new Map<string, number>();
  const latest = new Map<string, { row: number; period: string; loan?: Loan | string }>();

  function settle(row: number, loan: Loan | string): void {
    if (typeof loan !== 'string') {
      if (lacksNetRate)
        throw new Ambiguity(
          {
            field: 'servicingFee',
            text: "The tape has no net rate, so it needs a servicing fee: the percent a year between the note rate and the investor's.",
          },
          '--servicing-fee PCT, such as --servicing-fee 0.25',
        );
      addToBuckets(buckets, loan);
      if (loan.masked) masked++;
      return;
    }
    const [kind] = loan.split(':');
    reasons.set(kind, (reasons.get(kind) ?? 0) + 1);
    if (skipped.length < MOST_LISTED) skipped.push({ row, reason: loan });
  }

  function add({ cells, row }: Row): void {
    if (isComment(cells) && cells.length < headings.length) return;
    // The copy frees the piece of the file that the cell was cut from.
    const id = ` ${cells[columns.id ?? -1] ?? ''}`.trim();
    const period = id ? ` ${tape.text(cells, 'period')}`.trim() : '';
    const before = latest.get(id);
    const later = (): number => (period === before?.period ? 0 : monthCount(period) - monthCount(before?.period ?? ''));
    if (totals.isTotal(cells, balance(cells))) settle(row, 'A row of totals');
    else if (cells.every((cell, column) => cell.trim() === (headings[column] ?? ''))) settle(row, 'The headings again');
    else if (id && tape.has('period') && !(readMonth(period, 'mdy') ?? readMonth(period, 'dmy')))
      settle(row, 'No usable reporting month');
    else if (before && Number.isNaN(later())) settle(row, 'No usable reporting month');
    else if (before && later() <= 0)
      settle(row, later() ? 'An earlier month of a loan' : `A repeat of the same loan: row ${before.row}`);
    else if (period) {
      if (before) settle(before.row, 'An earlier month of a loan');
      latest.set(id, { row, period, loan: readLoan(cells) });
    } else {
      if (id && latest.size < MOST_IDS) latest.set(id, { row, period });
      settle(row, readLoan(cells));
    }
  }

  function finish(): ImportedTape {
    const periods = new Set<string>();
    for (const { row, period, loan } of latest.values()) {
      if (loan) settle(row, loan);
      if (typeof loan === 'object') periods.add(period);
    }
    const tally = [...reasons]
      .map(([reason, count]) => `${reason} (${count.toLocaleString('en-US')} ${count === 1 ? 'row' : 'rows'}).`)
      .join(' ');
    if (!skipped.length && !buckets.size)
      throw new NoTable('There are no rows under the headings. Add one for each loan.');
    if (!buckets.size)
      throw new InputError(
        `There are no loans that can be imported. ${tally} Row ${skipped[0].row} is the first: ${skipped[0].reason}. Add or correct what is missing, or name its column with --column.`,
      );
    if (tally)
      warnings.add(
        `Some rows were left out. ${tally}${skipped.length === MOST_LISTED ? ' The first million are listed.' : ''}`,
      );
    const months =
      periods.size > 1
        ? [...new Set([...periods].map(monthCount))]
            .filter(Boolean)
            .sort((a, b) => a - b)
            .map(monthLabel)
        : [];
    if (months.length > 1)
      warnings.add(
        `Each loan's latest row was used, and those run from ${months[0]} to ${months[months.length - 1]}, so the balances are not all of one date.`,
      );
    if (masked)
      warnings.add(
        `The balances of new loans are masked, so their original balances were used (${masked.toLocaleString('en-US')} ${masked === 1 ? 'loan' : 'loans'}).`,
      );
    const most = request.lines ?? USUAL_LINES;
    const grouped = coarsened(buckets, most);
    if (grouped.length > most)
      warnings.add(`There are ${grouped.length} lines, since loans of different kinds cannot share one.`);
    const { loans, cents, wacPct, netCouponPct, wamMonths, ageMonths } = totalOf(coarsened(buckets, 1));
    return {
      loans,
      balance: cents / 100,
      wacPct,
      netCouponPct,
      wamMonths,
      ageMonths,
      collateral: grouped.map(lineOf),
      skipped: skipped.sort((a, b) => a.row - b.row),
      headings,
      ...columnsRead({ headings, columns }),
      warnings: [...warnings, ...totals.warnings()],
    };
  }

  for (const row of sample) add(row);
  return { add, finish };
}

async function readTape(request: TapeRequest, reading: Reading): Promise<ImportedTape> {
  const sample: Row[] = [];
  let tape: ReturnType<typeof openTape> | undefined;
  const notes = await readTable(request, reading, (cells, row) => {
    if (tape) tape.add({ cells, row });
    else if (sample.push({ cells, row }) === SAMPLE) tape = openTape(request, sample);
  });
  const result = (tape ?? openTape(request, sample)).finish();
  return { ...result, warnings: [...notes, ...result.warnings] };
}

/** When the first rows leave the order of dates open, the whole file is searched for it before anyone is asked. */
async function readInOneOrder(request: TapeRequest, reading: Reading): Promise<ImportedTape> {
  try {
    return await readTape(request, reading);
  } catch (error) {
    if (!(error instanceof Ambiguity && error.question.field === 'dateOrder')) throw error;
    const watcher = orderWatcher();
    const top: Row[] = [];
    await readTable(request, reading, (cells, row) => {
      watcher.onRow(cells, row);
      if (top.length < SAMPLE) top.push({ cells, row });
    });
    const { period } = findHeader(top, request.columns ?? {}).columns;
    const dateOrder = watcher.order() ?? orderOfPeriods(top.map(({ cells }) => cellAt(cells, period)));
    if (!dateOrder) throw error;
    return readTape({ ...request, dateOrder }, reading);
  }
}

export const importTape = fromAnySheet(readInOneOrder);
