import type { QuotedBy } from '../../book/quote.ts';
import type { Identified, SecurityKind } from '../../book/security.ts';
import type { MarketFile } from '../../deal/market-file.ts';
import type { ColumnsRead } from '../../import/table/columns.ts';
import type { Warned } from '../job.ts';
import type { Run } from '../simulation.ts';
import type { DealRun } from './runs/run.ts';

/** In currency, but for duration and convexity. A DV01 is the gain when rates fall by a basis point. */
export interface BookFigures {
  value: number | null;
  effectiveDuration: number | null;
  effectiveConvexity: number | null;
  dv01: number | null;
  /** The value times the convexity, which a swap or a future has too. */
  dollarConvexity: number | null;
  keyRateDv01s: Record<string, number | null>;
  /** At each of the result's `shiftsBp`. */
  profitAndLoss: (number | null)[];
}

/** What every job on a book says of a position. */
export interface Named {
  row: number;
  name: string;
  cusip?: string;
  kind?: SecurityKind;
  description?: string;
  /** The path of its deal's or its contract's file. It is empty if it has none. */
  deal: string;
}

export interface BookLine extends BookFigures, Named {
  face: number;
  originalFace?: number;
  contracts?: number;
  terms?: Identified['terms'];
  /** The year in which its loans were made. */
  vintage?: number;
  /** The names of the terms that were not given. */
  assumed: string[];
  /** The month of the library's factor, if its terms are the library's. */
  listedIn?: string;
  price: number | null;
  /** Otherwise its price and value are the model's, at zero OAS. */
  priced: boolean;
  quotedBy?: QuotedBy;
  /** Its quote is talk. */
  approximate?: boolean;
  /** Its OAS is not known to 0.25 bp, or its duration to 0.02. */
  imprecise?: boolean;
  /** These three are at the model's speeds on forward rates. */
  yieldPct: number | null;
  iSpreadBp: number | null;
  averageLife: number | null;
  oasBp: number | null;
  spreadDv01: number | null;
  halfWidths: BookFigures & { oasBp: number | null };
  notes: string[];
  own?: Record<string, string>;
  error?: string;
}

export interface Skipped extends Named {
  reason: string;
  /** As the file gives it, or from its price and face; and as a share of the whole file's, longs and shorts alike. */
  marketValue: number | null;
  sharePct: number | null;
}

/** Averages, weighted as docs/portfolios.md says. */
export interface Averages {
  price: number | null;
  couponPct: number | null;
  wacPct: number | null;
  averageLife: number | null;
  yieldPct: number | null;
  iSpreadBp: number | null;
  oasBp: number | null;
}

export interface Subtotal
  extends Averages,
    Pick<BookFigures, 'value' | 'effectiveDuration' | 'effectiveConvexity' | 'dv01'> {
  name: string;
  positions: number;
  face: number;
}

/** What every job on a book says of the book. */
export interface OfHoldings extends Warned {
  name: string;
  /** It is null for a book of deals that each keep their own date. */
  asOf: string | null;
  market: MarketFile;
  skipped: Skipped[];
  /** The share of the market value that was valued, where the file tells it. */
  coveredPct: number | null;
  /** A row of a book that has a Deal column could not be valued. */
  failed: boolean;
}

export interface OfBook extends OfHoldings, Omit<Run, 'tolerance' | 'converged' | 'precision'> {}

export interface BookResult extends OfBook, ColumnsRead {
  positions: BookLine[];
  totals: BookFigures &
    Averages & { complete: boolean; positions: number; face: number; halfWidths: BookLine['halfWidths'] };
  groupBy?: string;
  groups?: Subtotal[];
  shiftsBp: number[];
  deals: DealRun[];
}
