// A plain table of tenors and rates, either way up.
import { InputError } from '../../engine/errors.ts';
import type { QuotedType } from '../../engine/market/bootstrap.ts';
import { parseTenor, tenorOfYears } from '../../engine/market/tenor.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { isMissing, readNumber } from './cells.ts';
import { addQuote, MOST_QUOTES_A_DAY, type Quotes, refuseOverhang, tenorIn } from './curve-quotes.ts';
import { askType, typeNamedIn } from './curve-type.ts';
import { looksLikeDate } from './dates.ts';
import { findColumns, isComment, type Row } from './table.ts';

const NO_CURVE = 'No curve was found. It needs tenors such as 3M and 10Y, each with a rate beside or below it.';

const NOT_RATES = /disc|^df$|factor|change|chg|years|days|price|spread|prev|prior|duration|dv01|^coupon$/i;

function isFigure(cell = ''): boolean {
  return readNumber(cell) !== undefined && !looksLikeDate(cell);
}

function figuresIn({ cells }: Row): number {
  return cells.filter(isFigure).length;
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
function rateColumns(header: string[], numeric: number[], wanted?: QuotedType): { columns: number[]; date?: string }[] {
  if (!numeric.length) throw new InputError(NO_CURVE);
  const dated = numeric.filter((column) => looksLikeDate(header[column] ?? ''));
  if (dated.length) return dated.map((column) => ({ columns: [column], date: header[column] }));
  const listed = (columns: number[]): string =>
    columns
      .map((column) => header[column]?.slice(0, 40) || `column ${column + 1}`)
      .slice(0, 12)
      .join(', ');
  const usable = numeric.filter((column) => !NOT_RATES.test(header[column] ?? ''));
  if (!usable.length)
    throw new InputError(
      `No column holds rates: ${listed(numeric)}. Discount factors, prices and spreads are not read, so add a column of yields.`,
    );
  const matching = (words: RegExp): number[] => usable.filter((column) => words.test(header[column] ?? ''));
  const sides = [...matching(/bid/i), ...matching(/ask|offer/i)];
  const typeOf = (column: number): QuotedType | undefined => typeNamedIn(header[column] ?? '');
  const types = [...new Set(usable.flatMap((column) => typeOf(column) ?? []))];
  const chosen = usable.filter((column) => wanted && typeOf(column) === wanted);
  if (chosen.length === 1) return [{ columns: chosen }];
  if (sides.length === 2) return [{ columns: sides }];
  if (types.length > 1 && !wanted) throw askType(`The table has several kinds of rate: ${listed(usable)}.`, types);
  const columns = [matching(/mid/i), usable, matching(/rate|yield/i)].find((found) => found.length === 1);
  if (columns) return [{ columns }];
  throw new InputError(
    `It is not clear which column holds the rates: ${listed(usable)}. Keep the tenors and one column of rates.`,
  );
}

/** The rows that may be the table, with the tenors running down. A heading may be commented out, as NumPy writes it. */
function upright(all: Row[]): Row[] {
  const isHeading = ({ cells }: Row, next?: Row): boolean =>
    next?.cells.length === cells.length && !isComment(next.cells);
  const filled = all.filter(
    (row, i) => row.cells.filter(Boolean).length > 1 && (!isComment(row.cells) || isHeading(row, all[i + 1])),
  );
  const across = filled.findIndex(
    (row) => row.cells.filter(tenorIn).length > 1 || (filled.length <= 3 && figuresIn(row) > 3),
  );
  return across < 0 ? filled : transposed(filled.slice(across)).filter(({ cells }) => cells.some(Boolean));
}

/** The body is the first run of rows with figures that reaches a tenor, so that a misspelt first tenor is not passed over. */
function splitAtHeader(rows: Row[], labelled: boolean, warnings: string[]): { header: string[]; body: Row[] } {
  let first = rows.findIndex((row) => (labelled ? row.cells.some(tenorIn) : figuresIn(row) > 1));
  if (first < 0) throw new InputError(NO_CURVE);
  while (first > 0 && figuresIn(rows[first - 1])) first--;
  const isUnits = ({ cells }: Row): boolean =>
    cells.every((cell) => isMissing(cell) || /^(%|pct|percent|[([].*[)\]])$/i.test(cell));
  const header = rows.slice(0, first).findLast((row) => !isUnits(row))?.cells ?? [];
  const startsAnother = ({ cells }: Row): boolean =>
    !!header[0] && cells[0] === header[0] && cells.filter(Boolean).join() !== header.filter(Boolean).join();
  const end = rows.findIndex((row, i) => i > first && startsAnother(row));
  if (end > 0) warnings.push(`Another table starts at row ${rows[end].row}. Only the first was read.`);
  return { header, body: rows.slice(first, end > 0 ? end : undefined) };
}

function titleDateIn(lines: string[]): string | undefined {
  return lines
    .map(
      (line) => /(?:^\W*date|(?:curve|valuation|quote) date|as.o[fn]|as at)\W+(.{6,40})$/i.exec(line.trim())?.[1] ?? '',
    )
    .find(looksLikeDate);
}

export function readPlain(quotes: Quotes, all: Row[], wanted?: QuotedType): void {
  const rows = upright(all);
  const marked = rows.map(({ cells }) => cells.findIndex(tenorIn)).find((column) => column >= 0);
  const labelled = marked !== undefined;
  const { header, body } = splitAtHeader(rows, labelled, quotes.warnings);
  const [{ cells: top }] = body;
  const tenorColumn =
    marked ??
    findColumns(header, { tenor: 'tenor term maturity years months days t' }).tenor ??
    top.findIndex(isFigure);
  const heading = header[tenorColumn] ?? '';
  const unit = /month|day/i.exec(heading)?.[0];
  // A column of dates is the quotes' own if a date or a tenor comes again. Otherwise it holds maturities.
  const repeats = (column: number): boolean => body.slice(1).some(({ cells }) => cells[column] === top[column]);
  const dateColumn = range(top.length).find(
    (column) =>
      column !== tenorColumn &&
      looksLikeDate(top[column]) &&
      !/matur/i.test(header[column] ?? '') &&
      (repeats(column) || repeats(tenorColumn)),
  );
  // Bare figures are tenors only if nothing says that they are rates, or a history with no tenors at all.
  if (!labelled && (/bid|ask|rate|yield/i.test(heading) || (dateColumn === undefined && top.some(looksLikeDate))))
    throw new InputError(NO_CURVE);
  if (!labelled && !unit && !/year|yr/i.test(heading))
    quotes.warnings.push('The tenors have no unit, and were read as years.');
  const numeric = range(Math.max(header.length, top.length)).filter(
    (column) => column !== tenorColumn && body.some(({ cells }) => isFigure(cells[column])),
  );
  const groups = rateColumns(header, numeric, wanted);
  const beside = numeric.map((column) => header[column]);
  const above = all
    .filter(({ row }) => row < body[0].row)
    .map(({ cells }) => cells.filter((cell) => !beside.includes(cell)).join(' '));
  quotes.clues = [groups[0].columns.map((column) => header[column] ?? '').join(' '), ...above];
  quotes.inBp = /\bbps?\b|basis points/i.test(quotes.clues[0]);
  quotes.titleDate = titleDateIn(above);
  for (const { cells, row } of body) {
    const text = cells[tenorColumn] ?? '';
    const count = labelled ? undefined : readNumber(text);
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
      addQuote(quotes, date ?? (dateColumn === undefined ? '' : cells[dateColumn]), { tenor, cells: rates, row });
    }
  }
}
