// What New starts from: the least that can be valued.
import type { Deal } from '../../app/deal/schema.ts';
import { EXAMPLES, FUTURES_EXAMPLE } from '../../app/examples/examples.ts';
import type { Futures } from '../../app/futures/schema.ts';
import { isoDate, splitDate } from '../../engine/market/dates.ts';

const curve = { type: 'flat', ratePct: 4.25 } as const;

function deal(): Deal {
  const { format, paymentDelayDays, collateral, rateModel, prepayment } = EXAMPLES['pass-through'];
  return {
    format,
    name: 'New deal',
    settlement: today(),
    paymentDelayDays,
    collateral,
    curve,
    rateModel,
    prepayment,
  };
}

function futures(): Futures {
  const { year, month: now } = splitDate(today());
  const month = 3 * Math.floor(now / 3) + 3;
  return {
    format: FUTURES_EXAMPLE.format,
    name: 'New contract',
    valuation: today(),
    delivery: isoDate({ year: year + Number(month > 12), month: month > 12 ? 3 : month, day: 1 }),
    notionalCouponPct: 6,
    model: { ...FUTURES_EXAMPLE.model, volatilityPct: 1 },
    bonds: [16, 24].map((years) => ({ maturity: `${year + years}-08-15`, couponPct: 4.25 })),
    curve,
  };
}

export function today(): string {
  const now = new Date();
  return isoDate({ year: now.getFullYear(), month: now.getMonth() + 1, day: now.getDate() });
}

export const BLANKS = { deal, futures };
