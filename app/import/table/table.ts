// The one way into every importer: rows of text from a delimited file, a workbook or a paste.

import * as z from 'zod';
import { InputError } from '../../../engine/errors.ts';
import { LIMITS } from '../../../engine/limits.ts';
import { breathe } from '../../../engine/sampling/executor.ts';
import { type FileRef, fileSchema, refuseLarger } from '../file.ts';
import { delimitedReader, type OnRow } from './delimited.ts';
import { NoTable } from './question.ts';
import { packingOf, readText, type Streaming, type TextSource } from './streams.ts';
import { trimmed } from './trimmings.ts';
import { openWorkbook, type Workbook } from './workbook.ts';

export interface TableRequest extends TextSource {
  sheet?: string;
}

export const tableShape = { file: fileSchema, sheet: z.string().optional() };

export interface Reading extends Streaming {
  /** The file, if it is a workbook that is already open. */
  workbook?: Workbook;
}

export interface Row {
  cells: string[];
  row: number;
}

const MOST_SMALL_ROWS = 100_000;
export async function workbookIn(file: FileRef, { files, workbook }: Reading): Promise<Workbook | undefined> {
  if (workbook || 'text' in file) return workbook;
  if ((await packingOf(file, files)) !== 'workbook') return undefined;
  refuseLarger(file, LIMITS.workbookBytes, 'a workbook', 'Save the sheet as CSV.');
  return openWorkbook(await files.read(file.id, 0, file.size));
}

/** The named sheet, or the first that is not empty. */
async function readSheet(
  { sheets, read }: Workbook,
  wanted: string | undefined,
  onRow: OnRow,
  signal: AbortSignal,
): Promise<string[]> {
  for (const sheet of wanted === undefined ? sheets : [wanted]) {
    let filled = false;
    const noting: OnRow = (cells, row) => {
      filled ||= cells.some(Boolean);
      onRow(cells, row);
    };
    await read(sheet, noting, () => breathe(signal));
    if (filled && wanted === undefined && sheets.length > 1)
      return [`The sheet "${sheet}" was read. The workbook's sheets are ${sheets.join(', ')}.`];
  }
  return [];
}

export const XML_START = /^\s*<(!doctype|html|\?xml|\w+ xmlns)/i;

async function readRows(request: TableRequest, reading: Reading, onRow: OnRow): Promise<string[]> {
  const workbook = await workbookIn(request.file, reading);
  if (workbook) return readSheet(workbook, request.sheet, onRow, reading.signal);
  const feed = delimitedReader(onRow);
  let first = true;
  await readText(request, reading, (text, last) => {
    if (first && XML_START.test(text.slice(0, 200)))
      throw new InputError('This is a web page or XML, not a table. Download the CSV version.');
    first = false;
    feed(text, last);
  });
  return [];
}

/** Calls `onRow` for each row that is not blank, without holding the file in memory. It returns any warnings. */
export async function readTable(request: TableRequest, reading: Reading, onRow: OnRow): Promise<string[]> {
  const rows = trimmed(onRow);
  const warnings = await readRows(request, reading, rows.onRow);
  rows.end();
  return warnings;
}

/** For tables of rates, whose totals and averages mean nothing. */
export function isSummary(cells: string[]): boolean {
  return /^\s*((grand )?totals?|sum|average|mean)\s*:?\s*$/i.test(cells.find((cell) => cell.trim()) ?? '');
}

export function keepRow(rows: Row[], cells: string[], row: number): void {
  if (rows.push({ cells: cells.map((cell) => cell.trim()), row }) > MOST_SMALL_ROWS) {
    throw new NoTable(
      `The table has more than ${MOST_SMALL_ROWS.toLocaleString('en-US')} rows, far more than this kind has. Check that it is the right file.`,
    );
  }
}

/** All the rows of a table that is never long. */
export async function readSmallTable(
  request: TableRequest,
  reading: Reading,
): Promise<{ rows: Row[]; warnings: string[] }> {
  const rows: Row[] = [];
  return { warnings: await readTable(request, reading, (cells, row) => keepRow(rows, cells, row)), rows };
}

export function isComment(cells: string[]): boolean {
  return /^\s*(#(?!N\/A|[A-Z/0]+[!?]\s*$)|\/\/)/.test(cells[0]);
}
