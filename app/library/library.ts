// The library: a folder of the user's deal files and the agencies' monthly files, as a job sees it.

import type { Deal } from '../deal/schema.ts';
import type { AgencyRecord } from '../import/agencies/record.ts';
import type { Streaming } from '../import/table/streams.ts';

export interface LibraryFile {
  /** From the library's folder. */
  name: string;
  /** What it is, in words. */
  kind: string;
  /** Its pools, or a deal's classes. */
  securities: number;
  /** The first and last months of its factors, or a deal's settlement. */
  months: string[];
  /** Why it could not be read. A fault in an agency's file stops every look-up, since older figures would take its place. */
  fault?: string;
  isDeal?: boolean;
}

export interface LibraryDeal {
  file: string;
  deal: Deal;
}

export interface Library {
  folder: string;
  files: LibraryFile[];
  deals: LibraryDeal[];
  /**
   * For each CUSIP or pool number, its records up to a month, newest first. With `enough`, a CUSIP is looked for in no
   * older file once that holds of its records.
   */
  find(ids: string[], month?: string, enough?: (records: AgencyRecord[]) => boolean): Map<string, AgencyRecord[]>;
}

/** It indexes any file that is new. With `rebuild`, it indexes them all again. */
export type OpenLibrary = (streaming: Streaming, rebuild?: boolean) => Promise<Library>;

export const NO_LIBRARY = 'No library is chosen. Give its folder with --library, or choose it on the Library screen.';
