export interface CalendarDate {
  year: number;
  month: number;
  day: number;
}

function daysInMonth(year: number, month: number): number {
  return new Date(Date.UTC(year, month, 0)).getUTCDate();
}

export function isoDate({ year, month, day }: CalendarDate): string {
  return `${String(year).padStart(4, '0')}-${String(month).padStart(2, '0')}-${String(day).padStart(2, '0')}`;
}

export function splitDate(iso: string): CalendarDate {
  const [year, month, day] = iso.split('-').map(Number);
  return { year, month, day };
}

export function isDate(iso: string): boolean {
  if (!/^\d{4}-\d\d-\d\d$/.test(iso)) return false;
  const { year, month, day } = splitDate(iso);
  return year >= 1900 && year <= 2200 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

export function daysBetween(from: string, to: string): number {
  return Math.round((Date.parse(to) - Date.parse(from)) / 86_400_000);
}

export function addDays(iso: string, days: number): string {
  return new Date(Date.parse(iso) + days * 86_400_000).toISOString().slice(0, 10);
}

/** The same day of a later or earlier month. A month's last day stays a last day, as bond coupons do. */
export function addMonths(iso: string, months: number): string {
  const from = splitDate(iso);
  const count = from.year * 12 + from.month - 1 + months;
  const [year, month] = [Math.floor(count / 12), (count % 12) + 1];
  const length = daysInMonth(year, month);
  return isoDate({
    year,
    month,
    day: from.day === daysInMonth(from.year, from.month) ? length : Math.min(from.day, length),
  });
}

/** 30/360 days from the first of the month. The 31st and the last day of February count as the 30th. */
export function accruedDays(settlement: string): number {
  const { year, month, day } = splitDate(settlement);
  return (day === daysInMonth(year, month) ? 30 : Math.min(day, 30)) - 1;
}

/** Years, 30/360, from settlement to the payment for a month; month 1 accrues over settlement's own. */
export function paymentTime(settlement: string, delayDays: number): (month: number) => number {
  const offset = delayDays - accruedDays(settlement);
  return (month) => (30 * month + offset) / 360;
}

export function paymentDate(settlement: string, delayDays: number, month: number): string {
  const first = addMonths(`${settlement.slice(0, 8)}01`, month + Math.floor(delayDays / 30));
  return addDays(first, delayDays % 30);
}

export function monthsBetween(from: string, to: string): number {
  const [first, last] = [splitDate(from), splitDate(to)];
  return 12 * (last.year - first.year) + last.month - first.month;
}

export function today(): string {
  const now = new Date();
  return isoDate({ year: now.getFullYear(), month: now.getMonth() + 1, day: now.getDate() });
}

/** 30/360, as payments are timed. */
export function yearsBetween(from: string, to: string): number {
  return monthsBetween(from, to) / 12 + (accruedDays(to) - accruedDays(from)) / 360;
}
