// Any file of positions: a table, a fund's filing, a list from an e-mail, or a saved book.

import { InputError } from '../../../engine/errors.ts';
import { parseBook } from '../../book/book-file.ts';
import { NoTable } from '../table/question.ts';
import { readText, startOf } from '../table/streams.ts';
import { type Reading, XML_START } from '../table/table.ts';
import { readList } from './list.ts';
import type { Holdings, HoldingsRequest } from './result.ts';
import { readHoldingsTable } from './table.ts';
import { OVERHANG } from './table-row.ts';

const LARGEST_BOOK = 200 * 2 ** 20;

async function readSaved(request: HoldingsRequest, reading: Reading): Promise<Holdings> {
  let text = '';
  await readText(request, reading, (piece) => {
    text += piece;
    if (text.length > LARGEST_BOOK)
      throw new InputError('The file is far larger than a book can be. Check that it is the right one.');
  });
  const { positions: rows, format: _, ...saved } = parseBook(text);
  return { ...saved, layout: 'A saved book', saved: true, rows, columns: {}, unused: [], warnings: [] };
}

/** Only blanks part its cells, and its rows do not fit its headings: it is a list with a line of headings. */
function isLoose({ rows, columns }: Holdings, start: string): boolean {
  const headings = Object.values(columns);
  const top = start.split(/[\r\n]/).find((line) => headings.every((heading) => line.includes(heading)));
  if (!top || /[\t,;|]/.test(top) || columns.deal || new Set(headings).size < 2) return false;
  return rows.some(({ fault, face, originalFace }) => fault === OVERHANG || !Number(face ?? originalFace));
}

export async function importHoldings(request: HoldingsRequest, reading: Reading): Promise<Holdings> {
  const start = await startOf(request, reading);
  if (/^\s*\{/.test(start)) return readSaved(request, reading);
  if (XML_START.test(start) || /^\s*<(\w+:)?(edgarSubmission|XML>|SEC-DOCUMENT)/i.test(start))
    return (await import('./nport.ts')).readFiling(request, reading);
  try {
    const table = await readHoldingsTable(request, reading);
    return (isLoose(table, start) && !request.columns && (await readList(request, reading))) || table;
  } catch (error) {
    // An e-mail's stray quotation mark is no fault of a list.
    const mayBeList = error instanceof NoTable || (error instanceof InputError && /quotation mark/.test(error.message));
    const list = mayBeList && !request.columns && (await readList(request, reading));
    if (list) return list;
    throw error;
  }
}
