// Gives each price of a market to the one holding that its key names.

import { InputError } from '../../../engine/errors.ts';
import { parsePrice } from '../../deal/numbers.ts';
import type { Deal } from '../../deal/schema.ts';
import { quoted, suggestion } from '../../issues.ts';

/** A security, which several positions may hold. */
export interface Keyed {
  /** The key that names it alone. */
  key: string;
  /** Others that may, such as its class or its CUSIP. */
  aliases: string[];
}

const KEYS_LISTED = 6;

/** `whose` begins a sentence, as in "The later market's". It gives prices by `key`. */
export function pricesByKey(
  prices: Deal['prices'] = {},
  held: Keyed[],
  whose: string,
): { prices: Map<string, number>; warnings: string[] } {
  const owners = new Map<string, Set<string>>();
  for (const { key, aliases } of held)
    for (const alias of aliases) owners.set(alias, (owners.get(alias) ?? new Set()).add(key));
  for (const { key } of held) owners.set(key, new Set([key]));
  const [found, strays] = [new Map<string, number>(), [] as string[]];
  for (const [typed, text] of Object.entries(prices)) {
    const keys = [...(owners.get(typed) ?? owners.get(typed.toUpperCase()) ?? [])];
    const price = parsePrice(text) as number;
    if (keys.length > 1)
      throw new InputError(
        `${whose} price for ${quoted(typed)} could be that of ${keys.length} holdings. Give each its own key: ${keys.slice(0, KEYS_LISTED).map(quoted).join(', ')}.`,
      );
    if (!keys.length) strays.push(typed);
    else if ((found.get(keys[0]) ?? price) !== price)
      throw new InputError(`${whose} prices give ${quoted(keys[0])} two, under different keys. Remove one.`);
    else found.set(keys[0], price);
  }
  const more = strays.length > KEYS_LISTED ? ` and ${strays.length - KEYS_LISTED} more` : '';
  const unused = `${whose} price for ${strays.slice(0, KEYS_LISTED).map(quoted).join(', ')}${more} matches nothing that is held, and was not used.`;
  return {
    prices: found,
    warnings: strays.length
      ? [
          `${unused} ${suggestion(
            strays[0],
            held.map(({ key }) => key),
          )}`.trim(),
        ]
      : [],
  };
}
