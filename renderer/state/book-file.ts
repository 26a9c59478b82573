// A book is saved as the same table of positions that the command line reads.

import { parsePrice } from '../../app/deal/numbers.ts';
import { compact } from '../../app/deal/references.ts';
import { type FileRef, naming } from '../../app/import/file.ts';
import { importHoldings } from '../../app/import/holdings/holdings.ts';
import type { DecimalMark } from '../../app/import/table/cells.ts';
import { Ambiguity } from '../../app/import/table/question.ts';
import { tableCsv } from '../../app/report/csv.ts';
import { type Cell, type ColumnOf, table } from '../../app/report/model.ts';
import type { Host } from '../../app/window/host.ts';
import { isHeld } from '../host/held-files.ts';
import { files, host } from '../host/host.ts';
import { amend, type Book, type BookRow, useDocuments } from './documents.ts';
import { ask, notify } from './session.ts';

const HEADINGS = ['Deal', 'Class', 'Current face', 'Original face', 'Price'];

export function bookCsv({ positions }: Book): string {
  const cells = ({ deal, name, face, originalFace, price }: BookRow): (Cell | undefined)[] => [
    deal,
    name,
    face,
    originalFace,
    price === undefined ? price : (parsePrice(price) ?? price),
  ];
  return tableCsv(
    table(
      'Positions',
      positions,
      HEADINGS.map((heading, c): ColumnOf<BookRow> => [heading, c < 2 ? undefined : 'plain', (row) => cells(row)[c]]),
    ),
  );
}

/** The way from the folder of one file to another. On another drive, it is the other's whole path. */
export function pathFrom(file: string, target: string): string {
  const [folder, parts] = [file.split(/[/\\]/).slice(0, -1), target.split(/[/\\]/)];
  const shared = [...folder, undefined].findIndex((part, i) => part !== parts[i]);
  return shared ? [...folder.slice(shared).map(() => '..'), ...parts.slice(shared)].join('/') : target;
}

export async function writeBook(name: string, id: string | undefined): ReturnType<Host['write']> {
  const book = useDocuments.getState().book.data;
  const written = await host.write(name, bookCsv(book), id ?? null);
  const [from, to] = [book.from, written?.id];
  if (!from || !to || from === to) return written;
  // The paths run from the book's own folder, which is known only now.
  const moved = async (row: BookRow): Promise<BookRow> => {
    const found = row.deal ? await files.beside(from, row.deal).catch(() => undefined) : undefined;
    return found && 'id' in found && !isHeld(found.id) ? { ...row, deal: pathFrom(to, found.id) } : row;
  };
  const rebased = { ...book, from: isHeld(from) ? from : to, positions: await Promise.all(book.positions.map(moved)) };
  amend('book', () => rebased);
  return host.write(name, bookCsv(rebased), to);
}

/** It gives nothing if the user leaves a question about the file unanswered. */
export async function readBookFile(
  file: FileRef,
  decimalMark?: DecimalMark,
): Promise<{ book: Book; ours: boolean } | undefined> {
  try {
    const reading = { files, signal: new AbortController().signal, progress() {} };
    const read = await naming(file.name, () => importHoldings({ file, decimalMark }, reading));
    for (const warning of read.warnings) notify(warning, true);
    const headings = [...Object.values(read.columns), ...read.unused];
    const rows = read.rows.map(
      ({ deal, name, face, originalFace, price, ...rest }): BookRow => ({
        deal,
        name: rest.class ?? name,
        face,
        originalFace,
        price,
      }),
    );
    const book = compact({
      name: file.name.replace(/\.\w+$/, ''),
      from: 'id' in file ? file.id : undefined,
      positions: rows,
    });
    return { book, ours: /\.csv$/i.test(file.name) && headings.every((heading) => HEADINGS.includes(heading)) };
  } catch (error) {
    if (!(error instanceof Ambiguity)) throw error;
    const choices = Object.entries(error.question.choices ?? {});
    const chosen = await ask(
      file.name,
      error.question.text,
      choices.map(([, label]) => label),
    );
    return chosen === undefined
      ? undefined
      : readBookFile(file, choices.find(([, label]) => label === chosen)?.[0] as DecimalMark);
  }
}
