import * as z from 'zod';
import { FACTOR_TERMS, type FuturesTerms } from '../../engine/futures/contract.ts';
import { STRINGS } from '../../engine/futures/strings.ts';
import { daysBetween } from '../../engine/market/dates.ts';
import { curveIssues } from '../deal/check.ts';
import { parsePrice } from '../deal/numbers.ts';
import {
  curveSchema,
  dateSchema,
  formatSchema,
  MOST_CURVE_POINTS,
  nameSchema,
  notesSchema,
  priceSchema,
  ratePctSchema,
} from '../deal/schema.ts';
import { between, type Issue, oneOf, record, refuse } from '../issues.ts';
import { parseJson, shapeIssues } from '../json.ts';

/** A futures file. docs/futures.md describes each field. */
export interface Futures extends FuturesTerms {
  format: 1 | 2 | 3;
  name: string;
  notes?: string;
  /** The future's market price, for the basis. */
  futuresPrice?: number | string;
}

const LONGEST_YEARS = 50;
export const MOST_BONDS = 100;
export const volatilitySchema = between(0, 10);

/** The fields that format 2 adds. A request may give them in place of the file's. */
export const format2Shape = {
  futuresPrice: priceSchema
    .refine((price) => {
      const points = parsePrice(price) ?? 100;
      return points >= 1 && points <= 1000;
    }, 'must be from 1 to 1,000 points, such as 112.5 or 112-16.')
    .optional(),
  repoPct: ratePctSchema.optional(),
  fitTo: oneOf(['curve', 'prices']).optional(),
  factorTerm: oneOf(Object.keys(FACTOR_TERMS)).optional(),
};

export function inOldestFuturesFormat(contract: Futures): Futures {
  const isNew = Object.keys(format2Shape).some((key) => contract[key as keyof Futures] !== undefined);
  return { ...contract, format: isNew ? 2 : 1 };
}

const futuresSchema = record({
  format: formatSchema,
  name: nameSchema,
  notes: notesSchema.optional(),
  valuation: dateSchema,
  delivery: dateSchema,
  notionalCouponPct: between(1, 20),
  ...format2Shape,
  model: record({
    type: oneOf(Object.keys(STRINGS)),
    volatilityPct: volatilitySchema,
    volatilityDecay: between(0, 5),
    correlationDecay: between(0, 5).optional(),
    terms: between(1, 1024, true).optional(),
  }),
  bonds: z
    .array(
      record({
        name: nameSchema.optional(),
        maturity: dateSchema,
        couponPct: between(0, 30),
        price: priceSchema.optional(),
      }),
    )
    .min(1)
    .max(MOST_BONDS),
  forwards: z
    .array(record({ date: dateSchema, ratePct: ratePctSchema }))
    .min(1)
    .max(MOST_CURVE_POINTS)
    .optional(),
  curve: curveSchema.optional(),
});

function meaningIssues({ valuation, delivery, bonds, forwards, curve }: Futures): Issue[] {
  const issues = curveIssues(curve);
  if (delivery <= valuation || daysBetween(valuation, delivery) > 3660)
    issues.push({
      path: ['delivery'],
      message: `must be after the valuation date, ${valuation}, and within ten years of it.`,
    });
  if (!forwards === !curve)
    issues.push({ path: ['forwards'], message: 'give either forwards or a curve, and not both.' });
  if (forwards && forwards[0].date > valuation)
    issues.push({
      path: ['forwards', 0, 'date'],
      message: `each rate holds from its date, so the first must be on or before ${valuation}.`,
    });
  for (const [i, { date }] of (forwards ?? []).entries()) {
    if (i && date <= (forwards?.[i - 1].date as string))
      issues.push({ path: ['forwards', i, 'date'], message: 'must be later than the date before it.' });
  }
  for (const [i, { maturity }] of bonds.entries()) {
    const days = daysBetween(delivery, maturity);
    if (days < 92 || days > 366 * LONGEST_YEARS)
      issues.push({
        path: ['bonds', i, 'maturity'],
        message: `must be from three months to ${LONGEST_YEARS} years after delivery on ${delivery}.`,
      });
  }
  return issues;
}

export function futuresIssues(data: unknown): Issue[] {
  if ((data as { collateral?: unknown } | null)?.collateral)
    return [
      { path: [], message: 'This is a deal, not a futures contract. Use the value command, or open it as a deal.' },
    ];
  const issues = shapeIssues(futuresSchema, data);
  return issues.length ? issues : meaningIssues(data as Futures);
}

/** The contract in a file's text. It throws an InputError that names each field at fault. */
export function parseFutures(text: string): Futures {
  const data = parseJson(text);
  refuse(futuresIssues(data));
  return data as Futures;
}
