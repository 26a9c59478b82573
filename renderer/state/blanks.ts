// What New starts from: the least that can be valued.

import { inOldestFormat } from '../../app/deal/format.ts';
import { PLACEHOLDER } from '../../app/deal/placeholder.ts';
import type { Deal } from '../../app/deal/schema.ts';
import { EXAMPLES, FUTURES_EXAMPLE } from '../../app/examples/examples.ts';
import type { Futures } from '../../app/futures/schema.ts';
import { isoDate, splitDate, today } from '../../engine/market/dates.ts';
import { type Book, useDocuments } from './documents.ts';

/** It has no market of its own until it is saved, and is valued in today's. */
function deal(): Deal {
  const { paymentDelayDays, collateral } = EXAMPLES['pass-through'];
  return inOldestFormat({ format: 1, name: 'New deal', settlement: today(), paymentDelayDays, collateral });
}

function futures(): Futures {
  const { year, month: now } = splitDate(today());
  const month = 3 * Math.floor(now / 3) + 3;
  return {
    format: 2,
    name: 'New contract',
    valuation: today(),
    delivery: isoDate({ year: year + Number(month > 12), month: month > 12 ? 3 : month, day: 1 }),
    notionalCouponPct: 6,
    fitTo: 'prices',
    model: FUTURES_EXAMPLE.model,
    bonds: [16, 24].map((years) => ({ maturity: `${year + years}-08-15`, couponPct: 4.25 })),
    curve: useDocuments.getState().market.data.curve ?? PLACEHOLDER.curve,
  };
}

export const BLANKS = { deal, futures, book: (): Book => ({ name: 'New book', positions: [] }) };
