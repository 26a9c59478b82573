import { marketIn } from '../../deal/market-file.ts';
import { money } from '../../report/format.ts';
import { hashOf } from '../../report/hash.ts';
import type { OpenBook } from '../book/open-book.ts';
import { labelOf } from '../book/position-tables.ts';
import type { Hedged } from './hedge-result.ts';

/** A hedge that leaves more than this share of the DV01 says so. */
const MUCH_LEFT = 0.1;

function duplicatesInWords(names: string[]): string {
  const [verb, was] = names.length > 1 ? ['duplicate', 'were'] : ['duplicates', 'was'];
  return `${names.join(', ')} ${verb} the hedges listed earlier, and ${was} left out, since they could only be offset against one another in large amounts. To use one, list it first.`;
}

function leftInWords({ match, before, after }: Hedged): string | false {
  const gross = Object.values(before.keyRateDv01s).reduce((total: number, each) => total + Math.abs(each ?? 0), 0);
  const remedy =
    match === 'duration'
      ? 'A whole contract is too large for this book. Hedge with Treasuries or swaps.'
      : 'They do not reach every key rate, or come in too large contracts. Add hedges of other maturities, or match the duration.';
  return (
    Math.abs(after.dv01 ?? 0) > Math.max(1, MUCH_LEFT * gross) &&
    `The hedges leave a DV01 of ${money(after.dv01 ?? 0)}, from ${money(before.dv01 ?? 0)}. ${remedy}`
  );
}

/** `duplicates` are places among the hedges. */
export function hedgeWarnings(hedged: Hedged, duplicates: number[], hasStandIns: boolean): string[] {
  const { match, hedges } = hedged;
  return [
    duplicates.length && duplicatesInWords(duplicates.map((h) => labelOf(hedges[h]))),
    leftInWords(hedged),
    match === 'duration' &&
      hedges.length > 1 &&
      'One hedge is enough for the duration, so the one that leaves the least key-rate risk was taken.',
    hasStandIns &&
      "The futures have stand-in baskets, whose coupons are today's yields. For the real ones, name contract files under Contract.",
  ].filter((warning): warning is string => !!warning);
}

/** Deals alone may each keep their own date and market, but with hedges beside them they will have one. */
export function marketWarnings({ asOf, setting, holdings }: OpenBook): string[] {
  const deals = new Set(holdings.flatMap(({ security }) => (security?.kind === 'class' ? security.deal : [])));
  const shared = hashOf([setting.asOf, setting.market]);
  return !asOf && [...deals].some((deal) => hashOf([deal.settlement, marketIn(deal)]) !== shared)
    ? [
        "The deals have their own dates or markets, and the hedges are in the first one's. A book that holds both takes that for all, so its key rates will differ from these. Give one market and date.",
      ]
    : [];
}
