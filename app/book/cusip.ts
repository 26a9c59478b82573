// CUSIPs: their check digits, what their first characters tell, and what spreadsheets do to them.

import { range } from '../../engine/numerics/arrays.ts';

const ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ*@#';

export function checkDigit(stem: string): string {
  let total = 0;
  for (const [i, letter] of [...stem].entries()) {
    const value = ALPHABET.indexOf(letter) * (1 + (i % 2));
    total += Math.floor(value / 10) + (value % 10);
  }
  return String((10 - (total % 10)) % 10);
}

export const looksLikeCusip = (text: string): boolean => /^\d\d[\dA-Z]{3}[\dA-Z*@#]{3}\d$/.test(text);
export const isCusip = (text: string): boolean =>
  /^[\dA-Z*@#]{8}\d$/.test(text) && checkDigit(text.slice(0, 8)) === text[8];

/** Without the quotes that keep it as text, and taken out of an ISIN. It is empty for a filing's "none". */
export function bareCusip(cell: string): string {
  const text = cell
    .toUpperCase()
    .replace(/[\s'"=]/g, '')
    .replace(/^US(\w{9})\d$/, '$1')
    .replace(/^(\w{6})-(\w\w)-(\d)$/, '$1$2$3');
  return /^(0+|9{9}|-+|N\/?A|NONE)$/.test(text) ? '' : text;
}

/** Those that a spreadsheet would have read as this number: with leading zeros, or with an E in them, as 31418E123 has. */
function readAsNumber(text: string): string[] {
  const [, digits, fraction = '', power = '0'] = /^(\d+)(?:[.,](\d+))?(?:E\+?(\d+))?$/.exec(text) ?? [];
  if (!digits) return [];
  if (/^\d{5,8}(\.0+)?$/.test(text)) return [digits.padStart(9, '0')].filter(isCusip);
  // Two decimals are how a narrow cell shows a number, and the other digits are then lost.
  if (fraction.length === 2 && power !== '0') return [];
  const [significant, places] = [`${digits}${fraction}`.replace(/0+$/, ''), digits.length + Number(power)];
  return range(8)
    .filter((length) => length >= Math.max(3, significant.length) && places >= length)
    .map((length) => `${significant.padEnd(length, '0')}E${String(places - length).padStart(8 - length, '0')}`)
    .filter(isCusip);
}

export interface ReadCusip {
  cusip?: string;
  /** What was done to it, or what is wrong with it. */
  note?: string;
}

export function readCusip(cell = ''): ReadCusip {
  const text = bareCusip(cell);
  if (!text || isCusip(text)) return { cusip: text || undefined };
  const [repaired, other] = readAsNumber(text);
  const shown = cell.trim().slice(0, 24);
  if (repaired && !other)
    return { cusip: repaired, note: `A spreadsheet had turned the CUSIP into ${shown}, and it was repaired.` };
  if (/^[\d.,]+(E\+\d+)?$/.test(text) && !/^\d{9}$/.test(text))
    return {
      note: `A spreadsheet has turned the CUSIP into a number: ${shown}. Format its column as text, and enter it again.`,
    };
  return text.length === 9
    ? { note: `The CUSIP has the wrong check digit: ${shown}. Check it for a slip.` }
    : { note: `The CUSIP does not have nine characters: ${shown}. Check it for a slip.` };
}

export type Issuer = 'remic' | 'debenture' | 'fannie' | 'freddie' | 'ginnie' | 'treasury';

/** The first that fits counts. */
const ISSUERS: [start: RegExp, Issuer][] = [
  [/^(31359M|3128X|31315|3133[1789M]|31422|31424|31358[89])/, 'debenture'],
  [/^(383[78]|3136[A-B]|3137[A-H](?<!3137E)|3139[2-9]|3133T|3135[89])/, 'remic'],
  [/^(3135G|3134[AG]|3137E|3136[FG]|3130|3133[EX])/, 'debenture'],
  [/^(3137\d|3138|314[01]|3136\d)/, 'fannie'],
  [/^(312[89]|313[1235]|3142)/, 'freddie'],
  [/^36[12][0-9]/, 'ginnie'],
  [/^912[78]/, 'treasury'],
];

export function issuerOf(cusip = ''): Issuer | undefined {
  return ISSUERS.find(([start]) => start.test(cusip))?.[1];
}
