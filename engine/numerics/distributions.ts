import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import { sum, tabulate } from './arrays.ts';
import { findRoot } from './roots.ts';

export function normalDensity(x: number): number {
  return Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
}

export function normalCdf(x: number): number {
  return erfc(-x * Math.SQRT1_2) / 2;
}

export function normalQuantile(p: number): number {
  return -Math.SQRT2 * erfcinv(2 * p);
}

/** Nodes and weights for a mean over a standard normal. For smooth functions the error falls exponentially in 1/spacing. */
export function normalGrid(spacing: number): { nodes: Float64Array; weights: Float64Array } {
  const half = Math.ceil(6 / spacing);
  const nodes = tabulate(2 * half + 1, (i) => (i - half) * spacing);
  const densities = nodes.map(normalDensity);
  const total = sum(densities);
  return { nodes, weights: densities.map((density) => density / total) };
}

/** P(|T| < √degrees × tan(angle)): Abramowitz and Stegun 26.7.3 and 26.7.4. */
function studentCentralMass(angle: number, degrees: number): number {
  const odd = degrees % 2;
  let total = 0;
  let term = odd ? Math.cos(angle) : 1;
  for (let power = odd; power <= degrees - 2; power += 2) {
    total += term;
    term *= (Math.cos(angle) ** 2 * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (angle + Math.sin(angle) * total) : Math.sin(angle) * total;
}

const multipliers = new Map<number, number>();

/** Standard errors in a two-sided 99% interval: 2.9467 for 15 degrees of freedom. */
export function student99(degrees: number): number {
  if (!multipliers.has(degrees)) {
    const angle = findRoot((x) => studentCentralMass(x, degrees) - 0.99, 0, Math.PI / 2) as number;
    multipliers.set(degrees, Math.sqrt(degrees) * Math.tan(angle));
  }
  return multipliers.get(degrees) as number;
}
