// The deals that the open book names, read again whenever one may have changed.

import { useEffect } from 'react';
import { create } from 'zustand';
import { parseDeal } from '../../app/deal/check.ts';
import type { Deal } from '../../app/deal/schema.ts';
import { readDocumentText } from '../../app/import/file.ts';
import type { BookSource } from '../../app/jobs/book/book-request.ts';
import { answer } from '../../app/window/answer.ts';
import { InputError } from '../../engine/errors.ts';
import { files } from '../host/host.ts';
import { bookCsv } from './book-file.ts';
import { useDocuments } from './documents.ts';
import { notify, reporting } from './session.ts';

/** By path: the deal, or why it cannot be read. */
const useBookDeals = create<{ from?: string; deals: Record<string, Deal | string> }>(() => ({ deals: {} }));

/** A browser has no paths, so a deal that is added there is held by its name. */
export const handedDeals = new Map<string, Deal>();

export async function readBookDeals(): Promise<void> {
  const { from, positions } = useDocuments.getState().book.data;
  const paths = [...new Set(positions.flatMap(({ deal }) => deal ?? []))];
  const read = async (path: string): Promise<Deal | string> => {
    const found = await answer(async () => {
      if (!from && !handedDeals.has(path))
        throw new InputError('Save the book first, so that its paths have a folder to run from.');
      return (
        handedDeals.get(path) ?? parseDeal(await readDocumentText(await files.beside(from as string, path), files))
      );
    });
    return 'value' in found ? found.value : found.fault.message;
  };
  const deals = await Promise.all(paths.map(read));
  if (useDocuments.getState().book.data.positions !== positions) return readBookDeals();
  const before = useBookDeals.getState();
  const known = new Map(before.from === from ? Object.entries(before.deals) : []);
  const changed = paths.filter(
    (path, i) => typeof known.get(path) === 'object' && JSON.stringify(known.get(path)) !== JSON.stringify(deals[i]),
  );
  if (changed.length) notify(`${changed.slice(0, 5).join(', ')} changed, so the book is revalued.`, true);
  useBookDeals.setState({ from, deals: Object.fromEntries(paths.map((path, i) => [path, deals[i]])) });
}

/** The open book as a job takes it, once its deals have been read. */
export function useBookSource(): BookSource | undefined {
  const book = useDocuments((state) => state.book.data);
  const { deals } = useBookDeals();
  const paths = JSON.stringify([book.from, ...new Set(book.positions.map(({ deal }) => deal))]);
  useEffect(() => reporting(readBookDeals()), [paths]);
  const ready =
    book.positions.some(({ deal }) => deal) && book.positions.every(({ deal }) => !deal || Object.hasOwn(deals, deal));
  return ready ? { file: { name: book.name, text: bookCsv(book) }, deals, decimalMark: 'point' } : undefined;
}
