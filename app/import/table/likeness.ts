// Names what a table seems to be, for a reader that did not find its own kind.

import { parseTenor } from '../../../engine/market/tenor.ts';
import { readNumber } from './cells.ts';
import { headingKey } from './columns.ts';
import { looksLikeDate } from './dates.ts';
import { NoTable } from './question.ts';
import type { Row } from './table.ts';

const FUTURES_CODE = /^(sr[13]|sfr|ser|ed|ff|zq)[fghjkmnquvxz]\d{1,2}\b/i;

function headed(...words: RegExp[]): (rows: string[][]) => boolean {
  return (rows) => rows.some((cells) => words.every((word) => cells.some((cell) => word.test(headingKey(cell)))));
}

function tenorsAcross(rows: string[][]): boolean {
  return rows.some((cells) => cells.filter(parseTenor).length > 1);
}

function tenorsDown(rows: string[][]): boolean {
  return rows.filter((cells) => cells.some(parseTenor) && cells.some((cell) => readNumber(cell))).length > 1;
}

const LIKENESSES = {
  'a book of positions': headed(/^deal/, /^(class|tranche)/, /face|par$/),
  'a loan tape': headed(/balance|upb|bal$/, /rate|wac|coupon|rt$/, /loan|term|wam|months/),
  'a strip of futures prices': (rows: string[][]): boolean =>
    headed(/^(contract|futures?)/, /price|settle|last/)(rows) ||
    rows.filter((cells) => cells.some((cell) => FUTURES_CODE.test(cell))).length > 1,
  'a matrix of swaption volatilities': (rows: string[][]): boolean =>
    (tenorsAcross(rows) && tenorsDown(rows)) || headed(/^(option)?expir/, /vol/)(rows),
  'a table of factors': headed(/^(pool|class|tranche|cusip)/, /^(current|pool|class)?factor$/),
  'a yield curve': (rows: string[][]): boolean =>
    headed(/^(tenor|term|maturity|date)$/, /yield|^(zero|par|swap|market)?rate|^discount/)(rows) ||
    (tenorsAcross(rows) && rows.some(([first]) => looksLikeDate(first))),
};
export type Likeness = keyof typeof LIKENESSES;

export function likenessOf(rows: Row[]): Likeness | undefined {
  const top = rows.slice(0, 30).map(({ cells }) => cells.slice(0, 200));
  return (Object.keys(LIKENESSES) as Likeness[]).find((kind) => LIKENESSES[kind](top));
}

/** A sentence to add to a refusal, if the table is like some other kind than the one wanted. */
export function seemsOther(rows: Row[], wanted: Likeness): string {
  const kind = likenessOf(rows);
  return kind && kind !== wanted ? ` This seems to be ${kind}.` : '';
}

/** Runs a reader, and if it refuses a table of another kind, names that kind in place of its complaint. */
export function expecting<T>(wanted: Likeness, rows: Row[], needs: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const other = seemsOther(rows, wanted);
    throw other ? new NoTable(`${needs}${other}`) : error;
  }
}
