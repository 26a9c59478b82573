// What New starts from: the least that can be valued.
import type { Deal } from '../../app/deal/schema.ts';
import { EXAMPLES, FUTURES_EXAMPLE } from '../../app/examples/examples.ts';
import type { Futures } from '../../app/futures/schema.ts';
import { type CalendarDate, isoDate } from '../../engine/market/dates.ts';

const curve = { type: 'flat', ratePct: 4.25 } as const;

function deal(today: CalendarDate): Deal {
  const { format, paymentDelayDays, collateral, rateModel, prepayment } = EXAMPLES['pass-through'];
  return {
    format,
    name: 'New deal',
    settlement: isoDate(today),
    paymentDelayDays,
    collateral,
    curve,
    rateModel,
    prepayment,
  };
}

function futures(today: CalendarDate): Futures {
  const month = 3 * Math.floor(today.month / 3) + 3;
  return {
    format: FUTURES_EXAMPLE.format,
    name: 'New contract',
    valuation: isoDate(today),
    delivery: isoDate({ year: today.year + Number(month > 12), month: month > 12 ? 3 : month, day: 1 }),
    notionalCouponPct: 6,
    model: { ...FUTURES_EXAMPLE.model, volatilityPct: 1 },
    bonds: [16, 24].map((years) => ({ maturity: `${today.year + years}-08-15`, couponPct: 4.25 })),
    curve,
  };
}

export const BLANKS = { deal, futures };
