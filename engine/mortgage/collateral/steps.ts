// A deal runs a month at a time. Its coarse model takes several, and reads the market in the middle one.

import { abs, add, clamp, div, min, mul, mulAdd, sub } from '../../lanes/arithmetic.ts';
import type { State } from '../../lanes/memory.ts';
import type { Reader } from '../../lanes/records.ts';
import type { Lanes } from '../../lanes/trace.ts';
import { range } from '../../numerics/arrays.ts';

/** `k` is its middle month, from 0, and `span` its odd number of months. */
export interface Step {
  k: number;
  span: number;
}

/** Up to so many months, steps of this many. */
const SPANS = [
  [60, 3],
  [180, 7],
  [Number.POSITIVE_INFINITY, 13],
];

export function stepsOf(months: number, coarse = false): Step[] {
  const steps: Step[] = [];
  for (let first = 0; first < months; ) {
    const most = coarse ? Math.min(months - first, (SPANS.find(([end]) => first < end) as number[])[1]) : 1;
    const span = most - 1 + (most % 2);
    steps.push({ k: first + (span >> 1), span });
    first += span;
  }
  return steps;
}

export function firstMonth({ k, span }: Step): number {
  return k - (span >> 1);
}

export function lastMonth({ k, span }: Step): number {
  return k + (span >> 1);
}

export function monthsIn(step: Step): number[] {
  return range(step.span).map((i) => firstMonth(step) + i);
}

/** In a formula of the coarse model: the step's months, and how many of them come before its middle. */
export interface Span {
  months: Lanes;
  before: Lanes;
}

export function spanOf(now: Reader<Step>): Span {
  return { months: now.number(({ span }) => span), before: now.number(({ span }) => span >> 1) };
}

/** 1 − (1 − rate)^months, nearly. */
export function overSpan(rate: Lanes, { months, before }: Span): Lanes {
  return min(1, div(mul(rate, months), mulAdd(rate, before, 1)));
}

/** A model's monthly state, read at the step's middle and carried over all its months. No step moves it by more than most of itself. */
export function stretched(own: State, trend: State, { months, before }: Span): State {
  const start = own.value;
  const within = (move: Lanes): Lanes => {
    const most = mul(abs(start), 0.8);
    return add(start, clamp(move, sub(0, most), most));
  };
  const middle = within(mul(trend.value, before));
  return {
    get value() {
      return middle;
    },
    set value(next) {
      trend.value = sub(next, middle);
      own.value = within(mul(sub(next, middle), months));
    },
  };
}
