// A position's quote, as a desk writes it.

import { parsePrice } from '../deal/numbers.ts';
import { readNumber } from '../import/table/cells.ts';

export type QuotedBy = 'price' | 'yieldPct' | 'iSpreadBp' | 'zSpreadBp' | 'oasBp' | 'discountMarginBp';

export interface BookQuote {
  kind: QuotedBy;
  quote: number;
  /** It is talk, such as `98h`. */
  approximate?: boolean;
}

export const QUOTE_FORMS = 'a price such as 101-16+, or a quote such as +125, 4.58%, 60 OAS or 85 DM';

const NUMBER = '([+-]?(?:\\d+(?:[.,]\\d+)?|\\.\\d+))';
const spread = (word: string): RegExp =>
  new RegExp(`^(?:${NUMBER} ?(?:bps?)? ?/? ?(?:${word})|(?:${word}) ?[=:]? ?${NUMBER} ?(?:bps?)?)$`);
const SPREADS: [form: RegExp, kind: QuotedBy][] = [
  [spread('oas'), 'oasBp'],
  [spread('dm'), 'discountMarginBp'],
  [spread('z'), 'zSpreadBp'],
  [spread('i|icurve'), 'iSpreadBp'],
  [/^(\+ ?\d+(?:\.\d+)?) ?(?:bps?)?$|^(-?\d+(?:\.\d+)?) ?bps?$/, 'iSpreadBp'],
];
/** A price may be written in percent of par, and no yield is this high. */
const HIGHEST_YIELD_PCT = 40;
const WIDEST_MARKET = 3;
/** How far through its handle, or its ten points, low, mid and high talk is. */
const TALK: Record<string, number> = {
  vl: 0.1,
  l: 0.25,
  low: 0.25,
  lm: 0.35,
  m: 0.5,
  mid: 0.5,
  mh: 0.65,
  h: 0.75,
  high: 0.75,
  vh: 0.9,
};

/** `99 16/32`, `99 1/2`, and `99-24 1/4`, whose fraction is of a 32nd. */
function withFraction(text: string): number | undefined {
  const [, whole, top, bottom] = /^(\d{1,3}(?:-\d\d)?) (\d\d?)\/(2|4|8|16|32|64)$/.exec(text) ?? [];
  const price = whole && Number(top) < Number(bottom) ? parsePrice(whole) : undefined;
  return price && price + Number(top) / Number(bottom) / (whole.includes('-') ? 32 : 1);
}

/** The middle of `98-16/98-18`, or of `98-16/18`. */
function twoWay(text: string): BookQuote | undefined {
  const [, bid, handle, offer] = /^((\d{2,3})[-.][\d+]+) ?\/ ?([\d.+-]+)$/.exec(text) ?? [];
  if (!bid) return undefined;
  const isTicks = bid.includes('-') && !/[-.]/.test(offer);
  const [low, quoted] = [parsePrice(bid), parsePrice(isTicks ? `${handle}-${offer}` : offer)];
  if (low === undefined || quoted === undefined) return undefined;
  const high = isTicks && quoted < low ? quoted + 1 : quoted;
  return Math.abs(high - low) <= WIDEST_MARKET ? { kind: 'price', quote: (low + high) / 2 } : undefined;
}

function exactly(text: string): BookQuote | undefined {
  for (const [form, kind] of SPREADS) {
    const [, before, after] = form.exec(text) ?? [];
    if (before ?? after) return { kind, quote: readNumber(before ?? after) as number };
  }
  if (text === 'par') return { kind: 'price', quote: 100 };
  const price = parsePrice(text) ?? withFraction(text) ?? (/\d \d/.test(text) ? undefined : readNumber(text));
  if (price === undefined) return undefined;
  return { kind: text.endsWith('%') && price < HIGHEST_YIELD_PCT ? 'yieldPct' : 'price', quote: price };
}

function talked(text: string): BookQuote | undefined {
  const [, area] = /^(?:~ ?(.+)|(.+?) ?(?:a|area))$/.exec(text)?.filter(Boolean) ?? [];
  if (area) return exactly(area);
  // The 120s are from 120 to 130.
  const [, tens] = /^\+(\d*0)'?s$/.exec(text) ?? [];
  if (tens) return { kind: 'iSpreadBp', quote: Number(tens) + 5 };
  const [, level = 'm', handle, ending] = /^(?:([a-z]+)[ -]?)?(\d{1,3}) ?(h|handle|'?s)?$/.exec(text) ?? [];
  if (!Object.hasOwn(TALK, level) || !handle || (!ending && /^\d/.test(text))) return undefined;
  const width = ending?.endsWith('s') && Number(handle) % 10 === 0 && Number(handle) < 100 ? 10 : 1;
  return { kind: 'price', quote: Number(handle) + width * TALK[level] };
}

export function readQuote(cell: string): BookQuote | undefined {
  const text = cell.trim().toLowerCase().replace('−', '-');
  if (text.length > 40) return undefined;
  const exact = exactly(text);
  if (exact) return exact;
  const talk = twoWay(text) ?? talked(text);
  return talk && { ...talk, approximate: true };
}
