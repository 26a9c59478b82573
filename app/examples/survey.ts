// A made-up mortgage rate for the examples. It has the broad shape of the real one, and none of its figures.

import { monthNumber } from '../../engine/mortgage/history/history.ts';
import { range } from '../../engine/numerics/arrays.ts';

const KNOTS: [year: number, ratePct: number][] = [
  [2010, 5],
  [2013, 3.5],
  [2014, 4.3],
  [2016.6, 3.5],
  [2018.8, 4.8],
  [2021, 2.8],
  [2021.9, 3.1],
  [2022.8, 6.8],
  [2023.1, 6.3],
  [2023.8, 7.5],
  [2024.7, 6.3],
  [2025, 6.9],
  [2025.7, 6.4],
];

/** By the month's number. */
export function exampleRatePct(month: number): number {
  const year = Math.min(Math.max(month / 12, KNOTS[0][0]), KNOTS[KNOTS.length - 1][0]);
  const next = Math.max(
    1,
    KNOTS.findIndex(([at]) => at >= year),
  );
  const [[from, low], [to, high]] = [KNOTS[next - 1], KNOTS[next]];
  return Number((low + ((high - low) * (year - from)) / (to - from)).toFixed(2));
}

const MONTHS_KEPT = 120;

export function exampleRatesBefore(date: string): number[] {
  return range(MONTHS_KEPT).map((k) => exampleRatePct(monthNumber(date) - MONTHS_KEPT + k));
}
