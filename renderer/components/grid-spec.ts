import type { ReactNode } from 'react';
import type { Path } from '../../app/issues.ts';
import { valueAt } from '../state/paths.ts';
import type { Codec } from './codecs.ts';
import type { Consequence } from './field.tsx';

export interface GridColumn {
  label: string;
  /** Other headings that a pasted block may give it, as `headingKey` writes them. */
  spellings?: string;
  /** Within a row. */
  field: Path;
  codec?: Codec;
  /** A share of the grid's width. */
  width: number;
  placeholder?: string;
  follow?: Consequence;
  /** In place of a text field. Pasting passes over it. */
  control?(row: number): ReactNode;
}

export interface GridSpec {
  title: string;
  /** What one row is. */
  noun: string;
  path: Path;
  columns: GridColumn[];
  limit: number;
  newRow(data: never): object;
  /** Tidies the document after rows come or go. */
  tidy?(data: never): unknown;
}

export function rowsIn(data: unknown, { path }: GridSpec): object[] {
  return (valueAt(data, path) as object[] | undefined) ?? [];
}
