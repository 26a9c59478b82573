// The one way into every importer: rows of text from a delimited file, a workbook or a paste.

import * as z from 'zod';
import { InputError } from '../../../engine/errors.ts';
import { LIMITS } from '../../../engine/limits.ts';
import { breathe } from '../../../engine/sampling/executor.ts';
import { type FileRef, type Files, fileSchema, refuseLarger } from '../file.ts';
import { delimitedReader, type OnRow } from './delimited.ts';
import { chunkDecoder } from './encoding.ts';
import { NoTable } from './question.ts';
import { trimmed } from './trimmings.ts';
import { openWorkbook, type Workbook } from './workbook.ts';

export interface TableRequest {
  file: FileRef;
  sheet?: string;
}

export const tableShape = { file: fileSchema, sheet: z.string().optional() };

export interface Reading {
  files: Files;
  signal: AbortSignal;
  progress(share: number, label: string): void;
  /** The file, if it is a workbook that is already open. */
  workbook?: Workbook;
}

export interface Row {
  cells: string[];
  row: number;
}

const CHUNK = 2 ** 19;
const MOST_SMALL_ROWS = 100_000;
const OTHER_FORMATS: [start: RegExp, remedy: string][] = [
  [/^\xd0\xcf.\xe0/, 'This is an old .xls workbook, or one with a password. Save it as plain xlsx or CSV.'],
  [/^.\x8b/, 'This is a gzip archive, not a table. Unpack it first.'],
  [/^%PDF/, 'This is a PDF. Copy its table and paste it, or get the CSV.'],
  [/^\s*<(!doctype|html|\?xml)/i, 'This is a web page or XML, not a table. Download the CSV version.'],
];

export async function workbookIn(file: FileRef, { files, workbook }: Reading): Promise<Workbook | undefined> {
  if (workbook || 'text' in file) return workbook;
  if (String.fromCharCode(...(await files.read(file.id, 0, Math.min(file.size, 4)))) !== 'PK\x03\x04') return undefined;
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

async function readRows({ file, sheet }: TableRequest, reading: Reading, onRow: OnRow): Promise<string[]> {
  const { files, signal, progress } = reading;
  refuseLarger(file, LIMITS.tableBytes, 'a table', 'Split it, or remove the columns that are not needed.');
  const feed = delimitedReader(onRow);
  if ('text' in file) {
    feed(file.text.replace(/^\uFEFF/, ''), true);
    return [];
  }
  const workbook = await workbookIn(file, reading);
  if (workbook) return readSheet(workbook, sheet, onRow, signal);
  const head = await files.read(file.id, 0, Math.min(file.size, CHUNK));
  const start = String.fromCharCode(...head.subarray(0, 64));
  const other = OTHER_FORMATS.find(([mark]) => mark.test(start));
  if (other) throw new InputError(other[1]);
  const decode = chunkDecoder(head);
  for (let at = 0; at < file.size; at += CHUNK) {
    const last = at + CHUNK >= file.size;
    feed(decode(at ? await files.read(file.id, at, Math.min(CHUNK, file.size - at)) : head, last), last);
    progress(Math.min(1, (at + CHUNK) / file.size), `Reading ${file.name}`);
    await breathe(signal);
  }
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

/** A heading with case, spacing and punctuation removed. */
export function headingKey(heading: string): string {
  return heading.toLowerCase().replace(/[^a-z0-9]/g, '');
}

export function withoutUnits(heading: string): string {
  return heading.replace(/\(.*?\)|\[.*?\]/g, '');
}

/** For each field, the column whose heading is the earliest of its spellings. Units in brackets are ignored. */
export function findColumns<Field extends string>(
  headings: string[],
  spellings: Record<Field, string>,
): Partial<Record<Field, number>> {
  const keys = headings.map((heading) => headingKey(withoutUnits(heading)));
  const found = Object.entries<string>(spellings).map(([field, names]) => [
    field,
    names
      .split(' ')
      .map((name) => keys.indexOf(name))
      .find((column) => column >= 0),
  ]);
  return Object.fromEntries(found.filter(([, column]) => column !== undefined));
}
