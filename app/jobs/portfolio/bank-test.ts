// The test that banks have long put their mortgage securities to. It is no present regulation's.

import { between } from '../../issues.ts';
import { money, plain } from '../../report/format.ts';
import type { Flag } from '../job.ts';

export const USUAL_LIMITS = { maxLife: 10, maxExtension: 4, maxShortening: 6, maxPriceChange: 17 };
export type Limits = typeof USUAL_LIMITS;

export const LIMIT_FLAGS: Flag[] = [
  { usage: '--max-life <years>', kind: 'number', help: "the test's longest average life (default 10)" },
  { usage: '--max-extension <years>', kind: 'number', help: 'the most that it may lengthen at +300 bp (default 4)' },
  { usage: '--max-shortening <years>', kind: 'number', help: 'the most that it may shorten at −300 bp (default 6)' },
  {
    usage: '--max-price-change <pct>',
    kind: 'number',
    help: 'the most that the price may move at ±300 bp (default 17)',
  },
];
export const limitsShape = Object.fromEntries(
  Object.keys(USUAL_LIMITS).map((limit) => [limit, between(0, 1000).optional()]),
);

export function limitsOf(given: Partial<Limits>): Limits {
  return Object.fromEntries(
    Object.entries(USUAL_LIMITS).map(([limit, usual]) => [limit, given[limit as keyof Limits] ?? usual]),
  ) as Limits;
}

interface Figures {
  averageLife: number | null;
  changePct: number | null;
}

type Check = [figure: number | null, limit: keyof Limits, words: string, unit: string];

/** From the figures at −300, 0 and +300 bp. */
function checksOf([down, base, up]: Figures[]): Check[] {
  const gap = (from: number | null, to: number | null): number | null =>
    from === null || to === null ? null : to - from;
  const size = (pct: number | null): number | null => (pct === null ? null : Math.abs(pct));
  return [
    [base.averageLife, 'maxLife', 'Average life of', ' years'],
    [gap(base.averageLife, up.averageLife), 'maxExtension', 'At +300 bp it lengthens by', ' years'],
    [gap(down.averageLife, base.averageLife), 'maxShortening', 'At −300 bp it shortens by', ' years'],
    [size(up.changePct), 'maxPriceChange', 'At +300 bp its price moves by', '%'],
    [size(down.changePct), 'maxPriceChange', 'At −300 bp its price moves by', '%'],
  ];
}

/** Each limit that is broken, in words. It is null if none is and a figure is missing, since the test is then not whole. */
export function failuresOf(figures: Figures[], limits: Limits): string[] | null {
  const checks = checksOf(figures);
  const failures = checks.flatMap(([figure, limit, words, unit]) =>
    figure !== null && figure > limits[limit]
      ? `${words} ${money(figure, figure - limits[limit] < 0.05 ? 3 : 1)}${unit}, over the limit of ${plain(limits[limit])}`
      : [],
  );
  return failures.length || checks.every(([figure]) => figure !== null) ? failures : null;
}

/** For each limit that is broken, the worst figure. */
export function overLimitsOf(figures: Figures[], limits: Limits): Partial<Limits> {
  const over: Partial<Limits> = {};
  for (const [figure, limit] of checksOf(figures))
    if (figure !== null && figure > (over[limit] ?? limits[limit])) over[limit] = figure;
  return over;
}

export function testInWords({ maxLife, maxExtension, maxShortening, maxPriceChange }: Limits): string {
  return `A mortgage security passes with an average life of at most ${plain(maxLife)} years, which lengthens by at most ${plain(maxExtension)} at +300 bp and shortens by at most ${plain(maxShortening)} at −300, and a price change of at most ${plain(maxPriceChange)}%. This is not a test of any present regulation.`;
}
