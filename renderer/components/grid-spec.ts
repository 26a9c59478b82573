import type { ReactNode } from 'react';
import type { Path } from '../../app/issues.ts';
import { range } from '../../engine/numerics/arrays.ts';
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
  /** For a column that edits several fields of the row: the one whose faults it shows. */
  faultsOf?(row: never): Path;
  /** It is hidden unless this holds, but a pasted heading can still name it. */
  when?(data: never): unknown;
}

export interface GridSpec {
  title: string;
  /** What one row is. */
  noun: string;
  path: Path;
  columns: GridColumn[];
  limit: number;
  /** The list stays in the document when its last row goes. */
  required?: boolean;
  newRow(data: never): object;
  /** Takes a row that has gone out of the rest of the document. */
  forget?(data: never, row: never): unknown;
  /** The places of the rows to show, if not all. */
  shown?(data: never): number[];
}

export function rowsIn(data: unknown, { path }: GridSpec): object[] {
  return (valueAt(data, path) as object[] | undefined) ?? [];
}

export function placesShown(data: unknown, spec: GridSpec): number[] {
  return spec.shown?.(data as never) ?? range(rowsIn(data, spec).length);
}

export function columnsShown(data: unknown, { columns }: GridSpec): GridColumn[] {
  return columns.filter(({ when }) => !when || when(data as never));
}
