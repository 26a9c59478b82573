// A row's text as checked numbers and dates.

import { InputError } from '../../engine/errors.ts';
import { LIMITS } from '../../engine/limits.ts';
import { parseAmount } from '../deal/numbers.ts';
import { isMissing, readNumber } from '../import/table/cells.ts';
import { readMonthOrDate } from '../import/table/months.ts';
import { type Field, VOCABULARY } from '../import/vocabulary.ts';
import { ROW_FIELDS, type RowField, type RowText } from './rows.ts';
import { monthIn } from './words/parts.ts';

/** The field of the vocabulary whose range each number must be in. */
const NUMBERS = {
  coupon: 'coupon',
  wac: 'wac',
  wam: 'wam',
  age: 'age',
  loanSize: 'loanSize',
  factor: 'factor',
  delay: 'delay',
  interestOnly: 'interestOnlyLeft',
  margin: 'margin',
  reset: 'monthsToReset',
  resetEvery: 'resetEvery',
  firstCap: 'firstCap',
  periodicCap: 'periodicCap',
  lifeCap: 'lifeCap',
  floor: 'floor',
} satisfies Partial<Record<RowField, Field>>;

/** A lookup that failed is not a blank. */
export const isBlank = (text: string | undefined): boolean => isMissing(text) && !text?.includes('#');

function refusal(row: RowText, field: RowField, wanted: string): InputError {
  const name = ROW_FIELDS[field].replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
  return new InputError(`The ${name}, "${row[field]?.slice(0, 40)}", is not ${wanted}.`);
}

export function numberIn(row: RowText, field: keyof typeof NUMBERS): number | undefined {
  const text = row[field] as string;
  if (isBlank(text)) return undefined;
  const [low, high] = VOCABULARY[NUMBERS[field]].range as [number, number];
  const value = parseAmount(text) ?? readNumber(text, 'point') ?? Number.NaN;
  // The agencies give loans the age −1 until their first payment is due.
  if (field === 'age' && value >= -2 && value < 0) return 0;
  if (value >= low && value <= high) return value;
  throw refusal(
    row,
    field,
    `a number from ${low.toLocaleString('en-US')} to ${high.toLocaleString('en-US')}. Correct it`,
  );
}

export function amountIn(
  row: RowText,
  field: 'face' | 'originalFace' | 'contracts' | 'marketValue',
): number | undefined {
  const text = row[field] as string;
  if (isBlank(text)) return undefined;
  const value = readNumber(text, 'point') ?? parseAmount(text) ?? Number.NaN;
  if (Math.abs(value) < 1e15) return value;
  throw refusal(row, field, `an amount. Write it as ${field === 'contracts' ? '25' : '25000000 or 25mm'}`);
}

export function dateIn(row: RowText, field: 'maturity' | 'issued' | 'settlement'): string | undefined {
  const text = row[field] as string;
  if (isBlank(text)) return undefined;
  const date = readMonthOrDate(text.replace(/^(\d\d?)\/(\d\d)$/, '$1/20$2'), 'mdy');
  if (date) return date;
  throw refusal(row, field, 'a date. Write it as 2051-10-01');
}

/** The month, from 1, of text that has no day: `Feb`, `Feb-25` or `2025-02`. */
export function monthAloneIn(text = ''): number | undefined {
  const [, numbered] = /^\d{4}-(0[1-9]|1[0-2])$/.exec(text) ?? [];
  if (numbered) return Number(numbered);
  const { month, rest } = monthIn(text.toUpperCase());
  return rest.trim() ? undefined : month;
}

/** From `30`, `30yr` or `360`. */
export function termMonthsIn(row: RowText): number | undefined {
  const text = row.term as string;
  // The New York Fed has "Other" for any but 15 and 30 years.
  if (isBlank(text) || /^other$/i.test(text)) return undefined;
  const count = readNumber(text.replace(/[\s-]*(y|yrs?|years?|m|mos?|months?)$/i, '')) ?? 0;
  if (count >= 1 && count <= LIMITS.months) return Math.round(count <= 40 && !/m/i.test(text) ? 12 * count : count);
  throw refusal(row, 'term', 'a term. Write it as 30 or 360');
}
