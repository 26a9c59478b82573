// The open deal, futures contract and book, and today's market, each with its history. Any may be invalid while it is being typed.

import { createContext, useContext } from 'react';
import { create } from 'zustand';
import { dealIssues } from '../../app/deal/check.ts';
import { inOldestFormat } from '../../app/deal/format.ts';
import { type MarketFile, marketIssues } from '../../app/deal/market-file.ts';
import { PLACEHOLDER } from '../../app/deal/placeholder.ts';
import type { Deal } from '../../app/deal/schema.ts';
import { withRulesRead } from '../../app/deal/words/typed-rules.ts';
import { EXAMPLES, FIRST_EXAMPLE, FUTURES_EXAMPLE } from '../../app/examples/examples.ts';
import { type Futures, futuresIssues, inOldestFuturesFormat } from '../../app/futures/schema.ts';
import type { Issue, Path } from '../../app/issues.ts';
import { valueAt } from './paths.ts';

export interface BookRow {
  deal?: string;
  name?: string;
  face?: number | string;
  originalFace?: number | string;
  price?: number | string;
}

export interface Book {
  name: string;
  /** The id of a file in the folder from which the deals' paths run. */
  from?: string;
  positions: BookRow[];
}

interface Contents {
  market: MarketFile;
  book: Book;
  deal: Deal;
  futures: Futures;
}

export type Kind = keyof Contents;

export interface SavedFile {
  name: string;
  /** Without one, saving asks where. */
  id?: string;
  stamp?: string;
}

export interface Document<Data = Contents[Kind]> {
  data: Data;
  issues: Issue[];
  edited: boolean;
  /** As it was opened or last saved, in JSON. */
  saved: string;
  file?: SavedFile;
  past: Data[];
  future: Data[];
  /** Changes with the same key, one after another, are undone together. */
  lastKey?: string;
  /** What was typed for a kind of curve, model or schedule that is not now chosen. */
  aside: Map<string, unknown>;
}

export const ISSUES_OF = { deal: dealIssues, futures: futuresIssues, market: marketIssues, book: (): Issue[] => [] };
/** What follows from any edit. */
const SETTLE: Partial<Record<Kind, (data: never) => unknown>> = {
  deal: (deal: Deal) => inOldestFormat(withRulesRead(deal)),
  futures: inOldestFuturesFormat,
};
const UNDO_STEPS = 200;

function checked<Data>(
  kind: Kind,
  data: Data,
  saved: string,
): Pick<Document<Data>, 'data' | 'issues' | 'edited' | 'saved'> {
  const issues = ISSUES_OF[kind](data);
  return { data, issues, saved, edited: JSON.stringify(data) !== saved };
}

function opened<Data>(kind: Kind, data: Data, file?: SavedFile, saved = JSON.stringify(data)): Document<Data> {
  return { ...checked(kind, data, saved), file, past: [], future: [], aside: new Map() };
}

export const useDocuments = create<{ [K in Kind]: Document<Contents[K]> }>(() => ({
  deal: opened('deal', EXAMPLES[FIRST_EXAMPLE]),
  futures: opened('futures', FUTURES_EXAMPLE),
  market: opened<MarketFile>('market', PLACEHOLDER),
  book: opened<Book>('book', { name: 'New book', positions: [] }),
}));

function update(kind: Kind, change: (document: Document) => Partial<Document>): void {
  useDocuments.setState((state) => ({ [kind]: { ...state[kind], ...change(state[kind]) } }));
}

export function load(kind: Kind, data: unknown, file?: SavedFile, saved?: string): void {
  useDocuments.setState({ [kind]: opened(kind, data, file, saved) });
}

export function edit<K extends Kind>(kind: K, change: (data: Contents[K]) => Contents[K], key?: string): void {
  update(kind, ({ data, saved, past, lastKey }) => ({
    ...checked(
      kind,
      (SETTLE[kind] ?? ((same: unknown) => same))(change(data as Contents[K]) as never) as Contents[K],
      saved,
    ),
    past: key !== undefined && key === lastKey ? past : [...past.slice(1 - UNDO_STEPS), data],
    future: [],
    lastKey: key,
  }));
}

/** A further change, in the same step of undo as the last. */
export function amend<K extends Kind>(kind: K, change: (data: Contents[K]) => Contents[K]): void {
  update(kind, ({ data, saved }) => checked(kind, change(data as Contents[K]), saved));
}

export function beginEdit(kind: Kind): void {
  if (useDocuments.getState()[kind].lastKey) update(kind, () => ({ lastKey: undefined }));
}

/** Takes back what has been typed in a field since it was entered, if anything has. */
export function cancelEdit(kind: Kind, key: string): boolean {
  if (useDocuments.getState()[kind].lastKey !== key) return false;
  undo(kind);
  update(kind, () => ({ future: [] }));
  return true;
}

export function undo(kind: Kind): void {
  update(kind, ({ data, saved, past, future }) =>
    past.length
      ? {
          ...checked(kind, past[past.length - 1], saved),
          past: past.slice(0, -1),
          future: [data, ...future],
          lastKey: undefined,
        }
      : {},
  );
}

export function redo(kind: Kind): void {
  update(kind, ({ data, saved, past, future }) =>
    future.length
      ? { ...checked(kind, future[0], saved), past: [...past, data], future: future.slice(1), lastKey: undefined }
      : {},
  );
}

export function markSaved(kind: Kind, saved: string, file: SavedFile): void {
  update(kind, ({ data }) => ({ saved, file, edited: JSON.stringify(data) !== saved, lastKey: undefined }));
}

/** The document that the fields below it edit. */
export const DocumentKind = createContext<Kind>('deal');

export function useValue<T>(path: Path): T {
  const kind = useContext(DocumentKind);
  return useDocuments((state) => valueAt(state[kind].data, path)) as T;
}
