// The rates, dates and months in a description, which is in capitals.

import { parseAmount } from '../../deal/numbers.ts';
import { readDate } from '../../import/table/dates.ts';

const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'];
const MONTH_NAME = `(${MONTHS.join('|')})(?:UARY|RUARY|CH|IL|E|Y|UST|T|TEMBER|OBER|EMBER)?`;
/** With any year or day after it. */
const NAMED_MONTH = new RegExp(`\\b${MONTH_NAME}(?:[ '-]?((?:20)?\\d\\d)(?![\\d.]))?\\b`);
const NUMBERED_MONTH = /(?<![\d/.-])(0?[1-9]|1[0-2])\/((?:20)?\d\d)(?![\d/])/;
const DATE_FORMS = [
  '\\d{1,2}[/-]\\d{1,2}[/-]\\d{2,4}',
  '\\d{4}-\\d\\d-\\d\\d',
  '20\\d\\d[01]\\d[0-3]\\d',
  `\\d{1,2}[-/]?${MONTH_NAME}[-/]?\\d{2,4}`,
  `(?<![\\d.]|/)(?:[012]\\d|3[01]) ${MONTH_NAME} \\d{4}`,
  `${MONTH_NAME} \\d{1,2},? \\d{4}`,
];
const DATE = new RegExp(`(?<![.])\\b(?:${DATE_FORMS.join('|')})\\b`, 'g');
const ISSUE_DATE = new RegExp(`\\b(?:DTD|DD|DATED|ISSUED) ?(?:${DATE_FORMS.join('|')})\\b`);
const RATE = /(?<![\w./-])(\d{1,2} \d\/[248]|\d{0,2}\.\d+|\d{1,2})( ?%|S)?(?![\w./-])/g;
const HIGHEST_RATE_PCT = 20;

/** In capitals, with single spaces, with `4¼` and `4-1/4` as `4 1/4`, and iShares' `FNMA_24-5` as a series. */
export function tidied(words: string): string {
  return words
    .slice(0, 200)
    .replace(/[¼-¾⅛-⅞]/g, (fraction) => ` ${fraction.normalize('NFKC').replace('⁄', '/')}`)
    .replace(/(?<![\d/-])(\d\d?)-(\d\/[248])(?![\d/])/, '$1 $2')
    .replace(/_(?=\d)/, ' SERIES ')
    .toUpperCase()
    .replace(/\s+/g, ' ')
    .trim();
}

/** The number that has a percent sign or decimals, or else the first that could be a rate: `5.5`, `6s` or `4 1/4`. */
export function rateIn(text: string): number | undefined {
  const rates = [...text.matchAll(RATE)].filter(([, figure]) => (parseAmount(figure) as number) <= HIGHEST_RATE_PCT);
  const [, figure] = rates.find(([, , sign]) => sign) ?? rates[0] ?? [];
  return figure ? parseAmount(figure) : undefined;
}

/** The latest whole date that is not marked as the date of issue, and the text without its dates. */
export function maturityIn(text: string): [maturity: string | undefined, rest: string] {
  const due = text.replace(ISSUE_DATE, ' ');
  const dates = (due.match(DATE) ?? []).flatMap((date) => readDate(date, 'mdy') ?? readDate(date, 'dmy') ?? []);
  return [dates.sort().at(-1), due.replace(DATE, ' ')];
}

export interface Month {
  /** From 1. */
  month?: number;
  /** Its first day, if it has a year. */
  date?: string;
  rest: string;
}

/** `Jan`, `Jan 2025` or `10/51`. In `Jan 25` the number may be a day, so it is not taken as a year. */
export function monthIn(text: string): Month {
  const firstOf = (month: number, year: string): string | undefined =>
    readDate(`${month}/1/20${year.slice(-2)}`, 'mdy');
  const named = NAMED_MONTH.exec(text);
  if (named) {
    const month = MONTHS.indexOf(named[1]) + 1;
    const date = Number(named[2]) > 31 ? firstOf(month, named[2]) : undefined;
    return { month, date, rest: text.replace(NAMED_MONTH, ' ') };
  }
  const [, month, year] = NUMBERED_MONTH.exec(text) ?? [];
  if (!month) return { rest: text };
  return { month: Number(month), date: firstOf(Number(month), year), rest: text.replace(NUMBERED_MONTH, ' ') };
}
