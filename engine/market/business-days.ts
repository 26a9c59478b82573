// The days on which the US bond market is open, by the holidays that SIFMA usually recommends.

import { addDays, isoDate, splitDate } from './dates.ts';

const weekday = (date: string): number => new Date(date).getUTCDay();

/** The first such weekday, counted from Sunday, on or after a date. */
function firstFrom(date: string, wanted: number): string {
  return addDays(date, (wanted - weekday(date) + 7) % 7);
}

/** By the anonymous Gregorian computus. */
function easter(year: number): string {
  const [golden, century, within] = [year % 19, Math.floor(year / 100), year % 100];
  const lunar = Math.floor((century - Math.floor((century + 8) / 25) + 1) / 3);
  const moon = (19 * golden + century - Math.floor(century / 4) - lunar + 15) % 30;
  const toSunday = (32 + 2 * (century % 4) + 2 * Math.floor(within / 4) - moon - (within % 4)) % 7;
  const late = Math.floor((golden + 11 * moon + 22 * toSunday) / 451);
  return addDays(`${year}-03-22`, moon + toSunday - 7 * late);
}

function holidaysOf(year: number): string[] {
  const on = (month: number, day: number): string => isoDate({ year, month, day });
  const mondayIfSunday = (date: string): string => (weekday(date) ? date : addDays(date, 1));
  const nearestWeekday = (date: string): string => (weekday(date) === 6 ? addDays(date, -1) : mondayIfSunday(date));
  return [
    ...[on(1, 1), on(11, 11)].map(mondayIfSunday),
    ...[on(7, 4), on(12, 25), ...(year >= 2022 ? [on(6, 19)] : [])].map(nearestWeekday),
    ...[on(1, 15), on(2, 15), on(5, 25), on(9, 1), on(10, 8)].map((date) => firstFrom(date, 1)),
    firstFrom(on(11, 22), 4),
    addDays(easter(year), -2),
  ];
}

export function isBusinessDay(date: string): boolean {
  return weekday(date) % 6 !== 0 && !holidaysOf(splitDate(date).year).includes(date);
}

/** The date itself if it is one, or else the next, or with a step of −1 the last before it. */
export function businessDayFrom(date: string, step: 1 | -1 = 1): string {
  return isBusinessDay(date) ? date : businessDayFrom(addDays(date, step), step);
}
