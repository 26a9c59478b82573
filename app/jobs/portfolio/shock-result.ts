import type { Named, OfBook } from '../book/book-result.ts';
import type { Limits } from './bank-test.ts';

/** At once, and at constant OAS. */
export interface Shocked {
  name: string;
  shiftBp?: number;
  twistBp?: number;
  /** Clean. A swap and the total have none. */
  price: number | null;
  value: number | null;
  change: number | null;
  /** Of a position's price, or of the total's value. */
  changePct: number | null;
  /** At the model's speeds on the moved forward rates. */
  averageLife: number | null;
  halfWidths: { price: number | null; change: number | null };
}

export interface ShockLine extends Named {
  face: number;
  scenarios: Shocked[];
  twists: Shocked[];
  /** It is null for what is not a mortgage security, or lacks a figure that the test needs. */
  passes: boolean | null;
  failures: string[];
  /** For each limit that it breaks, its own figure. */
  overLimits: Partial<Limits>;
}

export interface ShockResult extends OfBook {
  positions: ShockLine[];
  totals: Pick<ShockLine, 'scenarios' | 'twists'> & { complete: boolean; tested: number; failing: number };
  limits: Limits;
}
