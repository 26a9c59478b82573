import { InputError } from '../../engine/errors.ts';
import type { CollateralLine } from '../../engine/mortgage/collateral/line.ts';
import { suggestion } from '../issues.ts';
import { readMonth } from './dates.ts';
import { Ambiguity } from './question.ts';
import { isComment, type Reading, type Row, readTable, type TableRequest } from './table.ts';
import { missingFields, TAPE_FIELDS, type TapeColumns, tapeColumns } from './tape-columns.ts';
import { addToBuckets, type Bucket, coarsened, lineOf } from './tape-lines.ts';
import { type Loan, type LoanOptions, loanReader } from './tape-loans.ts';
import { totalsWatcher } from './tape-totals.ts';

export interface TapeRequest extends TableRequest, LoanOptions {
  /** The most collateral lines to make. */
  lines?: number;
}

export interface ImportedTape {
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
  /** The heading that each field was read from. */
  columns: Record<string, string>;
  warnings: string[];
}

export const USUAL_LINES = 20;
/** Rows looked at to find the headings and the units. */
const SAMPLE = 300;
/** Beyond these, memory would grow with the file. */
const MOST_LISTED = 1_000_000;
const MOST_IDS = 4_000_000;

function findHeader(
  sample: Row[],
  mapping: Record<string, string>,
): { place: number; headings: string[]; columns: TapeColumns } {
  const candidates = sample.slice(0, 50).map(({ cells }, place) => {
    const columns = tapeColumns(cells, mapping);
    const words = cells.filter((cell) => /\p{L}/u.test(cell)).length;
    return {
      place,
      headings: cells.map((cell) => cell.trim()),
      columns,
      score: 1000 * Object.values(columns).filter((column) => column !== undefined).length + words,
    };
  });
  if (!candidates.length)
    throw new InputError('The file is empty. A tape needs a row of headings, and a row for each loan.');
  const best = candidates.reduce((a, b) => (b.score > a.score ? b : a));
  const { headings, columns } = best;
  for (const [field, heading] of Object.entries(mapping)) {
    if (heading && columns[field as keyof TapeColumns] === undefined)
      throw new InputError(`column: there is no heading "${heading}". ${suggestion(heading, headings)}`);
  }
  const missing = missingFields(columns);
  if (missing.length) {
    const text = `No column was recognised for: ${missing.map((field) => TAPE_FIELDS[field].toLowerCase()).join(', ')}. The headings are ${headings
      .slice(0, 20)
      .map((heading) => heading.slice(0, 40))
      .join(', ')}.`;
    throw new Ambiguity(
      { field: 'columns', text, headings },
      missing.map((field) => `--column ${field}=HEADING`).join(' '),
    );
  }
  return best;
}

function openTape(request: TapeRequest, sample: Row[]): { add(row: Row): void; finish(): ImportedTape } {
  const { place, headings, columns } = findHeader(sample, request.columns ?? {});
  const warnings: string[] = [];
  const lacksNetRate =
    columns.netRate === undefined && columns.servicingFee === undefined && request.servicingFee === undefined;
  const { loan: readLoan, balance } = loanReader(
    headings,
    columns,
    sample.slice(place + 1),
    lacksNetRate ? { ...request, servicingFee: 0 } : request,
    warnings,
  );
  const totals = totalsWatcher(columns.id);
  const buckets = new Map<number, Bucket>();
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
    const period =
      id && columns.period !== undefined ? readMonth(cells[columns.period] ?? '', request.dateOrder ?? 'mdy') : '';
    const before = latest.get(id);
    if (totals.isTotal(cells, balance(cells))) settle(row, 'A row of totals');
    else if (period === undefined) settle(row, 'No usable reporting month');
    else if (before && period <= before.period)
      settle(
        row,
        period === before.period ? `A repeat of the same loan: row ${before.row}` : 'An earlier month of a loan',
      );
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
    if (!buckets.size)
      throw new InputError(`There are no fixed-rate, amortising loans with a balance to import. ${tally}`);
    if (tally)
      warnings.push(
        `Some rows were left out. ${tally}${skipped.length === MOST_LISTED ? ' The first million are listed.' : ''}`,
      );
    const months = [...periods].sort();
    if (months.length > 1)
      warnings.push(
        `Each loan's latest row was used, and those run from ${months[0]} to ${months[months.length - 1]}, so the balances are not all of one date.`,
      );
    warnings.push(...totals.warnings());
    const [{ loans, cents, factor: _, ...averages }] = coarsened(buckets, 1);
    const used = Object.keys(TAPE_FIELDS).map((field) => [field, headings[columns[field as keyof TapeColumns] ?? -1]]);
    return {
      loans,
      balance: cents / 100,
      ...averages,
      collateral: coarsened(buckets, request.lines ?? USUAL_LINES).map(lineOf),
      skipped: skipped.sort((a, b) => a.row - b.row),
      headings,
      columns: Object.fromEntries(used.filter(([, heading]) => heading)),
      warnings,
    };
  }

  for (const row of sample.slice(place + 1)) add(row);
  return { add, finish };
}

export async function importTape(request: TapeRequest, reading: Reading): Promise<ImportedTape> {
  const sample: Row[] = [];
  let tape: ReturnType<typeof openTape> | undefined;
  const notes = await readTable(request, reading, (cells, row) => {
    if (tape) tape.add({ cells, row });
    else if (sample.push({ cells, row }) === SAMPLE) tape = openTape(request, sample);
  });
  const result = (tape ?? openTape(request, sample)).finish();
  return { ...result, warnings: [...notes, ...result.warnings] };
}
