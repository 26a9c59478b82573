// A book that is saved whole, as *.book.json: its positions, its date, its market, and the deals that it names.

import * as z from 'zod';
import { InputError } from '../../engine/errors.ts';
import { type MarketFile, marketField } from '../deal/market-file.ts';
import { type Deal, dateSchema, formatSchema, nameSchema } from '../deal/schema.ts';
import type { Futures } from '../futures/schema.ts';
import { record, refuse, schemaIssues } from '../issues.ts';
import { newerFormatIssues } from '../json.ts';
import { type BookRow, rowsSchema } from './rows.ts';

export interface BookFile {
  format?: 3;
  name: string;
  /** The default is its market's date. */
  asOf?: string;
  market?: MarketFile;
  positions: BookRow[];
  /** By the path that a position gives. Any other is read from beside the book. */
  deals?: Record<string, Deal | Futures>;
}

const bookSchema = record({
  format: formatSchema,
  name: nameSchema,
  asOf: dateSchema.optional(),
  market: marketField.optional(),
  positions: rowsSchema,
  deals: z.record(z.string(), z.looseObject({})).optional(),
});

export function parseBook(text: string): BookFile {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw new InputError('This is not valid JSON. It may be cut short: save the book again.');
  }
  if (!(data as BookFile | null)?.positions)
    throw new InputError(
      'This is not a book, which has a list of "positions". A deal is held by naming its file in a table, under Deal.',
    );
  refuse(newerFormatIssues(data));
  refuse(schemaIssues(bookSchema, data));
  return data as BookFile;
}
