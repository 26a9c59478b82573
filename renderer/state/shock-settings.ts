// What is typed on Shocks, which the portfolio's report follows too.

import { parseAmount } from '../../app/deal/numbers.ts';
import { type Limits, USUAL_LIMITS } from '../../app/jobs/portfolio/bank-test.ts';
import { type ShockMoves, USUAL_MOVES } from '../../app/jobs/portfolio/shock-scenarios.ts';

export const SHOCK_FIELDS = {
  shifts: ['Parallel shifts (bp)', USUAL_MOVES.shifts.join(' ')],
  twists: ['Twists (bp)', USUAL_MOVES.twists.join(' ')],
  maxLife: ['Longest life (years)', String(USUAL_LIMITS.maxLife)],
  maxExtension: ['Most lengthening', String(USUAL_LIMITS.maxExtension)],
  maxShortening: ['Most shortening', String(USUAL_LIMITS.maxShortening)],
  maxPriceChange: ['Most price change (%)', String(USUAL_LIMITS.maxPriceChange)],
};

export const optionOf = (field: string): string => SHOCK_FIELDS[field as keyof typeof SHOCK_FIELDS][0].toLowerCase();

/** Text that is no number is passed on as it is, for the job to refuse by name. */
export function shockSettings(options: Record<string, unknown>): ShockMoves & Partial<Limits> {
  const fields = Object.entries(SHOCK_FIELDS).map(([field, [, usual]]) => {
    const numbers = String(options[optionOf(field)] ?? usual)
      .split(/[\s,;]+/)
      .filter(Boolean)
      .map((text) => parseAmount(text) ?? text);
    return [field, field in USUAL_LIMITS ? numbers[0] : numbers];
  });
  return Object.fromEntries(fields);
}
