// One line of a list, as a book's row. Its parts are taken out in turn, and what is left describes the security.

import { bareCusip, isCusip, issuerOf, looksLikeCusip } from '../../book/cusip.ts';
import { readQuote } from '../../book/quote.ts';
import { type BookRow, clipped, type RowField, type RowText } from '../../book/rows.ts';
import { tbaOfCusip } from '../../book/tba.ts';
import { type Described, readWords } from '../../book/words.ts';
import { parseAmount } from '../../deal/numbers.ts';
import { withPlainSpaces } from '../table/trimmings.ts';

/** With a unit or thousands marked. A lone `m` is kept, to be refused: to some desks it means thousands. */
const MARKED = '-?\\$?(?:\\d*\\.?\\d+ ?(?:mm|mn|mil|mio|million|bn|k|m)|\\d{1,3}(?:,\\d{3})+(?:\\.\\d+)?)';
/** Six digits may be a pool's number, and nine a CUSIP. */
const PLAIN = '-?\\$?(?:\\d{4,5}000|[1-9]\\d{6,7}(?:\\.\\d\\d)?(?<!20\\d\\d[01]\\d[0-3]\\d))|^ *\\d{3}000';
const SIZE = new RegExp(`(?<![\\w./+#-])(?:${MARKED}|${PLAIN})(?![\\w/%])`, 'gi');

const BULLET = /^[\s>*•·]*(\d{1,3}[.)]\s+|[-–]\s+)?/;
const SEPARATORS = /[\t|;]|,(?=\s*[a-z$+])|(?<=[a-z]),|,(?!\d{3}\b| \d{4}\b)|@|\s[-–—]\s/gi;
/** Other levels that a line may mention, and words around the quote that add nothing. */
const REMARKS = /\(?\b(cover|cvr|was|vs\.?) [^\s)]+\)?/gi;
const FILLERS = /\b(at|px|price|talk|of|bid|offer(ed)?|ask|yld|yield|ytm|orig(inal)?|face|o\/f)\b:?/gi;
const SIDE = /\b(buy|bought|sell|sold|(?<=^ *)(?:long|short))\b/i;
/** These are kept as the quote, to be refused, so that the position is not valued as if it had none. */
const [PAY_UP, TICKS, LIKE_A_QUOTE] = [/^(pay-?up|p\/u)$/i, /^(ticks?|tks?)$/i, /^\w{2,3}-\d\w*\+?$|\+\d/];
const CURRENT = 'cf|c/f|curr?(?:ent)?(?: face)?';
const NUMBER = '\\d*\\.?\\d+';

const LABELS: [RowField, label: string, figure: string][] = [
  ['face', CURRENT, MARKED],
  ['loanSize', 'als|aols|loan size', MARKED],
  ['wac', 'g?wac', `${NUMBER}%?`],
  ['wam', 'wam|warm', '\\d+'],
  ['age', 'wala|age', '\\d+'],
  ['factor', 'factor|fctr', NUMBER],
];
const labelled = (first: 'label' | 'figure'): [RowField, RegExp][] =>
  LABELS.map(([field, label, figure]) => {
    const pair = first === 'label' ? `(?:${label})[:=]? ?(${figure})` : `(${figure}) ?(?:${label})`;
    return [field, new RegExp(`(?<!\\S)${pair}(?!\\S)`, 'i')];
  });
const [LABEL_FIRST, FIGURE_FIRST] = [labelled('label'), labelled('figure')];

/** No coupon or term is as high as the first, and no price as high as the second. */
const [LOWEST_PRICE, HIGHEST_PRICE] = [41, 200];
const MOST_WORDS = 8;

export const hasSize = (line: string): boolean => !!line.match(SIZE);

function tidied(line: string): string {
  return withPlainSpaces(line)
    .replace(/(?<=\d)[–‑](?=\d)/g, '-')
    .replace(/ \+ (?=\d)/, ' +')
    .replace(BULLET, '')
    .replace(SEPARATORS, ' ')
    .replace(REMARKS, ' ')
    .replace(/[()]/g, ' ')
    .replace(/(?<=\d-\d\d[\d+]?) ?\/ ?(?=\d)/, '/')
    .replace(/ +/g, ' ');
}

function takeAll(line: string, forms: [RowField, RegExp][]): { terms: RowText; rest: string } {
  const terms: RowText = {};
  let rest = line;
  for (const [field, form] of forms) {
    const [whole, figure] = form.exec(rest) ?? [];
    if (whole) [terms[field], rest] = [figure, rest.replace(form, ' ')];
  }
  return { terms, rest };
}

/** A line has `WAC 6.4 WALA 18` or `6.4 WAC 18 WALA` throughout. The way that finds more terms is the right one. */
function takeTerms(line: string): { terms: RowText; rest: string } {
  const [before, after] = [takeAll(line, LABEL_FIRST), takeAll(line, FIGURE_FIRST)];
  const count = ({ terms }: typeof before): number => Object.keys(terms).length;
  return count(after) > count(before) ? after : before;
}

/** Of several, a size in thousands is more likely the loans', as in `FNCL 6 200k max 5mm`. */
function sizeIn(text: string, isSwap: boolean): string | undefined {
  const sizes = (text.match(SIZE) ?? []).filter((each) => !(isSwap && /\d ?m$/i.test(each)));
  return sizes.find((each) => !/k$/i.test(each)) ?? sizes[0];
}

