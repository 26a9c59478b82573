import * as z from 'zod';
import { InputError } from '../../engine/errors.ts';
import { LIMITS } from '../../engine/limits.ts';
import { record } from '../issues.ts';
import { chunkDecoder } from './table/encoding.ts';

/** Pasted text, or a file that the host can read by its id. */
export type FileRef = { name: string; text: string } | HostFile;
export type HostFile = { name: string; id: string; size: number };

export const fileSchema = z.union([
  record({ name: z.string(), id: z.string(), size: z.number() }),
  record({ name: z.string(), text: z.string() }),
]);

export interface Files {
  read(id: string, start: number, length: number): Promise<Uint8Array>;
  /** The file at a path that is relative to another's. */
  beside(id: string, path: string): Promise<FileRef>;
}

export function refuseLarger(file: FileRef, limit: number, kind: string, remedy: string): void {
  const size = 'text' in file ? file.text.length : file.size;
  const inWords = (bytes: number): string =>
    bytes >= 2 ** 30 ? `${Number((bytes / 2 ** 30).toFixed(2))} GB` : `${Number((bytes / 2 ** 20).toFixed(1))} MB`;
  if (size > limit)
    throw new InputError(`The file is ${inWords(size)}, over the limit of ${inWords(limit)} for ${kind}. ${remedy}`);
}

/** The text of a deal or futures file, in any encoding that Notepad saves. */
export async function readDocumentText(file: FileRef, files: Files): Promise<string> {
  refuseLarger(file, LIMITS.dealBytes, 'a deal file', 'Check that it is the right file.');
  if ('text' in file) return file.text.replace(/^\uFEFF/, '');
  const bytes = await files.read(file.id, 0, file.size);
  return chunkDecoder(bytes)(bytes, true);
}

/** Puts the file's name in front of any refusal. */
export async function naming<T>(name: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) error.message = `${name}: ${error.message}`;
    throw error;
  }
}
