// The deals and contracts that a book names by their paths, read again whenever one may have changed.

import { useEffect, useMemo } from 'react';
import { create } from 'zustand';
import type { BookRow } from '../../app/book/rows.ts';
import { parseDeal } from '../../app/deal/check.ts';
import { parseFutures } from '../../app/futures/schema.ts';
import { readDocumentText } from '../../app/import/file.ts';
import type { BookSource } from '../../app/jobs/book/book-request.ts';
import { answer } from '../../app/window/answer.ts';
import { InputError } from '../../engine/errors.ts';
import { files } from '../host/host.ts';
import { type Book, useDocuments } from './documents.ts';
import { notify, reporting } from './session.ts';

export type BookKind = 'book' | 'bids';
type Read = NonNullable<BookSource['deals']>;

/** By path: the document, or why it cannot be read. */
const useRead = create<Record<BookKind, { from?: string; deals: Read }>>(() => ({
  book: { deals: {} },
  bids: { deals: {} },
}));

const pathOf = ({ deal, contract }: BookRow): string | undefined =>
  deal ?? (/\.json$/i.test(contract ?? '') ? contract : undefined);

/** Those that the book does not hold itself. */
function pathsIn({ positions, deals = {} }: Book): string[] {
  return [...new Set(positions.flatMap((row) => pathOf(row) ?? []))].filter((path) => !Object.hasOwn(deals, path));
}

async function readAt(path: string, { from, positions }: Book): Promise<Read[string]> {
  const found = await answer(async () => {
    if (!from)
      throw new InputError(
        'This book has no folder for the path to run from. Open the deal, and press Add to book on its class.',
      );
    const parse = positions.some(({ deal }) => deal === path) ? parseDeal : parseFutures;
    return parse(await readDocumentText(await files.beside(from, path), files));
  });
  return 'value' in found ? found.value : found.fault.message;
}

export async function readBookDeals(kind: BookKind): Promise<void> {
  const book = useDocuments.getState()[kind].data;
  const paths = pathsIn(book);
  const deals = await Promise.all(paths.map((path) => readAt(path, book)));
  if (useDocuments.getState()[kind].data !== book) return readBookDeals(kind);
  const before = useRead.getState()[kind];
  const known = new Map(before.from === book.from ? Object.entries(before.deals) : []);
  const changed = paths.filter(
    (path, i) => typeof known.get(path) === 'object' && JSON.stringify(known.get(path)) !== JSON.stringify(deals[i]),
  );
  if (changed.length) notify(`${changed.slice(0, 5).join(', ')} changed, so the book is revalued.`, true);
  useRead.setState({
    [kind]: { from: book.from, deals: Object.fromEntries(paths.map((path, i) => [path, deals[i]])) },
  });
}

/** All that its positions name, whether it holds them or they have been read. */
export function dealsOf(
  kind: BookKind,
  book = useDocuments.getState()[kind].data,
  read = useRead.getState()[kind].deals,
): Read {
  const named = new Set(book.positions.map(pathOf));
  return Object.fromEntries(Object.entries({ ...read, ...book.deals }).filter(([path]) => named.has(path)));
}

/** It is missing until they have all been read. */
export function useBookDeals(kind: BookKind): Read | undefined {
  const [book, read] = [useDocuments((state) => state[kind].data), useRead((state) => state[kind].deals)];
  const paths = useMemo(() => pathsIn(book), [book]);
  const key = JSON.stringify([book.from, paths]);
  useEffect(() => reporting(readBookDeals(kind)), [kind, key]);
  return useMemo(
    () => (paths.every((path) => Object.hasOwn(read, path)) ? dealsOf(kind, book, read) : undefined),
    [kind, book, read, paths],
  );
}
