// A pass-through from its coupon, WAC and age, with no deal file.

import { InputError } from '../../../engine/errors.ts';
import { LIMITS } from '../../../engine/limits.ts';
import type { CurveSpec } from '../../../engine/market/bootstrap.ts';
import { today } from '../../../engine/market/dates.ts';
import { type DefaultRate, defaultRateShape } from '../../deal/default-rate.ts';
import { type MarketFile, marketField, marketIn } from '../../deal/market-file.ts';
import { PROGRAMS } from '../../deal/programs.ts';
import { compact } from '../../deal/references.ts';
import { curveSchema, type Deal, dateSchema } from '../../deal/schema.ts';
import { tidy } from '../../import/table/cells.ts';
import { between, oneOf } from '../../issues.ts';
import type { Flag } from '../job.ts';

export interface PassThrough extends DefaultRate {
  coupon?: number;
  wac?: number;
  age?: number;
  /** The loans' original term, in years. */
  term?: number;
  program?: string;
  settlement?: string;
  market?: MarketFile;
  curve?: CurveSpec;
}

export const PASS_THROUGH_PROGRAMS = {
  umbs: { label: 'UMBS', delay: PROGRAMS.UMBS, program: 'conventional', feePct: 0.85 },
  'ginnie-1': { label: 'Ginnie Mae I', delay: PROGRAMS['Ginnie Mae I or Gold'], program: 'ginnie', feePct: 0.5 },
  'ginnie-2': { label: 'Ginnie Mae II', delay: PROGRAMS['Ginnie Mae II'], program: 'ginnie', feePct: 0.5 },
  gold: { label: 'Gold', delay: PROGRAMS['Ginnie Mae I or Gold'], program: 'conventional', feePct: 0.85 },
} as const;

export const PASS_THROUGH_FLAGS: Flag[] = [
  { usage: '--coupon <pct>', kind: 'number', help: "with no deal: a pass-through's coupon" },
  { usage: '--wac <pct>', kind: 'number', help: 'its WAC (default: the coupon plus 0.85, or 0.5 for Ginnie Mae)' },
  { usage: '--age <months>', kind: 'number', help: 'its age (default 0)' },
  { usage: '--term <years>', kind: 'number', help: "its loans' term (default 30)" },
  { usage: '--program <name>', kind: 'text', help: `${Object.keys(PASS_THROUGH_PROGRAMS).join(', ')} (default umbs)` },
  { usage: '--settlement <date>', kind: 'text', help: "default: the market's date, or today" },
];

export const passThroughShape = {
  coupon: between(0, 50).optional(),
  wac: between(0, 50).optional(),
  age: between(0, LIMITS.months - 1, true).optional(),
  term: between(1, LIMITS.months / 12, true).optional(),
  program: oneOf(Object.keys(PASS_THROUGH_PROGRAMS)).optional(),
  settlement: dateSchema.optional(),
  ...defaultRateShape,
  market: marketField.optional(),
  curve: curveSchema.optional(),
};

export function passThroughDeal(request: PassThrough): Deal {
  const { label, delay, program, feePct } = PASS_THROUGH_PROGRAMS[(request.program ?? 'umbs') as 'umbs'];
  if (request.coupon === undefined)
    throw new InputError("coupon: is missing. Give a deal, or a pass-through's coupon.");
  const { coupon, wac = tidy(coupon + feePct), age = 0, term = 30, market, curve = market?.curve } = request;
  if (age >= 12 * term)
    throw new InputError(
      `age: loans of ${term} years have matured by ${age} months. Lower the age, or lengthen the term.`,
    );
  return compact({
    format: 2,
    name: `${label} ${term}-year ${coupon}%`,
    settlement: request.settlement ?? market?.date ?? curve?.date ?? today(),
    paymentDelayDays: delay,
    collateral: [
      { balance: 1e6, wacPct: wac, netCouponPct: coupon, wamMonths: 12 * term - age, ageMonths: age, program },
    ],
    ...marketIn({ ...market, curve }),
  });
}
