// What a table of positions shows by its cells, where its headings leave it open.

import { bareCusip, isCusip } from '../../book/cusip.ts';
import { readQuote } from '../../book/quote.ts';
import type { BookRow } from '../../book/rows.ts';
import { cellAt, isMissing, readNumber } from '../table/cells.ts';
import { findColumns, type Headed, unusedColumns } from '../table/columns.ts';
import { looksLikeDate } from '../table/dates.ts';
import type { Row } from '../table/table.ts';
import type { Field } from '../vocabulary.ts';
import { type HoldingColumn, QUOTE_UNITS } from './columns.ts';

type Table = Headed<HoldingColumn>;

/** A market value may include accrued interest. */
const VALUE_TOLERANCE = 0.02;

const isMost = (tests: boolean[]): boolean => 2 * tests.filter(Boolean).length > tests.length;

function columnOf(table: Table, body: Row[], fits: (cell: string) => boolean): number | undefined {
  const filled = (column: number): string[] =>
    body.map(({ cells }) => cellAt(cells, column)).filter((cell) => !isMissing(cell));
  return unusedColumns(table).find((column) => isMost(filled(column).map(fits)));
}

function dueColumn(table: Table, body: Row[]): number | undefined {
  const areDates = (column: number): boolean => body.some(({ cells }) => looksLikeDate(cellAt(cells, column)));
  const isDue = (heading: string): boolean =>
    /^due\b|matur/i.test(heading) && !/effective|expected|call/i.test(heading);
  return unusedColumns(table).find((column) => isDue(table.headings[column]) && areDates(column));
}

/** A floater's spread is in percent, and is no quote. */
function quoteColumn({ headings }: Table): number | undefined {
  const usable = headings.map((heading) => (/spread.*%/i.test(heading) ? '' : heading));
  return findColumns(usable, { quote: Object.keys(QUOTE_UNITS) as Field[] }).quote;
}

/** Custodians often give a pool's original face as its "Par" or "Quantity". The market values then include the factor. */
function facesAreOriginal({ columns, headings }: Table, body: Row[]): boolean {
  if (/current|remaining/i.test(headings[columns.face ?? -1] ?? 'current')) return false;
  const fits = body.flatMap(({ cells }) => {
    const [face, factor, value] = [columns.face, columns.factor, columns.marketValue].map((column) =>
      readNumber(cellAt(cells, column), 'point'),
    );
    const quote = readQuote(cellAt(cells, columns.price));
    if (!face || !factor || !value || quote?.kind !== 'price' || factor > 1 - 2 * VALUE_TOLERANCE) return [];
    return [Math.abs((100 * value) / (face * factor * quote.quote) - 1) < VALUE_TOLERANCE];
  });
  return isMost(fits);
}

/** Adds to the table's columns, and gives any warnings. A book of deals' classes goes by its headings alone. */
export function settleByCells(table: Table, body: Row[]): string[] {
  const { columns, headings, mapping = {} } = table;
  if (columns.deal !== undefined) return [];
  const lacks = (...names: HoldingColumn[]): boolean =>
    names.every((name) => columns[name] === undefined && !Object.hasOwn(mapping, name));
  if (lacks('cusip', 'identifier')) columns.cusip = columnOf(table, body, (cell) => isCusip(bareCusip(cell)));
  if (lacks('maturity', 'wam')) columns.maturity = dueColumn(table, body);
  if (lacks('price', 'marketValue')) columns.price = quoteColumn(table);
  if (lacks('name', 'description', 'cusip', 'identifier', 'pool') && /issuer/i.test(headings[columns.program ?? -1]))
    [columns.name, columns.program] = [columns.program, undefined];
  // "Position" may head either the names or the amounts.
  const position = headings.findIndex((heading) => /^(position|holding)$/i.test(heading));
  const areAmounts = isMost(body.map(({ cells }) => readNumber(cellAt(cells, position), 'point') !== undefined));
  if (lacks('face', 'originalFace', 'contracts') && areAmounts) {
    columns.face = position;
    if (columns.description === position) columns.description = undefined;
  }
  if (!lacks('originalFace') || Object.hasOwn(mapping, 'face') || !facesAreOriginal(table, body)) return [];
  [columns.originalFace, columns.face, columns.par] = [columns.face, undefined, undefined];
  return [
    `"${headings[columns.originalFace as number]}" was read as the original face, since the market values include the factors.`,
  ];
}

/** Without the rows that name nothing and only add up those above them, from the top or from the last such row. */
export function withoutSums(rows: BookRow[]): BookRow[] {
  let [total, subtotal] = [0, 0];
  return rows.filter((row) => {
    const amount = Number(row.marketValue ?? row.face ?? row.originalFace) || 0;
    const isNamed =
      row.name ?? row.cusip ?? row.pool ?? row.deal ?? row.class ?? row.contract ?? row.maturity ?? row.wam;
    const isSum = !isNamed && amount !== 0 && [total, subtotal].some((sum) => Math.abs(sum - amount) <= 1);
    [total, subtotal] = isSum ? [total, 0] : [total + amount, subtotal + amount];
    return !isSum;
  });
}
