// The flags of every job that reads a table.

import * as z from 'zod';
import { RATE_UNITS } from '../import/curves/curve.ts';
import { DECIMAL_MARKS } from '../import/table/cells.ts';
import { DATE_ORDERS } from '../import/table/dates.ts';
import { oneOf } from '../issues.ts';
import type { Flag } from './job.ts';

export const SHEET_FLAG: Flag = {
  usage: '--sheet <name>',
  kind: 'text',
  help: 'the sheet of a workbook to read (default: the first that has the table)',
};
export const DATE_ORDER_FLAG: Flag = {
  usage: '--date-order <order>',
  kind: 'text',
  help: 'mdy or dmy, where the file does not show it',
};
export const RATE_UNITS_FLAG: Flag = {
  usage: '--rate-units <units>',
  kind: 'text',
  help: 'percent or decimal, where the file does not show it',
};
export const fileOptionsShape = {
  dateOrder: oneOf(Object.keys(DATE_ORDERS)).optional(),
  rateUnits: oneOf(Object.keys(RATE_UNITS)).optional(),
};

export const DECIMAL_MARK_FLAG: Flag = {
  usage: '--decimal-mark <mark>',
  kind: 'text',
  help: 'point or comma, where the file does not show it',
};
export const decimalMarkSchema = oneOf(Object.keys(DECIMAL_MARKS)).optional();

export function columnFlag(fields: string[]): Flag {
  return {
    usage: '--column <field=heading>',
    kind: 'pairs',
    field: 'columns',
    help: `name a column by hand, or drop it with nothing after the =; the fields are ${fields.join(', ')}`,
  };
}
export const columnsSchema = z.record(z.string(), z.string()).optional();
