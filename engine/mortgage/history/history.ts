// Speeds that have been seen. A month is a count: 12 × its year + its place in the year, from 0.

import { InputError } from '../../errors.ts';
import type { Basis, LoanKind } from '../collateral/prepayment/agency-terms.ts';

export interface Observation extends Omit<LoanKind, 'satoPct'> {
  /** Its row in the file, for messages. */
  row: number;
  month: number;
  /** At the month's end. */
  age: number;
  satoPct?: number;
  weight: number;
  cprPct: number;
}

/** A pool or a cohort, with its months in order. */
export interface Cohort {
  name: string;
  basis: Basis;
  observations: Observation[];
}

/** Monthly means of the 30-year survey rate. */
export interface SurveyRates {
  first: number;
  ratesPct: number[];
  /** The months that had no rate, and were interpolated. */
  filled: number[];
}

/** From `2024-06`, or a date. */
export function monthNumber(iso: string): number {
  return 12 * Number(iso.slice(0, 4)) + Number(iso.slice(5, 7)) - 1;
}

export function monthName(month: number): string {
  return `${Math.floor(month / 12)}-${String((month % 12) + 1).padStart(2, '0')}`;
}

export function observationsOf(cohorts: Cohort[]): Observation[] {
  return cohorts.flatMap(({ observations }) => observations);
}

/** The cohorts as far as a month. */
export function through(cohorts: Cohort[], last: number): Cohort[] {
  return cohorts
    .map(({ name, basis, observations }) => ({
      name,
      basis,
      observations: observations.filter(({ month }) => month <= last),
    }))
    .filter(({ observations }) => observations.length);
}

/** Refuses a row whose borrowers saw a rate that is not known, and warns of loans older than the rates. */
export function checkCovered(cohorts: Cohort[], { first, ratesPct, filled }: SurveyRates): string[] {
  const last = first + ratesPct.length - 1;
  const [all, missing] = [observationsOf(cohorts), new Set(filled)];
  const outside = all.find(({ month }) => month - 1 < first || month - 1 > last || missing.has(month - 1));
  if (outside)
    throw new InputError(
      `Row ${outside.row} is for ${monthName(outside.month)}, so it needs the mortgage rate of ${monthName(outside.month - 1)}. The rates, which run from ${monthName(first)} to ${monthName(last)}, do not have it. Download a fuller series, or remove the row.`,
    );
  const older = all.find(({ month, age }) => month - Math.round(age) <= first);
  return older
    ? [
        `The loans of row ${older.row} are older than the mortgage rates, which start in ${monthName(first)}. Their burnout assumes the first rate before then, and a SATO that is not given is 0.`,
      ]
    : [];
}

/** In the order in which each key first appears. */
export function groupedBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
