// Finds the quotes in a curve file: a history with a column for each tenor, or else a plain table.

import { InputError } from '../../../engine/errors.ts';
import type { QuotedType } from '../../../engine/market/bootstrap.ts';
import type { Tenor } from '../../../engine/market/tenor.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { cellAt, isBroken, isMissing, readNumber } from '../table/cells.ts';
import { columnsRead } from '../table/columns.ts';
import { looksLikeDate } from '../table/dates.ts';
import type { OnRow } from '../table/delimited.ts';
import { expecting } from '../table/likeness.ts';
import { NoTable } from '../table/question.ts';
import { isComment, isSummary, keepRow, type Row } from '../table/table.ts';
import { resetsIn } from './dates.ts';
import { readPlain } from './plain.ts';
import { addQuote, NO_CURVE, noteTickers, type Quotes, refuseOverhang, SERIES, tenorIn } from './quotes.ts';

function historyReader(quotes: Quotes, header: string[], dateColumn: number): OnRow {
  const tenors = header.map(tenorIn);
  const columns = range(header.length).filter((column) => tenors[column]);
  if (columns.some((column) => SERIES.some(([code]) => code.test(header[column])))) quotes.publisher = 'fed';
  else if (columns.some((column) => /^\d+ (mo|yr)$/i.test(header[column]))) quotes.publisher = 'treasury';
  if (header.some((cell) => /^SVENY/i.test(cell))) quotes.clues.unshift('zero');
  else if (quotes.publisher === 'fed') quotes.clues.unshift('par');
  else if (quotes.publisher) quotes.clues.push('par');
  noteTickers(quotes, header);
  const byTenor = Object.fromEntries(columns.map((column) => [(tenors[column] as Tenor).label, column]));
  quotes.read = columnsRead({ headings: header, columns: { date: dateColumn, ...byTenor } });
  quotes.dateHeading = header[dateColumn] ?? '';
  return (cells, row) => {
    const date = cellAt(cells, dateColumn);
    const isQuote = (cell = ''): boolean => readNumber(cell) !== undefined || isBroken(cell);
    if (isComment(cells) || !columns.some((column) => isQuote(cells[column]))) return;
    if (!looksLikeDate(date))
      throw new InputError(`Row ${row}: "${date.slice(0, 40)}" is not a date. Correct it, or remove the row.`);
    refuseOverhang({ cells, row }, header.length);
    for (const column of columns)
      if (!isMissing(cells[column]))
        addQuote(quotes, date, { tenor: tenors[column] as Tenor, cells: [cells[column]], row });
  };
}

/** Takes rows one at a time, so that a long history is never held as text. */
export function quoteCollector(wanted?: QuotedType): { onRow: OnRow; finish(): Quotes } {
  const quotes: Quotes = { byDate: new Map(), clues: [], warnings: [] };
  const rows: Row[] = [];
  let header: string[] | undefined;
  let history: OnRow | undefined;
  return {
    onRow(cells, row) {
      if (isSummary(cells)) return;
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
        throw new NoTable(
          'These are Treasury bill rates, which download under the same name as the curve. Download the "Daily Treasury Par Yield Curve Rates" instead.',
        );
      }
      keepRow(rows, cells, row);
      const trimmed = rows[rows.length - 1].cells;
      if (trimmed.some(tenorIn))
        header = trimmed.some((cell) => looksLikeDate(cell) || readNumber(cell) !== undefined) ? undefined : trimmed;
    },
    finish() {
      if (history) quotes.dated = resetsIn(quotes);
      else expecting('a yield curve', rows, NO_CURVE, () => readPlain(quotes, rows, wanted));
      return quotes;
    },
  };
}
