// A stochastic string is Z(t, x) = W(t, h(x)) / √h(x), where W is a Brownian sheet and x the time to maturity.
import { range, sum } from '../numerics/arrays.ts';

interface StringModel {
  label: string;
  usesDecay: boolean;
  /** h(0) is zero. */
  startsFromNothing?: boolean;
  /** log h(x). The correlation of two maturities is √(h(nearer) / h(farther)). */
  logClock(x: number, lambda: number): number;
}

export const STRINGS: Record<string, StringModel> = {
  'one-factor': { label: 'One factor', usesDecay: false, logClock: () => 0 },
  'brownian-sheet': {
    label: 'Brownian sheet',
    usesDecay: false,
    startsFromNothing: true,
    logClock: (x) => Math.log(Math.max(x, 1e-12)),
  },
  'ornstein-uhlenbeck': { label: 'Ornstein-Uhlenbeck sheet', usesDecay: true, logClock: (x, lambda) => 2 * lambda * x },
  subexponential: {
    label: 'Subexponential correlation',
    usesDecay: true,
    logClock: (x, lambda) => 2 * lambda * Math.sqrt(x),
  },
};

export function stringCorrelation(type: string, lambda: number, x: number, y: number): number {
  const { logClock } = STRINGS[type];
  return Math.exp(-Math.abs(logClock(x, lambda) - logClock(y, lambda)) / 2);
}

/** The first `count` terms (i, j) of the sheet's expansion, from 1: largest first, as 1 / ((2i − 1)(2j − 1)) falls. */
export function sheetTerms(count: number): [i: number, j: number][] {
  const terms: [number, number][] = [];
  for (let product = 1; terms.length < count; product += 2) {
    for (let a = 1; a * a <= product; a += 2) {
      if (product % a) continue;
      const [i, j] = [(a + 1) / 2, (product / a + 1) / 2];
      terms.push([i, j]);
      if (i !== j) terms.push([j, i]);
    }
  }
  return terms.slice(0, count);
}

/** The share of the sheet's variance over the unit square that these terms carry. */
export function sheetVarianceKept(count: number): number {
  const terms = sheetTerms(count);
  return 4 * sum(range(count).map((n) => ((terms[n][0] - 0.5) * (terms[n][1] - 0.5) * Math.PI ** 2) ** -2));
}
