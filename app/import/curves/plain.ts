// A plain table of rates, by tenor or by date.

import { InputError } from '../../../engine/errors.ts';
import type { QuotedType } from '../../../engine/market/bootstrap.ts';
import { parseTenor, tenorOfYears } from '../../../engine/market/tenor.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { isMissing, readNumber } from '../table/cells.ts';
import { type ColumnsRead, columnsRead, findColumns } from '../table/columns.ts';
import { looksLikeDate } from '../table/dates.ts';
import { likenessOf } from '../table/likeness.ts';
import { NoTable } from '../table/question.ts';
import type { Row } from '../table/table.ts';
import { namesDiscounts, type RateColumns, rateColumns, termNamedIn } from './columns.ts';
import { liesAhead, MATURITY_HEADING, RESET_HEADING } from './dates.ts';
import { addQuote, NO_CURVE, noteTickers, type Quotes, refuseOverhang, tenorIn } from './quotes.ts';
import { isFigure, splitAtHeader, upright } from './shape.ts';
import { askType, typeNamedIn } from './type.ts';

function titleDateIn(lines: string[]): string | undefined {
  return lines
    .map(
      (line) => /(?:^\W*date|(?:curve|valuation|quote) date|as.o[fn]|as at)\W+(.{6,40})$/i.exec(line.trim())?.[1] ?? '',
    )
    .find(looksLikeDate);
}

/** A column of words may give the type. If it gives several, each row is of one curve, and only the wanted one is kept. */
function ofOneType(body: Row[], tenorColumn: number, wanted?: QuotedType): { kept: Row[]; clue: string[] } {
  const typeOf = ({ cells }: Row): QuotedType | undefined =>
    typeNamedIn(cells.filter((_, column) => column !== tenorColumn).join(' '));
  const types = [...new Set(body.flatMap((row) => typeOf(row) ?? []))];
  if (types.length < 2) return { kept: body, clue: types };
  if (!wanted || !types.includes(wanted)) throw askType('The rows are of several kinds of rate.', types);
  return { kept: body.filter((row) => typeOf(row) === wanted), clue: [wanted] };
}

/** With no tenors, the column of dates that stands in for them: one that is headed so, runs into the future, or is discounted to. */
function datesForTenors(header: string[], body: Row[]): number | undefined {
  const columns = range(body[0].cells.length).filter(
    (column) =>
      looksLikeDate(body[0].cells[column]) && body.some(({ cells }) => cells[column] !== body[0].cells[column]),
  );
  return (
    columns.find((column) => RESET_HEADING.test(header[column] ?? '')) ??
    columns.find((column) => MATURITY_HEADING.test(header[column] ?? '')) ??
    columns.find((column) => header.some(namesDiscounts) || body.some(({ cells }) => liesAhead(cells[column] ?? '')))
  );
}

/** Bare figures under no telling heading are tenors only if they could be nothing else. */
function refuseAsTenors(heading: string, values: number[]): void {
  if (values.every((value) => value > 80 && value < 101))
    throw new NoTable(
      `${NO_CURVE} Figures such as ${values[0]} seem to be futures or bond prices, which are not read.`,
    );
  if (/bid|ask|rate|yield|price|strike|coupon|\bid\b/i.test(heading)) throw new NoTable(NO_CURVE);
}

/** Chooses among the columns of figures, and notes what their headings and the lines above them say. */
function chooseColumns(
  quotes: Quotes,
  all: Row[],
  header: string[],
  body: Row[],
  key: number,
  resets: boolean,
  wanted?: QuotedType,
): RateColumns[] {
  const numeric = range(Math.max(header.length, body[0].cells.length)).filter(
    (column) => column !== key && body.some(({ cells }) => isFigure(cells[column])),
  );
  const termOf = (column: number): number => termNamedIn(header[column] ?? '')?.years ?? 0;
  const indices = resets ? numeric.filter(termOf).sort((a, b) => termOf(a) - termOf(b)) : [];
  const groups: RateColumns[] = indices.length ? [{ columns: [indices[0]] }] : rateColumns(header, numeric, wanted);
  const beside = numeric.map((column) => header[column]);
  const above = all
    .filter(({ row }) => row < body[0].row)
    .map(({ cells }) => cells.filter((cell) => !beside.includes(cell)).join(' '));
  const heading = groups[0].columns.map((column) => header[column] ?? '').join(' ');
  const rates = groups.flatMap(({ columns }) => columns).map((column, i) => [i ? `rate ${i + 1}` : 'rate', column]);
  quotes.read = columnsRead({ headings: header, columns: { tenor: key, ...Object.fromEntries(rates) } });
  quotes.clues = [heading, ...above];
  quotes.inBp = /\bbps?\b|basis points/i.test(heading);
  quotes.headed = namesDiscounts(heading) ? 'discounts' : /rate|yield|%/i.test(heading) ? 'rates' : undefined;
  quotes.likely = groups[0].likely;
  quotes.titleDate = titleDateIn(above);
  return groups;
}

