import type { Reader, Slot } from '../../lanes/records.ts';
import type { Lanes } from '../../lanes/trace.ts';
import type { Moment } from '../collateral/outlook.ts';
import type { LineFlows } from '../collateral/pool.ts';
import type { Span } from '../collateral/steps.ts';
import type { DealTerms } from '../deal.ts';
import type { Ledger, Pool } from './ledger.ts';

/** The rows that hold the totals of a pool's own lines, and what a call pays off. */
export type Totals = Record<keyof LineFlows, Slot> & { called?: Lanes };

/** The rows that hold an instrument's month. Its principal is `opening` less `repaid`; any further fall is a loss. */
export interface Account {
  opening: Slot;
  repaid: Slot;
  closing: Slot;
  /** Its interest is `coupon` times this row, which for a fixed coupon is its opening balance. */
  interest: Slot;
  coupon: number;
  /** What a shortfall has taken off its interest, where a `losses` rule shares one out. */
  short?: Lanes;
}

export interface WaterfallInputs {
  deal: DealTerms;
  ledger: Ledger;
  now: Reader<Moment>;
  span?: Span;
  given(value: number): Lanes;
  state(start?: number): Slot;
  scheduled(group: string): Lanes;
  /** The totals of a pool's own lines. */
  totalsOf(pool: Pool): Totals;
}
