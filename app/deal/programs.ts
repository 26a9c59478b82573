/** A prospectus states the days from the start of the accrual month. The actual delay is from its end, counting from 0. */
const STATED_LESS_ACTUAL = 31;

/** Actual delays. */
export const PROGRAMS = { UMBS: 24, 'Ginnie Mae I or Gold': 14, 'Ginnie Mae II': 19 };

export function delayInWords(days: number): string {
  return days ? `${days} days actual, ${days + STATED_LESS_ACTUAL} stated` : 'None';
}

/** The program whose stated delay this is, counted either way. */
export function programStating(days: number): [name: string, actual: number] | undefined {
  return Object.entries(PROGRAMS).find(([, actual]) => [0, 1].includes(actual + STATED_LESS_ACTUAL - days));
}