function amountOf(size: string | undefined, sells: boolean): string | undefined {
  const amount = parseAmount(size?.replace(/[$ ]/g, '').replace(/mi[lo]$/i, 'mm') ?? '');
  return amount ? String(sells ? -Math.abs(amount) : amount) : size;
}

/** The words are whole without a figure after them, which is so no coupon. */
function hasOwnRate(words: string[]): boolean {
  const said = readWords(words.join(' '));
  if (!said) return words.some((word) => looksLikeCusip(bareCusip(word)));
  return !('couponPct' in said) || said.couponPct !== undefined;
}

/** `last` is for the words that end the line, which alone may be a bare number. */
function isQuote(words: string[], before: string[], last: boolean): boolean {
  const text = words.join(' ');
  const quote = readQuote(text);
  if (!quote || (words.length > 1 && !/[a-z]|^\d+(-\d\d)? \d+\/\d+$/i.test(text))) return false;
  if (quote.kind === 'yieldPct') return last && hasOwnRate(before);
  if (quote.kind !== 'price') return true;
  if (quote.quote > HIGHEST_PRICE) return false;
  if (quote.quote < LOWEST_PRICE) return last && words.length === 1 && hasOwnRate(before);
  return last || !/^\d+$/.test(text);
}

/** The last run of up to three words that is a quote, with the words before it. Any after it are a remark. */
function takeQuote(words: string[]): { quote: string; rest: string[] } {
  const upTo = (place: number): ReturnType<typeof takeQuote> => ({
    quote: words.slice(place).join(' '),
    rest: words.slice(0, place),
  });
  const payUp = words.findIndex((word, i) => PAY_UP.test(word) || TICKS.test(words[i + 1] ?? ''));
  if (payUp > 0) return upTo(payUp);
  for (let end = words.length; end > 1; end--) {
    for (const start of [end - 3, end - 2, end - 1].filter((each) => each > 0)) {
      const [rest, run] = [words.slice(0, start), words.slice(start, end)];
      const hasCusipAfter = words.slice(end).some((word) => isCusip(bareCusip(word)));
      if (isQuote(run, rest, end === words.length))
        return { quote: run.join(' '), rest: hasCusipAfter ? [...rest, ...words.slice(end)] : rest };
    }
  }
  const isMistyped = words.length > 1 && LIKE_A_QUOTE.test(words[words.length - 1]) && hasOwnRate(words.slice(0, -1));
  return upTo(words.length - Number(isMistyped));
}

/** It needs no size and no quote to be told from a sentence. */
function isWhole(said: Described | undefined, words: string[]): boolean {
  if (!said || said.kind === 'other' || words.length > MOST_WORDS) return false;
  if (said.kind === 'swap') return !!(said.years ?? said.maturity);
  return said.kind === 'future' || said.couponPct !== undefined || (said.kind !== 'bond' && !!said.poolNumber);
}

/** Lists give an existing pool's or class's original face. */
function isByOriginalFace(said: Described | undefined, cusip: string | undefined): boolean {
  if (said?.kind === 'bond' || said?.kind === 'tba' || tbaOfCusip(cusip)) return false;
  return cusip ? issuerOf(cusip) !== 'treasury' : !!said && 'poolNumber' in said && !!said.poolNumber;
}

/** A count and a contract, as in `100 TYH5`. */
function futuresIn(words: string[]): RowText | undefined {
  const [count, name] = [words[0], words.slice(1).join(' ')];
  return /^-?\d+$/.test(count) && readWords(name)?.kind === 'future' ? { name, contracts: count } : undefined;
}

export function positionIn(line: string, row: number): BookRow | undefined {
  const { terms, rest: untermed } = takeTerms(tidied(line));
  const sells = /^s/i.test(SIDE.exec(untermed)?.[0] ?? '');
  const text = untermed.replace(SIDE, ' ').replace(FILLERS, ' ');
  const isSwap = /\b(swap|irs|ois)\b/i.test(text);
  const size = sizeIn(text, isSwap);
  const all = (size ? text.replace(size, ' ') : text).split(' ').filter(Boolean);
  const { quote, rest: words } = isSwap ? { quote: '', rest: all } : takeQuote(all);
  const cusip = words.map(bareCusip).find(looksLikeCusip);
  const name = words.filter((word) => bareCusip(word) !== cusip).join(' ');
  const [said, futures] = [readWords(name), futuresIn(words)];
  const isSized = !!(size ?? terms.face);
  const isSentence = !isSized && all.length > MOST_WORDS + 3;
  const isPosition = cusip || futures || (isSized && (quote || said)) || (isWhole(said, words) && !isSentence);
  if (!isPosition) return undefined;
  const fields: BookRow = {
    row,
    name: clipped(name),
    cusip,
    ...terms,
    [isByOriginalFace(said, cusip) ? 'originalFace' : 'face']: amountOf(size, sells),
    ...(terms.face && { face: amountOf(terms.face, sells) }),
    ...(futures && { ...futures, contracts: amountOf(futures.contracts, sells) }),
    price: quote,
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value));
}
