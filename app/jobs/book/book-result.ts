import type { Position } from '../../import/holdings/positions.ts';
import type { Warned } from '../job.ts';
import type { Projected } from '../prepayment/projected.ts';
import type { Run } from '../simulation.ts';

/** In currency, but for duration and convexity. A DV01 is the gain when rates fall by a basis point. */
export interface BookFigures {
  value: number | null;
  effectiveDuration: number | null;
  effectiveConvexity: number | null;
  dv01: number | null;
  keyRateDv01s: Record<string, number | null>;
  /** At each of the result's `shiftsBp`. */
  profitAndLoss: (number | null)[];
}

export interface BookLine extends BookFigures, Omit<Position, 'price' | 'original'> {
  originalFace?: number;
  price: number | null;
  /** Otherwise its price and value are the model's, at zero OAS. */
  priced: boolean;
  oasBp: number | null;
  halfWidths: BookFigures & { oasBp: number | null };
}

export interface BookResult extends Omit<Run, 'tolerance' | 'converged' | 'precision'>, Warned {
  positions: BookLine[];
  totals: BookFigures & { complete: boolean; positions: number; face: number; halfWidths: BookFigures };
  shiftsBp: number[];
  deals: {
    file: string;
    name: string;
    settlement: string;
    method: string;
    paths: number;
    hash: string;
    projected?: Projected[];
  }[];
}
