// A deal file on a later date. `roll`, `horizon`, `change` and a book's as-of date all come through here.

import { monthsBetween } from '../../../engine/market/dates.ts';
import type { Market } from '../../../engine/mortgage/analytics/market.ts';
import { advance, type Passage } from '../../../engine/mortgage/structure/advance.ts';
import { resolveStructure } from '../../../engine/mortgage/structure/structure.ts';
import { inOldestFormat } from '../../deal/format.ts';
import { compact } from '../../deal/references.ts';
import type { Deal } from '../../deal/schema.ts';
import { tieOutOf } from './tie-out.ts';

/** The deal's own model prepays, while the curve keeps its shape. */
export function byTheModel({ prepayment, curve, base }: Pick<Market, 'prepayment'> & Partial<Market>): Passage {
  return { prepayment, curve, base, speeds: [1], still: true, modelled: true };
}

/** It gives nothing if the deal is paid off by then. `paying` is the deal as it pays over those months, if that differs. */
export function advancedDeal(deal: Deal, to: string, passage: Passage, paying = deal): Deal | undefined {
  if (!monthsBetween(deal.settlement, to)) return { ...deal, settlement: to };
  const terms = advance(resolveStructure(paying), to, passage);
  if (!terms) return undefined;
  const { defaults, cleanUpCallPct } = deal;
  const tieOut = tieOutOf(deal);
  return inOldestFormat(
    compact({ ...deal, ...terms, defaults, cleanUpCallPct, prices: undefined, printedTables: undefined, tieOut }),
  );
}
