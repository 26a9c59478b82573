// Pools and TBAs, as custodians, funds and dealers describe them.

import type { ProgramName } from '../../deal/programs.ts';
import type { Described, PoolWords } from './described.ts';
import { DEBENTURE, REMIC } from './not-valued.ts';
import { maturityIn, monthIn, rateIn } from './parts.ts';

const TICKERS: Record<string, [ProgramName, years: number]> = {
  FNCL: ['umbs', 30],
  FNCT: ['umbs', 20],
  FNCI: ['umbs', 15],
  DWARF: ['umbs', 15],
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
/** A series and a class: `2005-79 PA`, `21-105 PA`, `SERIES 4012` and `FHLMC 4012 JK`. */
const SERIES = [
  /(?<![\d/-])(19|20)\d\d-[A-Z]?\d{1,3}(?![\d/-])/,
  /(?<![\w./-])\d\d-[A-Z]?\d{1,3} [A-Z]{1,2}\d?\b/,
  /\b(SERIES|SER|CLASS|TRUST|STRIPS?|IO|PO)\b/,
  /^(FHLMC|FREDDIE MAC) \d{4} [A-Z]{1,2}\b/,
];
const DEBT = /\b(NOTES?|NTS?|DEBS?|DEBENTURES?|MTN|BENCHMARK|CALLABLE|DISC(OUNT)?|UNSECURED)\b/;
const TBA = /\bTBA\b|TO BE ANNOUNCED/;
/** Words that only a pool that exists has, and those that a TBA may have too. */
const ISSUED = /\b(POOL|PL|MORTPASS|GIANT|SUPERS?|MEGA|PLATINUM)\b/;
const PASS_THROUGH = /\b(PASS.?THR\w+|MBS|UMBS|PC|F?GOLD|G2|II|SINGLE FAMILY)\b/;
const ADJUSTABLE = /\b(ARMS?|NON.GOLD|HYBRID|ADJ\w*|FLOAT\w*|FLTG?|VAR(IABLE)?)\b/;
const TERM = /\b(10|15|20|30|40)[ -]?(?:Y|YRS?|YEARS?)\b|(?<=\b(?:UMBS|UM|FN|FNMA|G2) ?)(15|20|30)\b(?![.%])/;
/** Some custodians pad it with a zero. */
const POOL_NUMBER =
  /(?:#|\b(?:POOL|PL|FN|FNMA|FR|FG|GN|G2|FHLMC|GNMA(?: ?II?)?|UMBS|GOLD|MAE|MAC|NO\.?|NBR)) ?0?(?=[A-Z]{0,2}\d)(?!\d\dY)([A-Z\d]{6})\b/;
/** The 2 of `GNMA 2 5.5` is the program's. */
const PROGRAM_NUMBER = /\b(GNMA|GINNIE|MAE|GN)[ -][12] +(?=\d)/;

/** The agency and the program that a Program column, or a description, names. */
export function programIn(cell: string): Pick<PoolWords, 'agency' | 'program' | 'termYears'> | undefined {
  const text = cell.toUpperCase().replace(/\b(UMBS|UM|FN|FNMA|G2)(?=(15|20|30)\b)/, '$1 ');
  const ticker = text.split(/\W+/).find((word) => Object.hasOwn(TICKERS, word));
  if (ticker) return { program: TICKERS[ticker][0], termYears: TICKERS[ticker][1] };
  const [words, agency, program] = PROGRAM_WORDS.find(([pattern]) => pattern.test(text)) ?? [];
  return words && { agency, program };
}

function kindOf(text: string, said: Omit<PoolWords, 'kind'>, hasTicker: boolean): PoolWords['kind'] {
  const { generic, couponPct, maturity, month, termYears } = said;
  if (TBA.test(text)) return 'tba';
  if (!generic) return 'pool';
  if (couponPct !== undefined && !maturity) return month ? 'tba' : 'ticker';
  if (hasTicker && !maturity) return 'ticker';
  return termYears || PASS_THROUGH.test(text) ? 'pool' : 'agency';
}

export function poolIn(text: string): Described | undefined {
  const named = programIn(text);
  if (!named) return undefined;
  const [day, undated] = maturityIn(text);
  if (SERIES.some((form) => form.test(undated))) return { kind: 'other', reason: REMIC };
  const [term, poolNumber] = [TERM.exec(undated), POOL_NUMBER.exec(undated)?.[1]];
  const generic = !poolNumber && !ISSUED.test(text);
  if (generic && DEBT.test(text) && !PASS_THROUGH.test(text)) return { kind: 'other', reason: DEBENTURE };
  const { month, date, rest } = monthIn(undated.replace(TERM, ' '));
  const said = {
    ...named,
    termYears: named.termYears ?? (term ? Number(term[1] ?? term[2]) : undefined),
    couponPct: rateIn(rest.replace(PROGRAM_NUMBER, '')),
    maturity: day ?? date,
    month,
    poolNumber,
    generic,
    adjustable: ADJUSTABLE.test(text),
  };
  return { ...said, kind: kindOf(text, said, !!named.termYears) };
}
