// A TBA: what its CUSIP encodes, and when it settles.

import { businessDayFrom } from '../../engine/market/business-days.ts';
import { addMonths, splitDate } from '../../engine/market/dates.ts';
import type { ProgramName } from '../deal/programs.ts';
import type { PoolWords } from './words.ts';

const PRODUCTS: Record<string, ProgramName> = { '01F': 'umbs', '02R': 'gold', '01N': 'ginnie-1', '21H': 'ginnie-2' };
const FRACTIONS = [0, 1 / 4, 1 / 2, 3 / 4, 1 / 8, 3 / 8, 5 / 8, 7 / 8];
const TERMS: Record<string, number> = { 4: 15, 6: 30 };

/** Three characters of product, three of coupon, one of term and one of the month. */
export function tbaOfCusip(cusip = ''): PoolWords | undefined {
  const [, product, whole, fraction, term, month] =
    /^(01F|02R|01N|21H)(\d\d)([0-7])(\w)([1-9ABC])\d$/.exec(cusip) ?? [];
  if (!product) return undefined;
  const couponPct = Number(whole) + FRACTIONS[Number(fraction)];
  return {
    kind: 'tba',
    program: PRODUCTS[product],
    couponPct,
    termYears: TERMS[term],
    month: Number.parseInt(month, 16),
  };
}

/** SIFMA publishes each year's dates. They fall on or a few days before these days of the month, for its classes A, B and C. */
function usualDay(program: ProgramName, termYears: number): number {
  return termYears <= 15 ? 18 : program.startsWith('ginnie') ? 21 : 14;
}

/** In the named month, or else the next to come. One that has passed in the book's own month is taken as due that day. */
export function tbaSettlement(asOf: string, program: ProgramName, termYears: number, month?: number): string {
  const dateIn = (monthsAhead: number): string =>
    businessDayFrom(addMonths(`${asOf.slice(0, 8)}${usualDay(program, termYears)}`, monthsAhead), -1);
  if (month === undefined) return dateIn(0) > asOf ? dateIn(0) : dateIn(1);
  const date = dateIn((month - splitDate(asOf).month + 12) % 12);
  return date < asOf ? asOf : date;
}
