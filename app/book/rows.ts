// A book's position as it is written: text by field, whether it was typed, pasted or read from a file.

import * as z from 'zod';
import { LIMITS } from '../../engine/limits.ts';
import { record } from '../issues.ts';

/** The fields, with the headings under which they are shown and exported. */
export const ROW_FIELDS = {
  name: 'Security',
  cusip: 'CUSIP',
  pool: 'Pool number',
  deal: 'Deal',
  class: 'Class',
  contract: 'Contract',
  face: 'Current face',
  originalFace: 'Original face',
  contracts: 'Contracts',
  price: 'Price',
  marketValue: 'Market value',
  type: 'Type',
  program: 'Program',
  coupon: 'Coupon',
  wac: 'WAC',
  term: 'Term',
  wam: 'WAM',
  age: 'Age',
  maturity: 'Maturity',
  issued: 'Issue date',
  loanSize: 'Loan size',
  factor: 'Factor',
  settlement: 'Settlement',
  delay: 'Delay',
  interestOnly: 'Months to amortization',
  index: 'Index',
  margin: 'Margin',
  reset: 'Months to reset',
  resetEvery: 'Months between resets',
  firstCap: 'First cap',
  periodicCap: 'Periodic cap',
  lifeCap: 'Ceiling',
  floor: 'Floor',
};
export type RowField = keyof typeof ROW_FIELDS;

export type RowText = Partial<Record<RowField, string>>;

export interface BookRow extends RowText {
  /** Its row in the file that it came from. The default is its place in the book, from 1. */
  row?: number;
  /** Why its file rules out valuing it. */
  fault?: string;
  /** The user's own columns, by heading. */
  own?: Record<string, string>;
}

const LONGEST_CELL = 4096;
const cell = z.string().max(LONGEST_CELL);

export const rowsSchema = z
  .array(
    record({
      ...Object.fromEntries(Object.keys(ROW_FIELDS).map((field) => [field, cell.optional()])),
      row: z.int().min(0).optional(),
      fault: cell.optional(),
      own: z.record(z.string(), cell).optional(),
    }),
  )
  .max(
    LIMITS.positions,
    `has more than the limit of ${LIMITS.positions.toLocaleString('en-US')} positions. Split the book.`,
  );

export const clipped = (text: string): string => text.slice(0, LONGEST_CELL);
