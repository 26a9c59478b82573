// What a security's usual descriptions say that it is.

import type { ContractCode } from '../../engine/futures/standard.ts';
import { parseTenor } from '../../engine/market/tenor.ts';
import { parseAmount } from '../deal/numbers.ts';
import type { ProgramName } from '../deal/programs.ts';
import { readDate } from '../import/table/dates.ts';

export interface PoolWords {
  /** `agency` is an issuer's bare name, which is on its debentures and REMICs too. */
  kind: 'tba' | 'ticker' | 'pool' | 'agency';
  agency?: 'fannie' | 'freddie' | 'ginnie';
  program?: ProgramName;
  termYears?: number;
  couponPct?: number;
  maturity?: string;
  /** Of a TBA's settlement, from 1. */
  month?: number;
  poolNumber?: string;
  adjustable?: boolean;
}

export type Described =
  | PoolWords
  | { kind: 'bond'; couponPct?: number; maturity?: string }
  | { kind: 'swap'; years?: number; maturity?: string; ratePct?: number; pays: boolean }
  | { kind: 'future'; code: ContractCode; month?: number }
  | { kind: 'other'; reason: string };

export const REMIC = "A REMIC class, which needs its deal: put the deal's file in the library, with the class's CUSIP.";
const NOT_VALUED: [words: RegExp, reason: string][] = [
  [
    /\b(CMBS|DUS|ACES|MULTI.?FAMILY|COMMERCIAL M|PROJECT LOAN|FHMS|FREMF|K-?\d{3,4})\b/,
    'A multifamily or commercial security, whose loans the model does not cover.',
  ],
  [
    /\b(STACR|CAS|CONNECTICUT AVE\w*|CREDIT RISK|HECM|HMBS)\b/,
    'A credit-risk or reverse-mortgage security, which is not modelled.',
  ],
  [/\b(REMICS?|CMOS?|FNR|FHR|GNR|FNS|FHS|COLLATERALI[SZ]ED MORT\w*)\b/, REMIC],
  [/\b(TIPS|TII|INFLATION|INFL|INDEX.LINKED)\b/, 'An inflation-linked bond, which is not modelled.'],
  [
    /\b(SWAPTIONS?|OPTIONS?|CDS|CDX|CREDIT DEFAULT|TOTAL RETURN)\b/,
    'An option or another derivative that is not modelled.',
  ],
  [/\b(CASH|MONEY MARKET|MMF|REPO|REPURCHASE|FUND|ETF)\b/, 'Cash or a fund, which has no terms to value.'],
];
/** A series and a class, as in `2005-79 PA`, `FNMA_24-5 FA` and `SERIES 4012`. */
const SERIES =
  /(?<![\d/-])((19|20)\d\d|(?<=_)\d\d)-[A-Z]?\d{1,3}(?![\d/-])|\b(SERIES|SER|CLASS|TRUST|STRIPS?|IO|PO)\b|^(FHLMC|FREDDIE MAC)[ _]\d{4} [A-Z]{1,2}\b/;

const TICKERS: Record<string, [ProgramName, years: number]> = {
  FNCL: ['umbs', 30],
  FNCT: ['umbs', 20],
  FNCI: ['umbs', 15],
  FNCN: ['umbs', 10],
  FRCL: ['umbs', 30],
  FRCI: ['umbs', 15],
  FGLMC: ['gold', 30],
  FGCI: ['gold', 15],
  G2SF: ['ginnie-2', 30],
  G2JO: ['ginnie-2', 15],
  GNSF: ['ginnie-1', 30],
  GNJO: ['ginnie-1', 15],
};
const GINNIE =
  '(?:GNMA|GINNIE(?: MAE)?|GOVERNMENT NAT\\w* MO?R?TG\\w*(?: ASS\\w*)?|GOVT NAT\\w* MTG\\w*(?: ASS\\w*)?|GN)';
