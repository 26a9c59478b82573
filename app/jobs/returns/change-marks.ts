// Each holding's prices on the two dates of a change.

import { ledgerOf } from '../../../engine/mortgage/structure/ledger.ts';
import type { Structure } from '../../../engine/mortgage/structure/structure.ts';
import type { Deal } from '../../deal/schema.ts';
import type { Attributed, Marks, Move } from './attribution.ts';
import { type Keyed, pricesByKey } from './keyed-prices.ts';

export interface MarksRequest {
  /** The date of the deal's or the book's own prices. */
  marks?: keyof Marks;
  /** They go over any others. */
  fromPrices?: Deal['prices'];
  toPrices?: Deal['prices'];
}

export function keyedInstrument({ deal, waterfall }: Structure, instrument: number): Keyed {
  const { name } = waterfall.instruments[instrument];
  const cusip = ledgerOf(deal).bond(name)?.cusip;
  return { key: name, aliases: cusip ? [cusip.toUpperCase()] : [] };
}

/** `first` says which counts where a holding has its own price and the market of that date has one too. */
export function marksOf(
  held: (Keyed & { price?: number })[],
  request: MarksRequest,
  move: Move,
  first: 'market' | 'own',
): { marks: Marks[]; warnings: string[] } {
  const [marks, warnings] = [held.map((): Marks => ({})), [] as string[]];
  for (const [date, word] of [
    ['from', 'earlier'],
    ['to', 'later'],
  ] as const) {
    const own = held.map(({ price }) => (date === move.marks ? price : undefined));
    const needsMarket = first === 'market' || own.includes(undefined);
    const market = pricesByKey(needsMarket ? move[date].prices : {}, held, `The ${word} market's`);
    const typed = pricesByKey(request[`${date}Prices`], held, `The ${word} date's`);
    for (const [i, { key }] of held.entries()) {
      const quoted = market.prices.get(key);
      marks[i][date] = typed.prices.get(key) ?? (first === 'own' ? (own[i] ?? quoted) : (quoted ?? own[i]));
    }
    warnings.push(...market.warnings, ...typed.warnings);
  }
  return { marks, warnings };
}

export function unusedMarkWarnings(lines: Attributed[], marks: Marks[]): string[] {
  return lines.flatMap(({ name, toPrice }, i) =>
    toPrice === null && marks[i].to !== undefined
      ? `${name} is retired by the later date, so its price on that date was not used.`
      : [],
  );
}
