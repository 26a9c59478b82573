// Forward curves driven by a string: df = drift + σ exp(−γx) dZ(t, x), with Z cut to the leading terms of its expansion.
import type { Curve } from '../market/curve.ts';
import { dot, range, sum, tabulate } from '../numerics/arrays.ts';
import type { StringSpec } from './contract.ts';
import { STRINGS, sheetTerms, stringCorrelation } from './strings.ts';

export const DEFAULT_TERMS = 512;
export const DEFAULT_CORRELATION_DECAY = 0.1;
const MATURITY_CELLS = 4096;
const TIME_PANELS = 32;

/** A log price is `mean` − loadings · z, where z holds the expansion's normals. */
export interface LogBond {
  mean: number;
  loadings: Float64Array;
}

function volatilityAt({ volatilityPct, volatilityDecay }: StringSpec, x: number): number {
  return (volatilityPct / 100) * Math.exp(-volatilityDecay * x);
}

/**
 * For each j, the integral up to a maturity of volatility × the string's j-th shape across maturities.
 * The sheet's cosines are spread evenly over x, not over h(x), where a fast clock would crowd them into the last years.
 * The string's value at x = 0, if it has one, is the first shape.
 */
function maturityIntegrals(spec: StringSpec, longest: number, count: number): ((x: number) => number)[] {
  const width = longest / MATURITY_CELLS;
  const lambda = spec.correlationDecay ?? DEFAULT_CORRELATION_DECAY;
  const carried = tabulate(MATURITY_CELLS, (m) =>
    stringCorrelation(spec.type, lambda, Math.max(0, m - 0.5) * width, (m + 0.5) * width),
  );
  const fresh = carried.map((share) => Math.sqrt((2 * (1 - share ** 2)) / MATURITY_CELLS));
  const sizes = tabulate(MATURITY_CELLS, (m) => width * volatilityAt(spec, (m + 0.5) * width));
  return range(count).map((j) => {
    const cosine = STRINGS[spec.type].startsFromNothing ? j : j - 1;
    const frequency = ((cosine + 0.5) * Math.PI) / MATURITY_CELLS;
    const table = new Float64Array(MATURITY_CELLS + 1);
    for (let m = 0, shape = cosine < 0 ? 1 : 0; m < MATURITY_CELLS; m++) {
      shape = carried[m] * shape + (cosine < 0 ? 0 : fresh[m] * Math.cos(frequency * (m + 0.5)));
      table[m + 1] = table[m] + sizes[m] * shape;
    }
    return (x) => {
      const m = Math.max(0, Math.min(MATURITY_CELLS - 1, Math.floor(x / width)));
      return table[m] + (x / width - m) * (table[m + 1] - table[m]);
    };
  });
}

/**
 * Gives, for a time up to `horizon`, the log price then of the bond that pays 1 at any maturity up to `longest`.
 * The drift is half the variance of the terms that are kept, so every discounted bond is a martingale as simulated.
 */
export function stringBonds(
  spec: StringSpec,
  curve: Curve,
  horizon: number,
  longest: number,
): (time: number) => (maturity: number) => LogBond {
  const count = spec.terms ?? DEFAULT_TERMS;
  const terms = spec.type === 'one-factor' ? range(count).map((i) => [i + 1, 1]) : sheetTerms(count);
  const integrals = maturityIntegrals(spec, longest, Math.max(...terms.map(([, j]) => j)));
  return (time) => {
    // Filon's rule: the cosine is integrated exactly against a function that is linear on each panel.
    const panel = time / TIME_PANELS;
    const weights = terms.map(([i]) => {
      const frequency = ((i - 0.5) * Math.PI) / horizon;
      const rise = (p: number): number =>
        p < 0 || p >= TIME_PANELS || !panel
          ? 0
          : (Math.cos(frequency * (p + 1) * panel) - Math.cos(frequency * p * panel)) / (panel * frequency ** 2);
      const end = Math.sin(frequency * time) / frequency;
      return tabulate(
        TIME_PANELS + 1,
        (p) => Math.sqrt(2 / horizon) * (rise(p - 1) - rise(p) + (p === TIME_PANELS ? end : 0)),
      );
    });
    const exposure = (maturity: number): Float64Array => {
      const samples = integrals.map((integral) => tabulate(TIME_PANELS + 1, (p) => integral(maturity - p * panel)));
      return tabulate(count, (n) => dot(weights[n], samples[terms[n][1] - 1]));
    };
    const account = exposure(time);
    return (maturity) => {
      const whole = exposure(maturity);
      return {
        mean: curve(maturity) - curve(time) - (dot(whole, whole) - dot(account, account)) / 2,
        loadings: whole.map((entry, n) => entry - account[n]),
      };
    };
  };
}

/** The variance of a bond's log price at `time` with no terms left out. */
export function fullVariance(spec: StringSpec, time: number, maturity: number): number {
  const width = (maturity - time) / MATURITY_CELLS;
  const rates = range(TIME_PANELS).map((p) => {
    let [carried, variance] = [0, 0];
    for (let m = 0; m < MATURITY_CELLS; m++) {
      const x = ((p + 0.5) * time) / TIME_PANELS + (m + 0.5) * width;
      const size = width * volatilityAt(spec, x);
      carried =
        size +
        (m
          ? carried * stringCorrelation(spec.type, spec.correlationDecay ?? DEFAULT_CORRELATION_DECAY, x - width, x)
          : 0);
      variance += size * (2 * carried - size);
    }
    return variance;
  });
  return (sum(rates) * time) / TIME_PANELS;
}
