/** A prospectus states the days from the start of the accrual month. The actual delay is from its end, counting from 0. */
const STATED_LESS_ACTUAL = 31;

/** Actual delays. */
export const PROGRAMS = { UMBS: 24, 'Ginnie Mae I or Gold': 14, 'Ginnie Mae II': 19 };

/** `feePct` is the usual WAC over the coupon. */
export const PASS_THROUGH_PROGRAMS = {
  umbs: { label: 'UMBS', delay: PROGRAMS.UMBS, program: 'conventional', feePct: 0.85 },
  'ginnie-1': { label: 'Ginnie Mae I', delay: PROGRAMS['Ginnie Mae I or Gold'], program: 'ginnie', feePct: 0.5 },
  'ginnie-2': { label: 'Ginnie Mae II', delay: PROGRAMS['Ginnie Mae II'], program: 'ginnie', feePct: 0.5 },
  gold: { label: 'Gold', delay: PROGRAMS['Ginnie Mae I or Gold'], program: 'conventional', feePct: 0.85 },
} as const;
export type ProgramName = keyof typeof PASS_THROUGH_PROGRAMS;

/** The agencies state 45, 50, 55 or 75 days, and no actual delay is as long as the first of those. */
export function actualDelay(days: number): number {
  return Math.round(days >= 45 ? days - STATED_LESS_ACTUAL : days);
}

export function delayInWords(days: number): string {
  return days ? `${days} days actual, ${days + STATED_LESS_ACTUAL} stated` : 'None';
}

/** The program whose stated delay this is, counted either way. */
export function programStating(days: number): [name: string, actual: number] | undefined {
  return Object.entries(PROGRAMS).find(([, actual]) => [0, 1].includes(actual + STATED_LESS_ACTUAL - days));
}
