import { InputError } from '../../errors.ts';
import { dot, indexOfLeast, mean } from '../../numerics/arrays.ts';
import { fitParameters } from '../../numerics/fitting.ts';
import type { Curve } from '../curve.ts';
import { factorsOf } from './gaussian.ts';
import type { RateModelSpec } from './model.ts';
import { swaptionVolatility } from './swaptions.ts';

export interface SwaptionQuote {
  expiryYears: number;
  tenorYears: number;
  /** Normal, a year. */
  volatilityBp: number;
}

interface Calibrator {
  bounds: [number, number][];
  starts(volatilityPct: number): number[][];
  spec(parameters: number[]): RateModelSpec;
}

export const CALIBRATORS: Record<string, Calibrator> = {
  'hull-white': {
    bounds: [
      [0, 3],
      [0.001, 20],
    ],
    starts: (sigma) => [[0.03, sigma]],
    spec: ([meanReversion, volatilityPct]) => ({ type: 'hull-white', meanReversion, volatilityPct }),
  },
  'two-factor': {
    bounds: [
      [0, 3],
      [0, 3],
      [0, 10],
      [0, 10],
      [-0.999, 0.999],
    ],
    starts: (sigma) => [
      [0.03, 0.5, sigma, sigma, -0.7],
      [0.02, 0.2, sigma, sigma / 3, 0],
    ],
    spec: ([a, b, sigma, eta, correlation]) => ({
      type: 'two-factor',
      meanReversion: [a, b],
      volatilityPct: [sigma, eta],
      correlation,
    }),
  },
};

/** Least squares on normal volatilities. The parameters are rounded to six decimals, and the model's figures follow them. */
export function calibrate(
  type: string,
  curve: Curve,
  quotes: SwaptionQuote[],
): { rateModel: RateModelSpec; modelBp: number[] } {
  const { bounds, starts, spec } = CALIBRATORS[type];
  if (quotes.length < bounds.length) {
    throw new InputError(
      `Fitting ${type} takes at least ${bounds.length} volatilities, and there are ${quotes.length}. Add more expiries or tenors.`,
    );
  }
  const modelBp = (parameters: number[]): number[] => {
    const factors = factorsOf(spec(parameters));
    return quotes.map((quote) => 1e4 * swaptionVolatility(factors, curve, quote.expiryYears, quote.tenorYears));
  };
  const residuals = (parameters: number[]): number[] => modelBp(parameters).map((bp, i) => bp - quotes[i].volatilityBp);
  const fits = starts(mean(quotes.map((quote) => quote.volatilityBp)) / 100).map((start) =>
    fitParameters(residuals, start, bounds),
  );
  const best = fits[indexOfLeast(fits.map(residuals).map((errors) => dot(errors, errors)))].map((value) =>
    Number(value.toFixed(6)),
  );
  return { rateModel: spec(best), modelBp: modelBp(best) };
}
