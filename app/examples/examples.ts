import { standardContract } from '../../engine/futures/standard.ts';
import { buildCurve, type CurveSpec } from '../../engine/market/bootstrap.ts';
import { today } from '../../engine/market/dates.ts';
import type { Deal } from '../deal/schema.ts';
import type { Futures } from '../futures/schema.ts';
import fannie from './fannie-2006-18.deal.json';
import remic from './fannie-2025-21.deal.json';
import fourClass from './four-class.deal.json';
import longBond from './long-bond-1999.futures.json';
import pacFloater from './pac-floater.deal.json';
import passThrough from './pass-through.deal.json';
import PRICES from './prices.json';
import seniorSubordinate from './senior-subordinate.deal.json';
import { exampleRatesBefore } from './survey.ts';
import tenClass from './ten-class.deal.json';

export const EXAMPLES = {
  'pass-through': passThrough,
  'four-class': fourClass,
  'pac-floater': pacFloater,
  'fannie-2025-21': remic,
  'fannie-2006-18': fannie,
  'senior-subordinate': seniorSubordinate,
  'ten-class': tenClass,
} as unknown as Record<string, Deal>;

export const FIRST_EXAMPLE = 'pac-floater';
export const FUTURES_EXAMPLE = longBond as Futures;

/** With made-up prices where it has no published ones, and the mortgage rates that its model needs. */
function asOffered(name: string, deal: Deal): Deal {
  const { prepayment, settlement } = deal;
  const prices = { ...(PRICES as Record<string, Deal['prices']>)[name], ...deal.prices };
  const history = prepayment?.type === 'agency' && { mortgageRateHistoryPct: exampleRatesBefore(settlement) };
  const made = [
    deal.prices ? `prices but those of ${Object.keys(deal.prices).join(', ')}` : 'prices',
    history && 'past mortgage rates',
  ]
    .filter(Boolean)
    .join(' and ');
  const notes = made ? `${deal.notes ?? ''} The ${made} are made up.`.trim() : deal.notes;
  return { ...deal, notes, prices, prepayment: prepayment && { ...prepayment, ...history } };
}

/** As the window and the command line offer them. */
export const ALL_EXAMPLES: Record<string, Deal | Futures> = {
  ...Object.fromEntries(Object.entries(EXAMPLES).map(([name, deal]) => [name, asOffered(name, deal)])),
  'long-bond-1999': FUTURES_EXAMPLE,
};

/** The next ten-year note future. */
export function todaysContract(curve: CurveSpec): Futures {
  const terms = standardContract('TY', curve.date ?? today(), buildCurve(curve));
  return {
    format: 2,
    name: `10-year note future, ${terms.delivery.slice(0, 7)}`,
    notes: "Its basket is a stand-in, whose coupons are the curve's yields. Paste the real deliverables over it.",
    ...terms,
    model: { ...terms.model, terms: undefined },
    curve,
  };
}
