// Subtotals, weighted as a desk would: yields and spreads by spread risk, durations by value, and the rest by face.

import { InputError } from '../../../engine/errors.ts';
import { KINDS } from '../../book/security.ts';
import { PASS_THROUGH_PROGRAMS } from '../../deal/programs.ts';
import { suggestion } from '../../issues.ts';
import { finite, money } from '../../report/format.ts';
import type { Averages, BookLine, BookResult, Subtotal } from './book-result.ts';

const kindOf = ({ kind }: BookLine): string => (kind ? KINDS[kind] : '');
const isMortgage = ({ kind }: BookLine): boolean => kind === 'pool' || kind === 'tba';

/** A position that a grouping does not apply to goes under its kind. */
export const GROUPINGS: Record<string, (line: BookLine) => string> = {
  kind: kindOf,
  program: (line) => (line.terms?.program ? PASS_THROUGH_PROGRAMS[line.terms.program].label : kindOf(line)),
  coupon: (line) =>
    isMortgage(line) ? `${money(line.terms?.couponPct as number, 3).replace(/0{1,2}$/, '')}%` : kindOf(line),
  vintage: (line) => (line.kind === 'pool' ? String(line.vintage) : kindOf(line)),
};

export function ownColumns(lines: BookLine[]): string[] {
  const headings = new Set<string>();
  for (const { own } of lines) for (const heading in own) headings.add(heading);
  return [...headings];
}

export function grouperFor(lines: BookLine[], by: string): (line: BookLine) => string {
  const headings = ownColumns(lines);
  const heading =
    headings.find((each) => each === by) ??
    (Object.hasOwn(GROUPINGS, by.toLowerCase())
      ? undefined
      : headings.find((each) => each.toLowerCase() === by.toLowerCase()));
  if (heading) return ({ own }) => own?.[heading] || 'Blank';
  if (Object.hasOwn(GROUPINGS, by.toLowerCase())) return GROUPINGS[by.toLowerCase()];
  throw new InputError(
    `groupBy: "${by}" is not a grouping, or a column of the book's own. ${suggestion(by, [...Object.keys(GROUPINGS), ...headings])}`,
  );
}

/** Longs and shorts that nearly cancel have no average. */
export const LEAST_NET = 0.05;

function averaged(
  lines: BookLine[],
  weight: (line: BookLine) => number | null,
  read: (line: BookLine) => number | null | undefined,
): number | null {
  let [total, net, gross] = [0, 0, 0];
  for (const line of lines) {
    const [own, figure] = [weight(line) ?? 0, read(line)];
    if (typeof figure !== 'number') continue;
    total += own * figure;
    net += own;
    gross += Math.abs(own);
  }
  return Math.abs(net) > LEAST_NET * gross ? finite(total / net) : null;
}

const isBond = ({ kind, error }: BookLine): boolean => !error && kind !== 'swap' && kind !== 'future';
const isLong = (line: BookLine): boolean => isBond(line) && line.face > 0;

export function averagesOf(lines: BookLine[]): Averages {
  const bonds = lines.filter(isBond);
  const byFace = (read: (line: BookLine) => number | null | undefined): number | null =>
    averaged(bonds, ({ face }) => face, read);
  const byRisk = (read: (line: BookLine) => number | null): number | null =>
    averaged(
      bonds.filter(({ priced }) => priced),
      ({ spreadDv01 }) => spreadDv01,
      read,
    );
  return {
    price: byFace(({ price }) => price),
    couponPct: byFace(({ terms }) => terms?.couponPct),
    wacPct: byFace(({ terms }) => terms?.wacPct),
    averageLife: byFace(({ averageLife }) => averageLife),
    yieldPct: byRisk(({ yieldPct }) => yieldPct),
    iSpreadBp: byRisk(({ iSpreadBp }) => iSpreadBp),
    oasBp: byRisk(({ oasBp }) => oasBp),
  };
}

/** A swap's or a future's notional is no part of it. */
export const faceOf = (lines: BookLine[]): number =>
  lines.reduce((total, line) => total + (isBond(line) ? line.face : 0), 0);

const sumOf = (lines: BookLine[], read: (line: BookLine) => number | null): number =>
  lines.reduce((sum, line) => sum + (read(line) ?? Number.NaN), 0);

export function subtotalOf(name: string, all: BookLine[]): Subtotal {
  const lines = all.filter(({ error }) => !error);
  const total = (read: (line: BookLine) => number | null): number => sumOf(lines, read);
  const [value, dv01] = [total((line) => line.value), total((line) => line.dv01)];
  const base =
    lines.some(isBond) && Math.abs(value) > 1e-4 * total((line) => Math.abs(line.value ?? 0)) ? value : Number.NaN;
  return {
    name,
    positions: lines.length,
    face: faceOf(lines),
    value: finite(value),
    dv01: finite(dv01),
    effectiveDuration: finite((1e4 * dv01) / base),
    effectiveConvexity: finite(total((line) => line.dollarConvexity) / base),
    ...averagesOf(lines),
  };
}

export const ON_LONGS =
  'Shorts offset over half of the value, so duration and convexity are over the value of the long bonds, and the averages are theirs.';

/** Over a small or negative net value, a hedged book's ratios would be huge, or have the wrong sign. */
export function onLongs(all: BookLine[]): (Partial<Subtotal> & { longValue: number }) | undefined {
  const lines = all.filter(({ error }) => !error);
  const longs = lines.filter(isLong);
  const [longValue, net] = [sumOf(longs, ({ value }) => value), sumOf(lines, ({ value }) => value)];
  if (!(longValue > 0 && net < longValue / 2)) return undefined;
  return {
    ...averagesOf(longs),
    longValue,
    effectiveDuration: finite((1e4 * sumOf(lines, ({ dv01 }) => dv01)) / longValue),
    effectiveConvexity: finite(sumOf(lines, ({ dollarConvexity }) => dollarConvexity) / longValue),
  };
}

/** The totals as pages and screens give them. */
export function shownTotals({ totals, positions }: BookResult): BookResult['totals'] & { longValue?: number } {
  const [hedged, { halfWidths }] = [onLongs(positions), totals];
  if (!hedged) return totals;
  const over = (amount: number | null): number | null => amount && amount / hedged.longValue;
  const longs = positions.filter((line) => isLong(line) && line.priced);
  return {
    ...totals,
    ...hedged,
    halfWidths: {
      ...halfWidths,
      // The mean of their error bars is the most that their mean's can be.
      oasBp: averaged(
        longs,
        ({ spreadDv01 }) => spreadDv01,
        (line) => line.halfWidths.oasBp,
      ),
      effectiveDuration: over(halfWidths.dv01 && 1e4 * halfWidths.dv01),
      effectiveConvexity: over(halfWidths.dollarConvexity),
    },
  };
}

export const byName = new Intl.Collator('en-US', { numeric: true }).compare;

/** Coupons and years come in order, before words. */
export function inGroupOrder(a: string, b: string): number {
  return Number.parseFloat(a) - Number.parseFloat(b) || byName(a, b);
}

export function subtotalsBy(lines: BookLine[], by: string): Subtotal[] {
  const [keyOf, groups] = [grouperFor(lines, by), new Map<string, BookLine[]>()];
  for (const line of lines.filter(({ error }) => !error))
    if (!groups.get(keyOf(line))?.push(line)) groups.set(keyOf(line), [line]);
  return [...groups].sort(([a], [b]) => inGroupOrder(a, b)).map(([name, own]) => subtotalOf(name, own));
}
