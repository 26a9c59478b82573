// The market's quotes for a deal's instruments.

import * as z from 'zod';
import { InputError } from '../../engine/errors.ts';
import type { Quote } from '../../engine/mortgage/analytics/figures.ts';
import { SPREAD_RANGE } from '../../engine/mortgage/analytics/yield.ts';
import type { Structure } from '../../engine/mortgage/structure/structure.ts';
import { parseAmount, parsePrice } from '../deal/numbers.ts';
import type { Deal } from '../deal/schema.ts';
import { suggestion, textThat } from '../issues.ts';
import { plain } from '../report/format.ts';
import type { Flag } from './job.ts';

export type ByName = Record<string, number | string>;

export function pairsFlag(usage: string, field: string, help: string): Flag {
  return { usage, kind: 'pairs', field, help };
}

export const PRICE_FLAG = pairsFlag(
  '--price <name=price>',
  'prices',
  'a clean price, such as A=101-16+; repeat it for each class',
);
export const OAS_FLAG = pairsFlag('--oas <name=bp>', 'oas', 'an OAS, in place of a price');

/** A rate may carry its own unit, as in `45bp` or `5.2%`. */
export function rateIn(typed: number | string): number | undefined {
  return typeof typed === 'number' ? typed : parseAmount(typed.replace(/\s*bps?$/i, ''));
}

const rateSchema = z.union([textThat((text) => rateIn(text) !== undefined, 'a number'), z.number()]);
export const ratesSchema = z.record(z.string(), rateSchema).optional();

/** The place of an instrument, by its name or CUSIP. */
export function instrumentNamed({ deal, waterfall }: Structure, typed: string, field: string): number {
  const names = waterfall.instruments.map(({ name }) => name);
  const bond = [...(deal.tranches ?? []), ...(deal.exchangeables ?? [])].find(
    ({ name, cusip }) => name === typed || cusip?.toUpperCase() === typed.trim().toUpperCase(),
  );
  const place = names.indexOf(names.includes(typed) ? typed : (bond?.name ?? typed));
  if (place >= 0) return place;
  if (bond)
    throw new InputError(
      `${field}: ${bond.name} is retired or belongs to another trust, so it has no price. Choose another class.`,
    );
  throw new InputError(`${field}: "${typed}" is not an instrument of this deal. ${suggestion(typed, names)}`);
}

/** For each instrument, the one quote that the request gives it, or else its price in the deal. */
export function quotesIn<Kind extends string>(
  structure: Structure,
  deal: Deal,
  given: Record<Kind | 'price', ByName | undefined>,
): ({ kind: Kind | 'price'; quote: number } | undefined)[] {
  const quotes = new Map<number, { kind: Kind | 'price'; quote: number }>();
  for (const [kind, byName = {}] of Object.entries(given) as [Kind | 'price', ByName | undefined][]) {
    for (const [name, typed] of Object.entries(byName)) {
      const place = instrumentNamed(structure, name, kind.replace(/Pct|Bp/, ''));
      if (quotes.has(place)) throw new InputError(`${name} is quoted in two ways. Give one, and the others follow.`);
      quotes.set(place, { kind, quote: (kind === 'price' ? parsePrice(typed) : rateIn(typed)) as number });
    }
  }
  const saved = new Map(Object.entries(deal.prices ?? {}));
  return structure.waterfall.instruments.map(
    ({ name }, i) =>
      quotes.get(i) ??
      (saved.has(name)
        ? { kind: 'price', quote: parsePrice(saved.get(name) as string | number) as number }
        : undefined),
  );
}

function oasFromBp(bp: number, name: string): number {
  if (bp >= 1e4 * SPREAD_RANGE[0] && bp <= 1e4 * SPREAD_RANGE[1]) return bp / 1e4;
  throw new InputError(`${name}: an OAS of ${plain(bp)} bp is out of range. It can be from −5,000 to 10,000 bp.`);
}

/** Each instrument's price or OAS. */
export function quotesOf(
  structure: Structure,
  { deal, prices, oas }: { deal: Deal; prices?: ByName; oas?: ByName },
): Quote[] {
  return quotesIn(structure, deal, { price: prices, oas }).map((given, i) =>
    given?.kind === 'oas'
      ? { oas: oasFromBp(given.quote, structure.waterfall.instruments[i].name) }
      : { price: given?.quote },
  );
}
