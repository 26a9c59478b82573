// The 30-year survey rate, as FRED and Freddie Mac publish it: a date down the side, and series across.

import { InputError } from '../../../engine/errors.ts';
import { MORTGAGE_RATE_RANGE } from '../../../engine/mortgage/collateral/prepayment/agency.ts';
import { groupedBy, monthName, monthNumber, type SurveyRates } from '../../../engine/mortgage/history/history.ts';
import { mean, range } from '../../../engine/numerics/arrays.ts';
import { cellAt, isError, isMissing, readNumber, unusable } from '../table/cells.ts';
import { type ColumnsRead, columnsRead } from '../table/columns.ts';
import type { DateOrder } from '../table/dates.ts';
import { monthReader, readMonthOrDate } from '../table/months.ts';
import { NoTable } from '../table/question.ts';
import { fromAnySheet } from '../table/sheets.ts';
import { isComment, type Reading, type Row, readSmallTable, type TableRequest } from '../table/table.ts';

export interface RateQuote {
  row: number;
  date: string;
  ratePct: number;
}

export interface MortgageRatesFile extends TableRequest {
  dateOrder?: DateOrder;
}

const REMEDY = "Download MORTGAGE30US from FRED, or Freddie Mac's weekly survey history.";
/** Freddie Mac's workbook spreads each heading over this many rows. */
const HEADING_ROWS = 3;
const OTHER_SERIES = /fees|points|pmms30p|spread|margin|dgs|ust\d|treasury|15|arm\b/i;

/** FRED can download a series' changes, logarithm or index in place of the series, under its name with a suffix. */
const TRANSFORMED = /_(ch[g1]|pc[h1a]|cc[ha]|log|nbd)|change|chg|year.?ago|\byoy\b|\bdiff|\bindex\b/i;

/** Older downloads keep the series' name, and give its units above it. */
const CHANGED_UNITS = /change from (a )?year ago|percent change|natural log|(?<=units:\W*)(change|index)/i;

function notTheRate(heading: string): InputError {
  return new InputError(
    `"${heading.slice(0, 40)}" is not the rate, but something made from it, such as its change from a year ago. On FRED, set Units to Percent, and download it again.`,
  );
}

function rateColumn(above: Row[], width: number): number {
  const headingsOver = (count: number): string[] =>
    range(width).map((c) =>
      above
        .slice(-count)
        .map(({ cells }) => cellAt(cells, c))
        .join(' '),
    );
  for (const count of [1, HEADING_ROWS]) {
    const found = headingsOver(count).findIndex(
      (text, c) =>
        c > 0 &&
        /(mortgage|pmms|frm)\W*30|30\W*(y|frm)/i.test(text) &&
        !OTHER_SERIES.test(text) &&
        !TRANSFORMED.test(text),
    );
    if (found > 0) return found;
  }
  const changed = headingsOver(1).find((text, c) => c > 0 && TRANSFORMED.test(text));
  if (changed) throw notTheRate(changed);
  if (
    width === 2 &&
    /^\s*$|rate|value|pmms|mortgage/i.test(headingsOver(1)[1]) &&
    !OTHER_SERIES.test(headingsOver(1)[1])
  )
    return 1;
  throw new InputError(`No column is headed as the 30-year mortgage rate, such as MORTGAGE30US or pmms30. ${REMEDY}`);
}

/** The quotes, oldest first. */
async function readMortgageRates(
  request: MortgageRatesFile,
  reading: Reading,
): Promise<ColumnsRead & { quotes: RateQuote[]; warnings: string[] }> {
  const { rows: all, warnings } = await readSmallTable(request, reading);
  const filled = all.filter(({ cells }) => !isComment(cells));
  const isQuote = ({ cells }: Row, c: number): boolean =>
    !!readMonthOrDate(cellAt(cells, c), 'mdy') && cells.some((cell, i) => i !== c && readNumber(cell) !== undefined);
  const columns = range(filled.reduce((most, { cells }) => Math.max(most, cells.length), 0));
  const side = columns.find((c) => filled.some((row) => isQuote(row, c)));
  if (side === undefined) throw new NoTable(`No row has a date and a rate. ${REMEDY}`);
  // With the dates first.
  const rows = filled.map(({ cells, row }) => ({
    cells: columns.map((c) => cellAt(cells, (c + side) % columns.length)),
    row,
  }));
  const start = rows.findIndex(({ cells }) => readMonthOrDate(cellAt(cells, 0), 'mdy'));
  const [above, body] = [rows.slice(0, start), rows.slice(start)];
  const width = body.reduce((most, { cells }) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
  const column = rateColumn(above, width);
  const titles = all.filter(({ row }) => row < body[0].row).map(({ cells }) => cells.join(' '));
  const units = width === 2 ? titles.map((title) => CHANGED_UNITS.exec(title)?.[0]).find(Boolean) : undefined;
  if (units) throw notTheRate(units);
  const headings = new Set(above.map(({ cells }) => cells.join()));
  const quoted = body.filter(({ cells }) => !isMissing(cells[column]) && !headings.has(cells.join()));
  const dateIn = monthReader(
    quoted.map(({ cells }) => cells[0]),
    request.dateOrder,
  );
  const quotes = quoted.flatMap(({ cells, row }): RateQuote[] => {
    const [date, ratePct] = [dateIn(cells[0]), readNumber(cells[column])];
    // Notes and totals under the table.
    if (!date && !isError(cells[0]) && (ratePct === undefined || !/\d/.test(cells[0]))) return [];
    if (!date) throw new InputError(`Row ${row}: ${unusable('date', cells[0])}. Write it as 2024-06-27.`);
    if (ratePct === undefined || ratePct < 0.25 || ratePct > MORTGAGE_RATE_RANGE.max)
      throw new InputError(
        `Row ${row}: ${unusable('mortgage rate', cells[column])}. Write it in percent, such as 6.85.`,
      );
    return [{ row, date, ratePct }];
  });
  if (!quotes.length) throw new InputError(`The column of 30-year rates is empty. ${REMEDY}`);
  const named = range(width).map((c) => above.at(-1)?.cells[c] || `Column ${((c + side) % columns.length) + 1}`);
  const read = columnsRead({ headings: named, columns: { date: 0, rate: column } });
  return { quotes: quotes.sort((a, b) => a.date.localeCompare(b.date)), ...read, warnings };
}

export const importMortgageRates = fromAnySheet(readMortgageRates);

/** Each month's mean, with any month that has no quote interpolated. */
export function monthlyMeans(quotes: RateQuote[]): SurveyRates & { warnings: string[] } {
  const first = monthNumber(quotes[0].date);
  const [ratesPct, filled, warnings]: [number[], number[], string[]] = [[], [], []];
  for (const [month, own] of groupedBy(quotes, ({ date }) => monthNumber(date))) {
    const [pct, last, gap] = [
      mean(own.map(({ ratePct }) => ratePct)),
      ratesPct.at(-1) as number,
      month - first - ratesPct.length,
    ];
    if (gap && !warnings.length)
      warnings.push(
        `The mortgage rates skip ${monthName(month - gap)}, before row ${own[0].row}. Missing months are interpolated.`,
      );
    for (const k of range(gap)) {
      filled.push(month - gap + k);
      ratesPct.push(last + ((pct - last) * (k + 1)) / (gap + 1));
    }
    ratesPct.push(pct);
  }
  return { first, ratesPct: ratesPct.map((pct) => Number(pct.toFixed(4))), filled, warnings };
}