const PROGRAM_WORDS: [words: RegExp, agency: PoolWords['agency'], program?: ProgramName][] = [
  [new RegExp(`\\b(${GINNIE}[ -]?(II|2)(?![\\d.%])|G2)\\b`), 'ginnie', 'ginnie-2'],
  [new RegExp(`\\b(${GINNIE}[ -]?(I|1)(?![\\d.%])|G1)\\b`), 'ginnie', 'ginnie-1'],
  [new RegExp(`\\b${GINNIE}\\b`), 'ginnie'],
  [/\b(FGOLD|FHLMCGLD|FG|(?<=(FHLMC|FREDDIE|HOME L).*)(?<!NON.)GOLD|GOLD(?= (PC|POOL))|^GOLD$)\b/, 'freddie', 'gold'],
  [/\b(FR|(FHLMC|FREDDIE).*UMBS)\b/, 'freddie', 'umbs'],
  [/\b(FHLMC|FREDDIE|FED\w* HOME LO?A?N MO?R?TG\w*|FED HM LN PC)\b/, 'freddie'],
  [/\b(FNMA|FANNIE|FN|FED\w* NAT\w* MO?R?TG\w*)\b/, 'fannie', 'umbs'],
  [/\b(UMBS|UM|UNIFORM M\w*|CONVENTIONAL)\b/, undefined, 'umbs'],
];
const POOL = /\b(POOL|MORTPASS|PASS.?THR\w+|GIANT|SUPERS?|MEGA|PLATINUM|MBS|UMBS|PC|FGOLD|G2|SINGLE FAMILY)\b/;
const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'];
const MONTH = new RegExp(
  `\\b(${MONTHS.join('|')})(?:UARY|RUARY|CH|IL|E|Y|UST|T|TEMBER|OBER|EMBER)?(?:[ ']?(20)?\\d\\d(?![\\d.]))?\\b`,
);
const DATE = /\b(\d{1,2}\/\d{1,2}\/\d{2,4}|\d{4}-\d\d-\d\d|\d{1,2}[- /][A-Z]{3}[- /]\d{2,4}|[A-Z]{3} \d{1,2}, \d{4})\b/;
const MONTH_AND_YEAR = /(?<![\d/] ?)\b(0[1-9]|1[0-2])\/(?:20)?(\d\d)\b|(?<=% )(\d\d?)\/(?:20)?(\d\d)\b/;
const TERM = /\b(10|15|20|30|40)[ -]?(?:Y|YRS?|YEARS?)\b|(?<=\b(?:UMBS|UM|FN|FNMA|G2) ?)(15|20|30)\b(?![.%])/;
const POOL_NUMBER = /\b(?:POOL|FN|FNMA|FR|FG|GN|G2|FHLMC|GNMA(?: ?II?)?) ?(?:NO\.?|#)? ?(?=[A-Z]{0,2}\d)([A-Z\d]{6})\b/;

/** The first number that could be a rate, as `5.5`, `5.5s` or `4 1/4`. */
function rateIn(text: string): number | undefined {
  const found = /(?<![\w./-])(\d{1,2} \d\/[248]|\d{0,2}\.\d+|\d{1,2})(?:%|S)?(?![\w./-])/.exec(text);
  const pct = found ? parseAmount(found[1]) : undefined;
  return pct !== undefined && pct <= 20 ? pct : undefined;
}

function maturityIn(text: string): [maturity: string | undefined, rest: string] {
  const date = DATE.exec(text);
  if (date) return [readDate(date[1], 'mdy'), text.replace(DATE, ' ')];
  const [month, year] = MONTH_AND_YEAR.exec(text)?.slice(1).filter(Boolean) ?? [];
  return [month && readDate(`${month}/1/20${year}`, 'mdy'), text.replace(MONTH_AND_YEAR, ' ')];
}

const monthIn = (text: string): number | undefined => MONTHS.indexOf(MONTH.exec(text)?.[1] ?? '') + 1 || undefined;

/** The agency and the program that a Program column, or a description, names. */
export function programIn(cell: string): Pick<PoolWords, 'agency' | 'program' | 'termYears'> | undefined {
  const text = cell.toUpperCase().replace(/\b(UMBS|UM|FN|FNMA|G2)(?=(15|20|30)\b)/, '$1 ');
  const ticker = text.split(/\W+/).find((word) => Object.hasOwn(TICKERS, word));
  if (ticker) return { program: TICKERS[ticker][0], termYears: TICKERS[ticker][1] };
  const [words, agency, program] = PROGRAM_WORDS.find(([pattern]) => pattern.test(text)) ?? [];
  return words && { agency, program };
}

function poolIn(text: string): Described | undefined {
  const named = programIn(text);
  if (!named) return undefined;
  const [maturity, undated] = maturityIn(text);
  if (SERIES.test(undated)) return { kind: 'other', reason: REMIC };
  const [term, month, poolNumber] = [TERM.exec(undated), monthIn(undated), POOL_NUMBER.exec(undated)?.[1]];
  const couponPct = rateIn(
    undated
      .replace(TERM, ' ')
      .replace(MONTH, ' ')
      .replace(/\b(GNMA|GINNIE|MAE|GN)[ -][12] (?=\d)/, ''),
  );
  const isTba =
    /\bTBA\b|TO BE ANNOUNCED/.test(text) || (month && couponPct !== undefined && !poolNumber && !/\bPOOL\b/.test(text));
  const isGeneric =
    named.termYears || (couponPct !== undefined && !maturity && !poolNumber && !/\b(POOL|MORTPASS)\b/.test(text));
  return {
    ...named,
    kind: isTba
      ? 'tba'
      : isGeneric && !poolNumber
        ? 'ticker'
        : POOL.test(text) || term || poolNumber
          ? 'pool'
          : 'agency',
    termYears: named.termYears ?? (term ? Number(term[1] ?? term[2]) : undefined),
    couponPct,
    maturity,
    month,
    poolNumber,
    adjustable: /\b(ARM|NON.GOLD|HYBRID|ADJ\w*|FLOAT\w*|VAR(IABLE)?)\b/.test(text),
  };
}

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

function futureIn(text: string): Described | undefined {
  const [, root, letter] = /^([A-Z]{2,3}?)(?:([HMUZ]) ?\d{0,2})?(?: (?:COMDTY|FUTURES?|FUT))?$/.exec(text) ?? [];
  if (Object.hasOwn(FUTURES_CODES, root ?? ''))
    return { kind: 'future', code: FUTURES_CODES[root], month: letter ? 3 * 'HMUZ'.indexOf(letter) + 3 : undefined };
  if (!/\b(FUT|FUTURES?|CBO?T)\b/.test(text)) return undefined;
  const code =
    /\b(US|U\.S|TREASURY|NOTE|T.BOND|ULTRA)\b/.test(text) && FUTURES_NAMES.find(([name]) => name.test(text))?.[1];
  return code
    ? { kind: 'future', code, month: monthIn(text) }
    : { kind: 'other', reason: 'A future that is not on Treasuries.' };
}

function swapIn(text: string): Described | undefined {
  if (!/\b(SWAP|IRS|OIS)\b/.test(text)) return undefined;
  if (/\b(EUR|GBP|JPY|CAD|AUD|CHF|EURIBOR|SONIA|ESTR|LIBOR|BASIS|FORWARD|FWD)\b|\d[YM] ?X? ?\d+Y/.test(text))
    return { kind: 'other', reason: 'A swap that is not of a fixed rate against SOFR, starting now.' };
  const [maturity, undated] = maturityIn(text);
  const tenor = /(?<![\d.])\d+(\.\d+)?[ -]?(Y|YRS?|YEARS?|M|MOS?|MONTHS?)\b/.exec(undated)?.[0];
  const ratePct = rateIn(tenor ? undated.replace(tenor, ' ') : undated);
  const pays = /\bPAY(ER|S)?\b(?! (FLOAT|SOFR))/.test(text);
  return { kind: 'swap', years: parseTenor(tenor ?? '')?.years, maturity, ratePct, pays };
}

function treasuryIn(text: string): Described | undefined {
  if (!/^(T|B|S|SP) \d|\b(UST|TSY|TREAS|TREASURY|T.?(NOTE|BOND|BILL)S?|NOTESBONDS|BILLS)\b/.test(text))
    return undefined;
  if (/\b(FRNS?|FLOAT\w*)\b/.test(text))
    return { kind: 'other', reason: 'A floating-rate Treasury, which is not modelled.' };
  if (/\b(UK|GILT|KINGDOM|CORP\w*|AUSTRALIA\w*|CANAD\w*|JAPAN\w*|LTD|PLC|INC)\b/.test(text)) return undefined;
  const [maturity, undated] = maturityIn(text);
  const isZero = /^(B|S|SP) |\b(T.?)?BILLS?\b|\bSTRIPS?\b/.test(text);
  return { kind: 'bond', couponPct: isZero ? 0 : rateIn(undated.replace(/\d+[ -]?(Y|YRS?|YEARS?)\b/, ' ')), maturity };
}

/** It gives nothing for words that it does not know. */
export function readWords(words: string): Described | undefined {
  const text = words.slice(0, 200).toUpperCase().replace(/\s+/g, ' ').trim();
  const reason = NOT_VALUED.find(([pattern]) => pattern.test(text))?.[1];
  if (reason) return { kind: 'other', reason };
  return futureIn(text) ?? swapIn(text) ?? treasuryIn(text) ?? poolIn(text);
}
