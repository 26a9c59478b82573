import type { RowText } from '../../book/rows.ts';

/** A security in one of an agency's monthly files. */
export interface AgencyRecord {
  row: number;
  cusip: string;
  /** Its pool number, or a REMIC class's name within its series. */
  pool: string;
  series?: string;
  /** Of its factor, as YYYY-MM. It is empty if the file does not say. */
  month: string;
  /** As a book's row would give them. A cell that cannot be read is kept as it is, to be refused if it is used. */
  terms: RowText;
  /** Why it is not a pool that can be valued from these terms. */
  fault?: string;
}

export type OnRecord = (record: AgencyRecord) => void;

export interface LineReader<Line> {
  add(line: Line, row: number): void;
  finish(): void;
}

export const CUT_SHORT = 'The file is cut short or damaged. Download it again.';
