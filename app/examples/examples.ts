import type { Deal } from '../deal/schema.ts';
import type { Futures } from '../futures/schema.ts';
import fannie from './fannie-2006-18.deal.json';
import remic from './fannie-2025-21.deal.json';
import fourClass from './four-class.deal.json';
import longBond from './long-bond-1999.futures.json';
import pacFloater from './pac-floater.deal.json';
import passThrough from './pass-through.deal.json';
import seniorSubordinate from './senior-subordinate.deal.json';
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
export const ALL_EXAMPLES: Record<string, Deal | Futures> = { ...EXAMPLES, 'long-bond-1999': FUTURES_EXAMPLE };
