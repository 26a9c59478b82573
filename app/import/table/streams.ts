// A file's text a piece at a time, from a paste, a plain file or a zip archive.

import { InputError } from '../../../engine/errors.ts';
import { LIMITS } from '../../../engine/limits.ts';
import { breathe } from '../../../engine/sampling/executor.ts';
import type { HostFile } from '../file.ts';
import { type FileRef, type Files, refuseLarger } from '../file.ts';
import { chunkDecoder } from './encoding.ts';

export interface Streaming {
  files: Files;
  signal: AbortSignal;
  progress(share: number, label: string): void;
}

export interface TextSource {
  file: FileRef;
  /** For a zip archive that holds several files. */
  entry?: string;
}

/** It returns `'enough'` to stop early. */
export type OnText = (text: string, last: boolean) => unknown;

const CHUNK = 2 ** 19;
const OTHER_FORMATS: [start: RegExp, remedy: string][] = [
  [/^\xd0\xcf.\xe0/, 'This is an old .xls workbook, or one with a password. Save it as plain xlsx or CSV.'],
  [/^.\x8b/, 'This is a gzip archive, not a table. Unpack it first.'],
  [/^%PDF/, 'This is a PDF. Copy its table and paste it, or get the CSV.'],
];

/** A workbook is a zip archive too, which the name of its first part gives away. */
export async function packingOf(file: FileRef, files: Files): Promise<'workbook' | 'zip' | undefined> {
  if ('text' in file) return undefined;
  const start = String.fromCharCode(...(await files.read(file.id, 0, Math.min(file.size, 64))));
  if (!start.startsWith('PK\x03\x04')) return undefined;
  return /^(\[Content_Types|_rels|docProps|xl\/|customXml|mimetype|META-INF)/i.test(start.slice(30)) ||
    /\.(xls.|ods)$/i.test(file.name)
    ? 'workbook'
    : 'zip';
}

async function readPlain(file: HostFile, { files }: Streaming, onBytes: OnBytes): Promise<void> {
  for (let at = 0; at < file.size; at += CHUNK) {
    const bytes = await files.read(file.id, at, Math.min(CHUNK, file.size - at));
    if (await onBytes(bytes, Math.min(1, (at + CHUNK) / file.size))) return;
  }
}

/** It gives true to stop early. */
type OnBytes = (bytes: Uint8Array, share: number) => Promise<boolean>;

export async function readText({ file, entry }: TextSource, streaming: Streaming, onText: OnText): Promise<void> {
  refuseLarger(file, LIMITS.tableBytes, 'a table', 'Split it, or remove the columns that are not needed.');
  if ('text' in file) return void onText(file.text.replace(/^\uFEFF/, ''), true);
  let decode: ReturnType<typeof chunkDecoder> | undefined;
  // The first piece must be large, since the delimiter is chosen from it.
  let [held, enough] = ['', false];
  const onBytes: OnBytes = async (bytes, share) => {
    if (!decode) {
      const other = OTHER_FORMATS.find(([mark]) => mark.test(String.fromCharCode(...bytes.subarray(0, 8))));
      if (other) throw new InputError(other[1]);
      decode = chunkDecoder(bytes);
    }
    held += decode(bytes, false);
    if (held.length < CHUNK / 2) return false;
    enough = onText(held, false) === 'enough';
    held = '';
    streaming.progress(share, `Reading ${file.name}`);
    await breathe(streaming.signal);
    return enough;
  };
  if ((await packingOf(file, streaming.files)) === 'zip')
    await (await import('./archive.ts')).readEntry(file, entry, streaming.files, onBytes);
  else await readPlain(file, streaming, onBytes);
  if (!enough) onText(held + (decode?.(new Uint8Array(), true) ?? ''), true);
}

/** Enough of the text to tell what kind of file it is. A workbook has none. */
export async function startOf(source: TextSource, streaming: Streaming): Promise<string> {
  let start = '';
  if ((await packingOf(source.file, streaming.files)) !== 'workbook')
    await readText(source, { ...streaming, progress() {} }, (text) => {
      start = text.slice(0, 2 ** 16);
      return 'enough';
    });
  return start;
}

const LONGEST_LINE = 2 ** 20;

/** Lines count from 1. Blank ones are left out. */
export async function readLines(
  source: TextSource,
  streaming: Streaming,
  onLine: (line: string, row: number) => void,
): Promise<void> {
  let [pending, row] = ['', 0];
  await readText(source, streaming, (text, last) => {
    const lines = (pending + text).split(/\r*\n|\r(?=[^\r\n])/);
    pending = last ? '' : (lines.pop() as string);
    if (pending.length > LONGEST_LINE)
      throw new InputError(`Row ${row + 1} is over a million characters long. Check that this is the right file.`);
    for (const line of lines) if (++row && line.trim()) onLine(line, row);
  });
}
