// The market's quotes for a deal's instruments.

import { InputError } from '../../engine/errors.ts';
import type { Quote } from '../../engine/mortgage/analytics/spreads.ts';
import type { Structure } from '../../engine/mortgage/structure/structure.ts';
import { parsePrice } from '../deal/numbers.ts';
import type { Deal } from '../deal/schema.ts';
import { suggestion } from '../issues.ts';
import type { Flag } from './job.ts';

export const PRICE_FLAG: Flag = {
  usage: '--price <name=price>',
  kind: 'pairs',
  field: 'prices',
  help: 'a clean price, such as A=101-16+; repeat it for each class',
};

/** Each instrument, at its price in the request or else in the deal. */
export function quotesOf({ waterfall }: Structure, { deal, prices }: { deal: Deal; prices?: Deal['prices'] }): Quote[] {
  const names = waterfall.instruments.map(({ name }) => name);
  const unknown = Object.keys(prices ?? {}).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InputError(`price: "${unknown}" is not an instrument of this deal. ${suggestion(unknown, names)}`);
  const given = new Map(Object.entries({ ...deal.prices, ...prices }));
  return names.map((name, instrument) => ({
    instrument,
    price: given.has(name) ? parsePrice(given.get(name) as string | number) : undefined,
  }));
}
