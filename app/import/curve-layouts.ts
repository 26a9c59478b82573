// Finds the quotes in a curve file: a history with a column for each tenor, or a plain table either way up.
import { InputError } from '../../engine/errors.ts';
import { parseTenor, type Tenor, tenorOfYears } from '../../engine/market/tenor.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { isMissing, readNumber } from './cells.ts';
import { looksLikeDate } from './dates.ts';
import type { OnRow } from './delimited.ts';
import { findColumns, isComment, keepRow, type Row } from './table.ts';

export interface Quote {
  tenor: Tenor;
  /** One rate, or a bid and an ask. */
  cells: string[];
  row: number;
}

export interface Quotes {
  /** By the date as it is written, or by '' if there are no dates. */
  byDate: Map<string, Quote[]>;
  /** What may say which kind of rates these are: the headings, and then the text above them. */
  clues: string[];
  /** The rates are known to be in percent, and the rows daily. */
  publisher?: 'treasury' | 'fed';
  warnings: string[];
}

const MOST_QUOTES_A_DAY = 5000;
const NO_CURVE = 'No curve was found. It needs tenors such as 3M and 10Y, each with a rate beside or below it.';
const SERIES: [code: RegExp, tenor: string][] = [
  [/^D?GS(\d+)MO?$/i, '$1M'],
  [/^(?:D?GS|SVENY)(\d+)$/i, '$1Y'],
  [/^(?:.*\/)?RIFLGFC([MY])(\d+)_N\.\w+$/i, '$2$1'],
  [/^BC_(\d+)(M|Y)[a-z]+$/i, '$1$2'],
];

function tenorIn(cell: string): Tenor | undefined {
  if (cell.length > 40) return undefined;
  const series = SERIES.find(([code]) => code.test(cell));
  return parseTenor(series ? cell.replace(...series) : cell.replace(/\s*(\(%\)|%)$/, ''));
}

function add({ byDate }: Quotes, date: string, quote: Quote): void {
  if (!byDate.has(date)) byDate.set(date, []);
  if ((byDate.get(date) as Quote[]).push(quote) > MOST_QUOTES_A_DAY)
    throw new InputError(`Row ${quote.row}: the same date has thousands of rates. Check that this is a curve file.`);
}

function refuseOverhang({ cells, row }: Row, width: number): void {
  if (cells.slice(width).some((cell) => readNumber(cell) !== undefined)) {
    throw new InputError(
      `Row ${row} has more figures than there are headings. If its decimals are commas, separate the cells with semicolons.`,
    );
  }
}

function historyReader(quotes: Quotes, header: string[], dateColumn: number): OnRow {
  const tenors = header.map(tenorIn);
  const columns = range(header.length).filter((column) => tenors[column]);
  if (columns.some((column) => SERIES.some(([code]) => code.test(header[column])))) quotes.publisher = 'fed';
  else if (columns.some((column) => /^\d+ (mo|yr)$/i.test(header[column]))) quotes.publisher = 'treasury';
  if (header.some((cell) => /^SVENY/i.test(cell))) quotes.clues.unshift('zero');
  else if (quotes.publisher === 'fed') quotes.clues.unshift('par');
  else if (quotes.publisher) quotes.clues.push('par');
  return (cells, row) => {
    const date = cells[dateColumn]?.trim() ?? '';
    if (isComment(cells) || !columns.some((column) => readNumber(cells[column] ?? '') !== undefined)) return;
    if (!looksLikeDate(date))
      throw new InputError(`Row ${row}: "${date.slice(0, 40)}" is not a date. Correct it, or remove the row.`);
    refuseOverhang({ cells, row }, header.length);
    for (const column of columns)
      if (!isMissing(cells[column])) add(quotes, date, { tenor: tenors[column] as Tenor, cells: [cells[column]], row });
  };
}

function transposed(rows: Row[]): Row[] {
  const width = Math.min(
    MOST_QUOTES_A_DAY,
    rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0),
  );
  return range(width).map((column) => ({
    cells: rows.slice(0, 100).map(({ cells }) => cells[column] ?? ''),
    row: rows[1]?.row ?? rows[0].row,
  }));
}

/** The columns of rates, as groups that are each one quote with its date, if the heading is one. */
function rateColumns(header: string[], numeric: number[]): { columns: number[]; date?: string }[] {
  const dated = numeric.filter((column) => looksLikeDate(header[column] ?? ''));
  if (dated.length) return dated.map((column) => ({ columns: [column], date: header[column] }));
  const matching = (words: RegExp): number[] => numeric.filter((column) => words.test(header[column] ?? ''));
  const sides = [...matching(/bid/i), ...matching(/ask|offer/i)];
  if (sides.length === 2) return [{ columns: sides }];
  const usable = numeric.filter(
    (column) => !/discount|^df$|change|chg|years|days|price|^coupon$/i.test(header[column] ?? ''),
  );
  const columns = [matching(/mid/i), usable, matching(/rate|yield/i)].find((found) => found.length === 1);
  if (columns) return [{ columns }];
  const names = numeric
    .map((column) => header[column] || `column ${column + 1}`)
    .slice(0, 12)
    .join(', ');
  throw new InputError(
    numeric.length
      ? `It is not clear which column holds the rates: ${names}. Keep the tenors and one column of rates.`
      : NO_CURVE,
  );
}

