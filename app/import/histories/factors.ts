// A table of actual factors: of classes, or of the collateral, on one date or by month.

import { InputError } from '../../../engine/errors.ts';
import { type AgencyRecord, readAgencyFile } from '../agencies/agency-file.ts';
import { cellAt, readNumber, tidy, unusable } from '../table/cells.ts';
import {
  askBeforeAssuming,
  type ColumnsRead,
  columnsRead,
  findColumns,
  type Mapping,
  refuseUnmapped,
  type Wanted,
} from '../table/columns.ts';
import { type DateOrder, dateOrderOf, readDate, readMonth } from '../table/dates.ts';
import { seemsOther } from '../table/likeness.ts';
import { NoTable } from '../table/question.ts';
import { fromAnySheet } from '../table/sheets.ts';
import { isComment, type Reading, readSmallTable, type TableRequest } from '../table/table.ts';

export interface FactorRow {
  row: number;
  /** A class, a CUSIP, a collateral group or a line. It is empty if the table names nothing. */
  name: string;
  cusip?: string;
  /** YYYY-MM. */
  month?: string;
  factor: number;
}

export interface FactorRequest extends TableRequest {
  dateOrder?: DateOrder;
  columns?: Mapping;
  /** The names and CUSIPs that the deal has. */
  wanted: string[];
}

export const FACTOR_WANTS = {
  name: ['class', 'name', 'group', 'poolNumber', 'description', 'identifier', 'cusip'],
  cusip: ['cusip'],
  month: ['month', 'period', 'paid', 'factorDate'],
  factor: ['factor'],
} satisfies Wanted<string>;

export interface Factors extends Partial<ColumnsRead> {
  factors: FactorRow[];
  warnings: string[];
}

const UNDATED =
  "The file's factors have no month, so they were taken as those of the new date. Put Ginnie Mae's reporting period in its name, as in factorA1_202411.txt.";

/** An agency's file has every security of a month, so only the rows of those that are wanted are kept. */
async function fromAgencyFile(request: FactorRequest, reading: Reading): Promise<Factors | undefined> {
  const wanted = new Set(request.wanted.map((name) => name.toUpperCase()));
  const [byCusip, byName]: AgencyRecord[][] = [[], []];
  const layout = await readAgencyFile(request, reading, (record) => {
    if (wanted.has(record.cusip)) byCusip.push(record);
    else if (wanted.has(record.pool)) byName.push(record);
  });
  if (!layout) return undefined;
  const found = byCusip.length ? byCusip : byName;
  if (!found.length || (found === byName && new Set(found.map(({ series }) => series)).size > 1))
    throw new InputError(
      `This is ${layout}, and none of its CUSIPs is the deal's. Give each class its CUSIP, or name each line by its pool's.`,
    );
  return {
    factors: found.map((record) => factorRowOf(record, found === byCusip ? record.cusip : record.pool)),
    columns: { layout },
    unused: [],
    warnings: found[0].month ? [] : [UNDATED],
  };
}

export function factorRowOf({ row, month, terms }: AgencyRecord, name: string): FactorRow {
  const factor = readNumber(terms.factor ?? '');
  if (factor === undefined)
    throw new InputError(`Row ${row}: ${unusable('factor', terms.factor)}. Download the file again.`);
  return { row, name, month: month || undefined, factor };
}

async function readFactors(request: FactorRequest, reading: Reading): Promise<Factors> {
  const published = await fromAgencyFile(request, reading);
  if (published) return published;
  const { rows: all, warnings } = await readSmallTable(request, reading);
  const rows = all.filter(({ cells }) => !isComment(cells));
  const top = rows.findIndex(({ cells }) => {
    const { factor, month } = findColumns(cells, FACTOR_WANTS, request.columns);
    return factor !== undefined || (month !== undefined && cells.filter(Boolean).length > 1);
  });
  if (top < 0)
    throw new NoTable(
      `No headings were found. The table needs a Factor column, with a Class or Group column, a Month column, or both. Or give Month, and then a column for each class.${seemsOther(rows, 'a table of factors')}`,
    );
  const headings = rows[top].cells;
  const columns = findColumns(headings, FACTOR_WANTS, request.columns);
  refuseUnmapped(headings, columns, request.columns);
  // Undated factors are taken as those of the new date, so a column of dates must not be passed over.
  const dated = { ...FACTOR_WANTS, month: ['month' as const] };
  if (columns.factor !== undefined)
    askBeforeAssuming({ headings, columns, wanted: dated, mapping: request.columns }, ['month']);
  if (columns.factor === undefined && columns.name !== undefined)
    throw new InputError(`Row ${rows[top].row}: there is no Factor column. Give one that heading.`);
  const body = rows
    .slice(top + 1)
    .filter(({ cells }) => cells.join() !== headings.join() && !/^totals?:?$/i.test(cellAt(cells, columns.name ?? 0)));
  const dates = body.map(({ cells }) => cellAt(cells, columns.month));
  const order = request.dateOrder ?? monthlyOrderOf(dates, warnings);
  const wide = headings.flatMap((heading, column) =>
    heading && column !== columns.month ? [{ heading, column }] : [],
  );
  const factors = body.flatMap(({ cells, row }, r) => {
    const month = columns.month === undefined ? undefined : readMonth(dates[r], order)?.slice(0, 7);
    if (columns.month !== undefined && !month)
      throw new InputError(`Row ${row}: ${unusable('month', dates[r])}. Write it as YYYY-MM.`);
    const entries =
      columns.factor === undefined
        ? wide.filter(({ column }) => cellAt(cells, column))
        : [{ heading: cellAt(cells, columns.name), column: columns.factor }];
    return entries.map(({ heading, column }): FactorRow => {
      const cell = cellAt(cells, column);
      const factor = readNumber(cell);
      if (factor === undefined || factor < 0)
        throw new InputError(`Row ${row}: ${unusable('factor', cell)}. Write it as a decimal, such as 0.8515.`);
      return {
        row,
        name: heading,
        cusip: cellAt(cells, columns.cusip) || undefined,
        month,
        factor: cell.includes('%') ? tidy(factor / 100) : factor,
      };
    });
  });
  if (!factors.length)
    throw new InputError('The table has headings and no factors. Add a row for each class or month.');
  return { factors, warnings, ...(columns.factor !== undefined && columnsRead({ headings, columns })) };
}

export const importFactors = fromAnySheet(readFactors);

/** Factors come monthly, so the order that keeps one day of the month is the right one. */
function monthlyOrderOf(dates: string[], warnings: string[]): DateOrder {
  const steady = (['mdy', 'dmy'] as const).filter((order) => {
    const read = dates.map((date) => readDate(date, order));
    return new Set(read).size > 1 && read.every((date) => date?.slice(8) === read[0]?.slice(8) && date);
  });
  return steady.length === 1 ? steady[0] : dateOrderOf(dates, false, warnings);
}
