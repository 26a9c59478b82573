import type { BookFile } from '../../book/book-file.ts';
import type { BookRow } from '../../book/rows.ts';
import type { BookFigures, Named, OfBook } from '../book/book-result.ts';
import type { OpenBook } from '../book/open-book.ts';

export interface HedgeLine extends Named, Pick<BookFigures, 'value' | 'dv01' | 'keyRateDv01s'> {
  /** Negative for a short position, or a swap that pays fixed. A future's is the face that its contracts deliver. */
  face: number;
  contracts?: number;
  price: number | null;
  /** The row that puts it in a book. */
  position: BookRow;
}

export interface Hedged {
  match: 'key-rates' | 'duration';
  hedges: HedgeLine[];
  before: BookFigures & { halfWidths: BookFigures };
  after: Hedged['before'];
  shiftsBp: number[];
  /** What the ready sets stand for. */
  note?: string;
}

export interface HedgeResult extends Hedged, OfBook {
  /** The book with its hedges, if it came from a file. */
  hedged?: BookFile;
  /** The date and the market of the hedges. */
  setting: OpenBook['setting'];
}
