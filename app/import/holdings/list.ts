// A list as it comes in an e-mail: a line for each bond, with its size and its quote, among other text.

import { bareCusip, looksLikeCusip } from '../../book/cusip.ts';
import { readQuote } from '../../book/quote.ts';
import { type BookRow, clipped } from '../../book/rows.ts';
import { readWords } from '../../book/words.ts';
import { parseAmount } from '../../deal/numbers.ts';
import { packingOf, readLines } from '../table/streams.ts';
import { type Reading, readTable } from '../table/table.ts';
import { withPlainSpaces } from '../table/trimmings.ts';
import { type Holdings, type HoldingsRequest, refuseTooMany } from './result.ts';

/** With a unit or thousands marked, or plainly large. A lone `m` is kept, to be refused: to some desks it means thousands. */
const SIZE = /(?<![\w./+-])-?\$?(\d*\.?\d+ ?(mm|mn|million|bn|k|m)|\d{1,3}(,\d{3})+(\.\d+)?|\d{4,5}000)(?![\w/%])/gi;
const SELLING = /^(sell|short|sold)\b/i;
/** No coupon or term is this high, so a bare number that is must be a price. */
const LOWEST_PRICE = 41;
const LONGEST_LINE = 300;

/** The last one, two or three words, if they are a quote and not the end of the description. */
function quoteAtEnd(words: string[]): number {
  for (const count of [3, 2, 1]) {
    const text = words.slice(-count).join(' ');
    const quote = words.length > count && (count === 1 || /[a-z]/i.test(text)) ? readQuote(text) : undefined;
    if (
      !quote ||
      (count > 1 &&
        readQuote(words.slice(1 - count).join(' ')) &&
        /^\d/.test(text) &&
        /\d/.test(words[words.length - count + 1]))
    )
      continue;
    if (
      quote.kind === 'price' &&
      quote.quote < LOWEST_PRICE &&
      !/\d-\d/.test(text) &&
      !hasOwnRate(words.slice(0, -count))
    )
      continue;
    if (quote.kind === 'yieldPct' && !hasOwnRate(words.slice(0, -count))) continue;
    return count;
  }
  return 0;
}

/** The words are whole without the figure after them, which is so no coupon. */
function hasOwnRate(words: string[]): boolean {
  const said = readWords(words.join(' '));
  return said
    ? 'couponPct' in said && said.couponPct !== undefined
    : words.every((word) => looksLikeCusip(bareCusip(word)));
}

function positionIn(line: string, row: number): BookRow | undefined {
  const text = withPlainSpaces(line)
    .replace(/^[\s>*•·]+|^\s*(\d{1,3}[.)]|-)\s+/g, '')
    .replace(
      /[\t|;]|,(?=\s*[a-z$+])|(?<=[a-z]),|,(?!\d{3}\b| \d{4}\b)|\s@\s?|\b(at|px|talk|of|orig(inal)?|face)\b:?/gi,
      ' ',
    );
  const isSwap = /\b(swap|irs)\b/i.test(text);
  const size = text.match(SIZE)?.find((each) => !(isSwap && /\d ?m$/i.test(each)));
  const all = (size ? text.replace(size, ' ') : text).split(/\s+/).filter(Boolean);
  const count = isSwap ? 0 : quoteAtEnd(all);
  const words = all.slice(0, all.length - count);
  const cusip = words.map(bareCusip).find(looksLikeCusip);
  const name = words
    .filter((word) => bareCusip(word) !== cusip)
    .join(' ')
    .replace(/^(buy|sell|short|sold|long|bought) /i, '');
  const said = readWords(name);
  const isWhole =
    !!said &&
    said.kind !== 'other' &&
    words.length <= 8 &&
    ('couponPct' in said ? said.couponPct !== undefined || ('poolNumber' in said && !!said.poolNumber) : true);
  if (!cusip && !isWhole && !(size && (count || said?.kind === 'other'))) return undefined;
  const amount = size && parseAmount(size.replace('$', '').replace(' ', ''));
  const face = amount ? String(SELLING.test(text.trim()) ? -Math.abs(amount) : amount) : size;
  const isPool =
    (cusip || (said && 'poolNumber' in said && said.poolNumber)) &&
    said?.kind !== 'bond' &&
    said?.kind !== 'tba' &&
    !/^9127|^9128/.test(cusip ?? '');
  const fields = {
    row,
    name: clipped(name),
    cusip,
    [isPool ? 'originalFace' : 'face']: face,
    price: all.slice(words.length).join(' '),
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value));
}

/** It gives nothing if no line is a position. */
export async function readList(request: HoldingsRequest, reading: Reading): Promise<Holdings | undefined> {
  const [rows, passed]: [BookRow[], number[]] = [[], []];
  function onLine(line: string, row: number): void {
    const position = line.length <= LONGEST_LINE ? positionIn(line, row) : undefined;
    if (position) refuseTooMany(rows.push(position));
    else if (line.match(SIZE)) passed.push(row);
  }
  if ((await packingOf(request.file, reading.files)) === 'workbook')
    await readTable(request, reading, (cells, row) => onLine(cells.join('\t'), row));
  else await readLines(request, reading, onLine);
  if (!rows.some(({ cusip, name = '' }) => cusip || readWords(name))) return undefined;
  const warnings = passed.length
    ? [
        `These lines have a size, and were not read as positions: ${passed.slice(0, 12).join(', ')}. Write each as 5mm FNCL 5.5 Jan 98-20.`,
      ]
    : [];
  return { layout: 'A list', rows, columns: {}, unused: [], warnings };
}
