// Elementary functions, each as near-minimax ratios of polynomials for both precisions. test/engine/lanes.test.ts checks
// each bound over its range.

import { abs, add, clamp, div, mul, mulAdd, signedBy, sub } from './arithmetic.ts';
import { type Lanes, type Precision, pure, traced, tracedPrecision } from './trace.ts';

/** Coefficients from the constant term up: of the numerator, and of the denominator if there is one. */
export type Approximation = Record<Precision, [top: number[], bottom?: number[]]>;

function polynomial(x: Lanes, coefficients: number[]): Lanes {
  return coefficients.reduceRight<Lanes>((sofar, coefficient) => mulAdd(sofar, x, coefficient), 0);
}

export function approximate(x: Lanes, forms: Approximation, scale = 1): Lanes {
  const [top, bottom = [1]] = forms[tracedPrecision()];
  // A leading coefficient of 1 saves a multiplication.
  const lead = bottom[bottom.length - 1];
  return div(
    polynomial(
      x,
      top.map((each) => (scale * each) / lead),
    ),
    polynomial(
      x,
      bottom.map((each) => each / lead),
    ),
  );
}

const LAYOUT = { single: { mantissa: 23, bias: 127 }, double: { mantissa: 52, bias: 1023 } };

/** Adding this leaves the nearest whole number in the low bits. */
export function rounder(): number {
  return 1.5 * 2 ** LAYOUT[tracedPrecision()].mantissa;
}

/** (2^r − 1) / r, for r within ±1/2. */
const POWER_OF_TWO: Approximation = {
  single: [[0.693147143, 0.240223514, 0.0555050134, 0.00966624373, 0.00133330847]],
  double: [
    [
      0.6931471805599377, 0.2402265069581409, 0.05550410866573972, 0.009618129159048071, 0.001333355798280216,
      0.0001540345613628424, 1.525281260282332e-5, 1.32551599649427e-6, 1.017794661153541e-7,
    ],
  ],
};

/** 2^y as a whole power of two, and what the rest adds to it. y is held within the precision's range. */
function powerParts(y: Lanes): [Lanes, Lanes] {
  const { mantissa, bias } = LAYOUT[tracedPrecision()];
  const held = clamp(y, 8 - bias, bias - 8);
  const shifted = add(held, rounder() + bias);
  const rest = sub(held, sub(shifted, rounder() + bias));
  const power = pure('bitsLeft', [traced(shifted)], mantissa);
  return [power, mul(mul(power, rest), approximate(rest, POWER_OF_TWO))];
}

export function exp2(y: Lanes): Lanes {
  return typeof y === 'number' ? 2 ** y : add(...powerParts(y));
}

/** Relative error under 3e-13 in doubles, and in singles 4e-7 plus the rounding of the argument. */
export function exp(x: Lanes): Lanes {
  return typeof x === 'number' ? Math.exp(x) : exp2(mul(x, Math.LOG2E));
}

export function expm1(x: Lanes): Lanes {
  if (typeof x === 'number') return Math.expm1(x);
  const [power, rest] = powerParts(mul(x, Math.LOG2E));
  return add(sub(power, 1), rest);
}

/** 2 artanh(s) / s, by s². */
const LOGARITHM: Approximation = {
  single: [[2.00000024, 0.666522227, 0.412964363]],
  double: [
    [
      1.999999999999947, 0.6666666667965482, 0.3999999487098946, 0.2857216815678091, 0.2217417075619911,
      0.1960918575599262,
    ],
  ],
};

/** For positive, normal numbers. Relative error under 1e-13 in doubles, and 4e-7 in singles. */
export function log(x: Lanes): Lanes {
  if (typeof x === 'number') return Math.log(x);
  const bits = LAYOUT[tracedPrecision()].mantissa;
  const exponent = pure('bitsRight', [pure('subBits', [x, traced(Math.SQRT1_2)])], bits);
  const mantissa = pure('subBits', [x, pure('bitsLeft', [exponent], bits)]);
  const s = div(sub(mantissa, 1), add(mantissa, 1));
  const whole = sub(pure('addBits', [exponent, traced(rounder())]), rounder());
  return mulAdd(whole, Math.LN2, mul(s, approximate(mul(s, s), LOGARITHM)));
}

/** atan(y) / y, by y², for y within ±1. */
const ARCTANGENT: Approximation = {
  single: [
    [0.999999533, 0.666688224, 0.0424271435],
    [1, 0.999988874, 0.176122796],
  ],
  double: [
    [
      0.9999999999999128, 1.774249235018699, 0.9797451266627876, 0.1770361419106522, 0.005904787961442701,
      -7.362670327277521e-5,
    ],
    [1, 2.107582568327502, 1.482272650560167, 0.3924676346721304, 0.03024510027984488],
  ],
};

/** Absolute error under 1e-13 in doubles, and 6e-7 in singles, for every finite argument. */
export function atan(x: Lanes): Lanes {
  if (typeof x === 'number') return Math.atan(x);
  const y = div(sub(abs(x), 1), add(abs(x), 1));
  return signedBy(mulAdd(y, approximate(mul(y, y), ARCTANGENT), Math.PI / 4), x);
}

export function logistic(x: Lanes): Lanes {
  return div(1, add(1, exp2(mul(x, -Math.LOG2E))));
}
