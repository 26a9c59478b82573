// Treasuries, their futures, and swaps.

import type { ContractCode } from '../../../engine/futures/standard.ts';
import { parseTenor } from '../../../engine/market/tenor.ts';
import type { Described } from './described.ts';
import { FLOATING_TREASURY } from './not-valued.ts';
import { maturityIn, monthIn, rateIn } from './parts.ts';

const FUTURES_CODES: Record<string, ContractCode> = {
  TU: 'TU',
  ZT: 'TU',
  FV: 'FV',
  ZF: 'FV',
  TY: 'TY',
  ZN: 'TY',
  UXY: 'UXY',
  TN: 'UXY',
  US: 'US',
  ZB: 'US',
  WN: 'WN',
  UB: 'WN',
};
const FUTURES_NAMES: [RegExp, ContractCode][] = [
  [/ULTRA.*\b10|\b10.*ULTRA/, 'UXY'],
  [/ULTRA/, 'WN'],
  [/\b2[ -]?Y/, 'TU'],
  [/\b5[ -]?Y/, 'FV'],
  [/\b10[ -]?Y/, 'TY'],
  [/\bBOND\b/, 'US'],
];

export function futureIn(text: string): Described | undefined {
  const [, root, letter] = /^([A-Z]{2,3}?)(?:([HMUZ]) ?\d{0,2})?(?: (?:COMDTY|FUTURES?|FUT))?$/.exec(text) ?? [];
  if (Object.hasOwn(FUTURES_CODES, root ?? ''))
    return { kind: 'future', code: FUTURES_CODES[root], month: letter ? 3 * 'HMUZ'.indexOf(letter) + 3 : undefined };
  if (!/\b(FUT|FUTURES?|CBO?T)\b/.test(text)) return undefined;
  const code =
    /\b(US|U\.S|TREASURY|NOTE|T.BOND|ULTRA)\b/.test(text) && FUTURES_NAMES.find(([name]) => name.test(text))?.[1];
  return code
    ? { kind: 'future', code, month: monthIn(text).month }
    : { kind: 'other', reason: 'A future that is not on Treasuries.' };
}

export function swapIn(text: string): Described | undefined {
  if (!/\b(SWAP|IRS|OIS)\b/.test(text)) return undefined;
  if (/\b(EUR|GBP|JPY|CAD|AUD|CHF|EURIBOR|SONIA|ESTR|LIBOR|BASIS|FORWARD|FWD)\b|\d[YM] ?X? ?\d+Y/.test(text))
    return { kind: 'other', reason: 'A swap that is not of a fixed rate against SOFR, starting now.' };
  const [maturity, undated] = maturityIn(text);
  const tenor = /(?<![\d.])\d+(\.\d+)?[ -]?(Y|YRS?|YEARS?|M|MOS?|MONTHS?)\b/.exec(undated)?.[0];
  const ratePct = rateIn(tenor ? undated.replace(tenor, ' ') : undated);
  const pays = /\bPAY(ER|S)?\b(?! (FLOAT|SOFR))/.test(text);
  return { kind: 'swap', years: parseTenor(tenor ?? '')?.years, maturity, ratePct, pays };
}

const TREASURY = [
  /^(T|TF|B|S|SP) \d/,
  /\b(UST|T.?(NOTE|BOND|BILL)S?|NOTESBONDS|BILLS)\b/,
  /\b(U\.? ?S\.? ?A?|UNITED STATES?|UTD STS?|WI)\b.*\b(TSY|TREAS\w*)\b/,
  // Alone, the word may start a company's name.
  /\b(TSY|TREAS|TREASURY|TREASURIES)(?! (?!NOTE|NTS?\b|BOND|BDS?\b|BILL|STRIP|FRN|FLOAT|SEC|OBLIG|COUPON|N\/B)[A-Z])\b/,
];
const NOT_THE_TREASURYS = /\b(UK|GILT|KINGDOM|CORP\w*|AUSTRALIA\w*|CANAD\w*|JAPAN\w*|LTD|PLC|INC)\b/;
const FLOATING = /^TF |\b(FRNS?|FLOAT\w*|FLTG?)\b/;
const NO_COUPON = /^(B|S|SP) |\b(T.?)?BILLS?\b|\bSTRIPS?\b/;

/** A month alone is no maturity, since Treasuries mature both on the 15th and at a month's end. */
export function treasuryIn(text: string): Described | undefined {
  if (!TREASURY.some((form) => form.test(text)) || NOT_THE_TREASURYS.test(text)) return undefined;
  if (FLOATING.test(text)) return { kind: 'other', reason: FLOATING_TREASURY };
  const [maturity, undated] = maturityIn(text);
  const untermed = undated.replace(/\d+[ -]?(Y|YRS?|YEARS?)\b/, ' ');
  return { kind: 'bond', couponPct: NO_COUPON.test(text) ? 0 : rateIn(untermed), maturity };
}