function readPlain(quotes: Quotes, all: Row[]): void {
  const kept = all.filter(
    ({ cells }, i) =>
      !isComment(cells) ||
      (cells.length > 1 && all[i + 1]?.cells.length === cells.length && !isComment(all[i + 1].cells)),
  );
  const filled = kept.filter(({ cells }) => cells.filter(Boolean).length > 1);
  const figures = ({ cells }: Row): number => cells.filter((cell) => readNumber(cell) !== undefined).length;
  const across = filled.findIndex(
    (row) => row.cells.filter(tenorIn).length > 1 || (filled.length <= 3 && figures(row) > 3),
  );
  const rows = across < 0 ? filled : transposed(filled.slice(across)).filter(({ cells }) => cells.some(Boolean));
  const labelled = rows.map(({ cells }) => cells.findIndex(tenorIn)).find((column) => column >= 0);
  const first = rows.findIndex((row) =>
    labelled === undefined ? figures(row) > 1 : tenorIn(row.cells[labelled] ?? ''),
  );
  if (first < 0) throw new InputError(NO_CURVE);
  const header = rows[first - 1]?.cells ?? [];
  const body = rows.slice(first);
  const named = findColumns(header, { tenor: 'tenor term maturity years months days t' }).tenor;
  const tenorColumn = labelled ?? named ?? body[0].cells.findIndex((cell) => readNumber(cell) !== undefined);
  const unit = /month|day/i.exec(header[tenorColumn] ?? '')?.[0];
  if (labelled === undefined && !unit && !/year|yr/i.test(header[tenorColumn] ?? ''))
    quotes.warnings.push('The tenors have no unit, and were read as years.');
  const dateColumn = range(body[0].cells.length).find(
    (column) => looksLikeDate(body[0].cells[column]) && body[1]?.cells[column] === body[0].cells[column],
  );
  const numeric = range(Math.max(header.length, body[0].cells.length)).filter(
    (column) =>
      column !== tenorColumn &&
      column !== dateColumn &&
      body.some(({ cells }) => readNumber(cells[column] ?? '') !== undefined && !looksLikeDate(cells[column])),
  );
  if (labelled === undefined && looksLikeDate(body[0].cells[tenorColumn] ?? '')) throw new InputError(NO_CURVE);
  const groups = rateColumns(header, numeric);
  quotes.clues = [
    groups[0].columns.map((column) => header[column] ?? '').join(' '),
    ...all.filter(({ row }) => row < filled[across < 0 ? first : across].row).map(({ cells }) => cells.join(' ')),
  ];
  for (const { cells, row } of body) {
    const text = cells[tenorColumn] ?? '';
    const count = labelled === undefined ? readNumber(text) : undefined;
    const tenor = count === undefined ? tenorIn(text) : unit ? parseTenor(`${count} ${unit}`) : tenorOfYears(count);
    if (header.length) refuseOverhang({ cells, row }, header.length);
    for (const { columns, date } of groups) {
      const rates = columns.map((column) => cells[column]).filter((cell) => !isMissing(cell));
      if (!rates.length || (!tenor && rates.every((cell) => readNumber(cell) === undefined))) continue;
      if (!tenor)
        throw new InputError(
          `Row ${row}: "${text.slice(0, 40)}" is not a tenor. Write it as 3M, 18M or 10Y, up to 100 years.`,
        );
      if (rates.length < columns.length)
        quotes.warnings.push(`${tenor.label} has only one side quoted, and that side was used.`);
      add(quotes, date ?? (dateColumn === undefined ? '' : cells[dateColumn]), { tenor, cells: rates, row });
    }
  }
}

/** Takes rows one at a time, so that a long history is never held as text. */
export function quoteCollector(): { onRow: OnRow; finish(): Quotes } {
  const quotes: Quotes = { byDate: new Map(), clues: [], warnings: [] };
  const rows: Row[] = [];
  let header: string[] | undefined;
  let history: OnRow | undefined;
  return {
    onRow(cells, row) {
      const dateColumn =
        history || !header
          ? -1
          : cells.findIndex((cell, column) => !tenorIn(header?.[column] ?? '') && looksLikeDate(cell));
      if (header && dateColumn >= 0 && !cells.some(tenorIn)) {
        quotes.clues = rows.map((above) => above.cells.join(' '));
        history = historyReader(quotes, header, dateColumn);
      }
      if (history) return history(cells, row);
      if (cells.some((cell) => /weeks? (bank discount|coupon equivalent)/i.test(cell))) {
        throw new InputError(
          'These are Treasury bill rates, which download under the same name as the curve. Download the "Daily Treasury Par Yield Curve Rates" instead.',
        );
      }
      keepRow(rows, cells, row);
      const trimmed = rows[rows.length - 1].cells;
      if (trimmed.some(tenorIn))
        header = trimmed.some((cell) => looksLikeDate(cell) || readNumber(cell) !== undefined) ? undefined : trimmed;
    },
    finish() {
      if (!history) readPlain(quotes, rows);
      return quotes;
    },
  };
}
