// What New starts from: the least that can be valued.

import { inOldestFormat } from '../../app/deal/format.ts';
import { PLACEHOLDER } from '../../app/deal/placeholder.ts';
import type { Deal } from '../../app/deal/schema.ts';
import { EXAMPLES, todaysContract } from '../../app/examples/examples.ts';
import { businessDayFrom } from '../../engine/market/business-days.ts';
import { today } from '../../engine/market/dates.ts';
import { NEW_BIDS, NEW_BOOK, useDocuments } from './documents.ts';

/** It has no market of its own until it is saved, and is valued in today's. */
function deal(): Deal {
  const { paymentDelayDays, collateral } = EXAMPLES['pass-through'];
  return inOldestFormat({
    format: 1,
    name: 'New deal',
    settlement: businessDayFrom(today()),
    paymentDelayDays,
    collateral,
  });
}

function futures(): ReturnType<typeof todaysContract> {
  const { data, issues } = useDocuments.getState().market;
  return { ...todaysContract((!issues.length && data.curve) || PLACEHOLDER.curve), name: 'New contract' };
}

export const BLANKS = { deal, futures, book: () => NEW_BOOK, bids: () => NEW_BIDS };