function withColumn(read: ColumnsRead | undefined, name: string, heading = ''): ColumnsRead | undefined {
  if (!read || !heading) return read;
  return { columns: { ...read.columns, [name]: heading }, unused: read.unused.filter((each) => each !== heading) };
}

function ratesIn({ cells }: Row, columns: number[]): string[] {
  return columns.map((column) => cells[column]).filter((cell) => !isMissing(cell));
}

function readByDate(quotes: Quotes, all: Row[], header: string[], body: Row[], key: number, wanted?: QuotedType): void {
  const heading = header[key] ?? '';
  const resets =
    !header.some(namesDiscounts) &&
    (RESET_HEADING.test(heading) ||
      (!MATURITY_HEADING.test(heading) && header.some((cell) => termNamedIn(cell) || typeNamedIn(cell) === 'forward')));
  const [{ columns }] = chooseColumns(quotes, all, header, body, key, resets, wanted);
  const { kept, clue } = ofOneType(body, key, wanted);
  quotes.clues.splice(1, 0, ...clue);
  quotes.titleDate ??= body[0].cells.find(
    (cell, column) => /^(curve|valuation|quote|trade|as.?of)/i.test(header[column] ?? '') && looksLikeDate(cell),
  );
  if (header.length) for (const row of kept) refuseOverhang(row, header.length);
  quotes.dated = {
    resets,
    term: termNamedIn(quotes.clues[0]),
    quotes: kept
      .map((line) => ({ date: line.cells[key] ?? '', cells: ratesIn(line, columns), row: line.row }))
      .filter(({ date, cells }) => cells.length && (looksLikeDate(date) || cells.some(isFigure))),
  };
}

export function readPlain(quotes: Quotes, all: Row[], wanted?: QuotedType): void {
  const rows = upright(all);
  const marked = rows.map(({ cells }) => cells.findIndex(tenorIn)).find((column) => column >= 0);
  const labelled = marked !== undefined;
  const { header, body } = splitAtHeader(rows, labelled, quotes.warnings);
  const [{ cells: top }] = body;
  if (!labelled && ['a loan tape', 'a book of positions'].includes(likenessOf(all) ?? '')) throw new NoTable(NO_CURVE);
  const named = findColumns(
    header.map((heading, column) => (looksLikeDate(top[column] ?? '') ? '' : heading)),
    { tenor: ['tenor', 'time'] },
  ).tenor;
  const dates = labelled || named !== undefined ? undefined : datesForTenors(header, body);
  if (dates !== undefined) {
    readByDate(quotes, all, header, body, dates, wanted);
    return;
  }
  const tenorColumn = marked ?? named ?? top.findIndex(isFigure);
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
  if (!labelled && named === undefined) {
    refuseAsTenors(
      heading,
      body.flatMap(({ cells }) => readNumber(cells[tenorColumn] ?? '') ?? []),
    );
    if (dateColumn === undefined && top.some(looksLikeDate)) throw new NoTable(NO_CURVE);
  }
  if (!labelled && !unit && !/year|yr|\Wy\b/i.test(heading))
    quotes.warnings.push('The tenors have no unit, and were read as years.');
  const groups = chooseColumns(quotes, all, header, body, tenorColumn, false, wanted);
  if (dateColumn !== undefined) quotes.read = withColumn(quotes.read, 'date', header[dateColumn]);
  const { kept, clue } = ofOneType(body, tenorColumn, wanted);
  quotes.clues.splice(1, 0, ...clue);
  noteTickers(
    quotes,
    kept.flatMap(({ cells }) => cells),
  );
  for (const line of kept) {
    const { cells, row } = line;
    const text = cells[tenorColumn] ?? '';
    // Days are whole, so a mark among their digits is for thousands.
    const count = labelled
      ? undefined
      : readNumber(/day/i.test(unit ?? '') ? text.replace(/^(\d\d?)[.,](?!000)(\d{3})$/, '$1$2') : text);
    const tenor = count === undefined ? tenorIn(text) : unit ? parseTenor(`${count} ${unit}`) : tenorOfYears(count);
    if (header.length) refuseOverhang(line, header.length);
    // The row for today has a discount factor of 1, and the curve's date.
    if (/^0+([.,]0+)?\s*[a-z]*$/i.test(text)) {
      quotes.titleDate ??= cells.find(looksLikeDate);
      quotes.otherDates = kept.flatMap((each) => each.cells.filter(looksLikeDate));
      continue;
    }
    for (const { columns, date } of groups) {
      const rates = ratesIn(line, columns);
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
