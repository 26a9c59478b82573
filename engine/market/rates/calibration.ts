import { InputError } from '../../errors.ts';
import { dot, indexOfLeast, mean } from '../../numerics/arrays.ts';
import { fitParameters } from '../../numerics/fitting.ts';
import type { Curve } from '../curve.ts';
import { factorsOf } from './gaussian.ts';
import type { RateModelSpec } from './model.ts';
import { type FixedDayCount, swaptionVolatility } from './swaptions.ts';

export interface SwaptionQuote {
  expiryYears: number;
  tenorYears: number;
  /** Normal, a year. */
  volatilityBp: number;
}

interface Calibrator {
  /** Each parameter's name in a sentence, and its bounds. */
  parameters: [name: string, low: number, high: number][];
  starts(volatilityPct: number): number[][];
  spec(parameters: number[]): RateModelSpec;
}

export const CALIBRATORS: Record<string, Calibrator> = {
  'hull-white': {
    parameters: [
      ['mean reversion', 0, 3],
      ['volatility', 0.001, 20],
    ],
    starts: (sigma) => [[0.03, sigma]],
    spec: ([meanReversion, volatilityPct]) => ({ type: 'hull-white', meanReversion, volatilityPct }),
  },
  'two-factor': {
    parameters: [
      ['first mean reversion', 0, 3],
      ['second mean reversion', 0, 3],
      ['first volatility', 0, 10],
      ['second volatility', 0, 10],
      ['correlation', -0.999, 0.999],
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

const NEAR_BOUND = 1e-4;

/** Least squares on normal volatilities. The parameters are rounded to six decimals, and the model's figures follow them. */
export function calibrate(
  type: string,
  curve: Curve,
  quotes: SwaptionQuote[],
  dayCount: FixedDayCount,
): { rateModel: RateModelSpec; modelBp: number[]; onBounds: { name: string; bound: number }[] } {
  const { parameters: limits, starts, spec } = CALIBRATORS[type];
  const bounds = limits.map(([, low, high]): [number, number] => [low, high]);
  if (quotes.length < bounds.length) {
    throw new InputError(
      `Fitting ${type} takes at least ${bounds.length} volatilities, and there are ${quotes.length}. Add more expiries or tenors.`,
    );
  }
  const modelBp = (parameters: number[]): number[] => {
    const factors = factorsOf(spec(parameters));
    return quotes.map(
      (quote) => 1e4 * swaptionVolatility(factors, curve, quote.expiryYears, quote.tenorYears, dayCount),
    );
  };
  const residuals = (parameters: number[]): number[] => modelBp(parameters).map((bp, i) => bp - quotes[i].volatilityBp);
  const fits = starts(mean(quotes.map((quote) => quote.volatilityBp)) / 100).map((start) =>
    fitParameters(residuals, start, bounds),
  );
  const best = fits[indexOfLeast(fits.map(residuals).map((errors) => dot(errors, errors)))].map((value) =>
    Number(value.toFixed(6)),
  );
  const onBounds = limits.flatMap(([name, ...ends], i) =>
    ends.filter((bound) => Math.abs(best[i] - bound) < NEAR_BOUND).map((bound) => ({ name, bound })),
  );
  return { rateModel: spec(best), modelBp: modelBp(best), onBounds };
}
