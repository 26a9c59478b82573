import { range } from './arrays.ts';

function endSlope(h0: number, h1: number, s0: number, s1: number): number {
  const slope = ((2 * h0 + h1) * s0 - h0 * s1) / (h0 + h1);
  if (Math.sign(slope) !== Math.sign(s0)) return 0;
  return Math.sign(s0) !== Math.sign(s1) && Math.abs(slope) > 3 * Math.abs(s0) ? 3 * s0 : slope;
}

/** Monotone cubic interpolation with the slopes of SciPy and MATLAB; flat beyond the ends. */
export function pchip(x: number[], y: number[]): (at: number) => number {
  const last = x.length - 1;
  const h = range(last).map((i) => x[i + 1] - x[i]);
  const s = range(last).map((i) => (y[i + 1] - y[i]) / h[i]);
  const slopes = x.map((_, i) => {
    if (last < 2) return s[0];
    if (i === 0) return endSlope(h[0], h[1], s[0], s[1]);
    if (i === last) return endSlope(h[i - 1], h[i - 2], s[i - 1], s[i - 2]);
    const [before, after] = [2 * h[i] + h[i - 1], h[i] + 2 * h[i - 1]];
    return s[i - 1] * s[i] > 0 ? (before + after) / (before / s[i - 1] + after / s[i]) : 0;
  });
  return (at) => {
    if (at <= x[0]) return y[0];
    if (at >= x[last]) return y[last];
    const i = x.findIndex((knot) => knot > at) - 1;
    const t = (at - x[i]) / h[i];
    return y[i] + h[i] * t * (s[i] * t * (3 - 2 * t) + (1 - t) * (slopes[i] * (1 - t) - slopes[i + 1] * t));
  };
}
