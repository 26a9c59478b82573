// Polynomials interpolated at Chebyshev nodes. test/engine/kernel.test.ts checks each bound over its range.
import { add, entry, least, most, mul, mulAdd, sub } from './rows';

const EXP = memory.data<f64>([
  0.9999999999955063, 0.4999999999995508, 0.16666666786363338, 0.04166666678632066, 0.008333283523513983,
  0.0013888839095345113, 0.0001990757943077511, 2.4867880316645634e-5,
]);
const ATAN = memory.data<f64>([
  0.9999999999992438, -0.33333333276864896, 0.19999993047556994, -0.14285386321988347, 0.11103452683214322,
  -0.08992513651225072, 0.06974018012786017, -0.03765189283569601,
]);
const TWELFTH_ROOT = memory.data<f64>([
  0.08333333333317762, 0.03819444455445303, 0.024401993346454105, 0.017793712976814813, 0.013924306927009703,
  0.011608380154416367, 0.00804409037703479, 0.01734490212892533, -0.025516487050898446, 0.08301207115038674,
  -0.09925897849142053, 0.07442440794629776,
]);
const LOG = memory.data<f64>([
  1.9999999999999472, 0.6666666667958538, 0.39999994889885876, 0.28572166357658724, 0.22174240653427718,
  0.19608235479819033,
]);
const SMALL_EXP = memory.data<f64>([0.5, 0.16666666666666666, 0.041666666666666664, 0.008333333333333333, 0.0008]);
const ONE = memory.data<f64>([1]);
const LN2 = memory.data<f64>([0.6931471805599453, 1.4426950408889634]);
// Adding 1.5 × 2^52 leaves the nearest integer in the low bits.
const ROUNDER = memory.data<f64>([6755399441055744]);
const EXP_RANGE = memory.data<f64>([-700, 700]);
const ATAN_BREAKS = memory.data<f64>([0.41421356237309503, 2.414213562373095, 0.7853981633974483]);
const STEEP_ROOT = memory.data<f64>([1e-300, 0.08333333333333333]);
const HALF_ROOT_TWO = memory.data<f64>([0.7071067811865476]);

/** Terms 2i and 2i + 1 of a polynomial. Pairing them (Estrin's scheme) shortens the chain of dependent steps. */
function pair(table: usize, i: usize, x: v128): v128 {
  return mulAdd(entry(table, 2 * i + 1), x, entry(table, 2 * i));
}

export function cubic(table: usize, x: v128, square: v128): v128 {
  return mulAdd(pair(table, 1, x), square, pair(table, 0, x));
}

export function quintic(table: usize, x: v128): v128 {
  const square = mul(x, x);
  return mulAdd(pair(table, 2, x), mul(square, square), cubic(table, x, square));
}

export function sextic(table: usize, x: v128): v128 {
  const square = mul(x, x);
  return mulAdd(mulAdd(entry(table, 6), square, pair(table, 2, x)), mul(square, square), cubic(table, x, square));
}

function septic(table: usize, x: v128): v128 {
  const square = mul(x, x);
  return mulAdd(cubic(table + 32, x, square), mul(square, square), cubic(table, x, square));
}

/** Relative error under 3e-12. Arguments are held within ±700. */
export function exp(value: v128): v128 {
  const x = least(most(value, entry(EXP_RANGE, 0)), entry(EXP_RANGE, 1));
  const shifted = mulAdd(x, entry(LN2, 1), entry(ROUNDER, 0));
  const rest = sub(x, mul(sub(shifted, entry(ROUNDER, 0)), entry(LN2, 0)));
  return i64x2.add(mulAdd(septic(EXP, rest), rest, entry(ONE, 0)), i64x2.shl(shifted, 52));
}

/** For x of known square, when that `isSmall`: Taylor's series, with relative error under 1e-12. */
export function smallExp(x: v128, square: v128): v128 {
  return mulAdd(cubic(SMALL_EXP, x, square), square, add(x, entry(ONE, 0)));
}

export function isSmall(square: v128): bool {
  return !v128.any_true(f64x2.gt(square, entry(SMALL_EXP, 4)));
}

/** For positive, normal doubles. Error under 1e-13, absolute or relative. */
export function log(x: v128): v128 {
  const above = i64x2.sub(x, entry(HALF_ROOT_TWO, 0));
  const exponent = i64x2.shr_s(above, 52);
  const mantissa = i64x2.sub(x, i64x2.shl(exponent, 52));
  const s = f64x2.div(sub(mantissa, entry(ONE, 0)), add(mantissa, entry(ONE, 0)));
  const whole = sub(i64x2.add(exponent, entry(ROUNDER, 0)), entry(ROUNDER, 0));
  return mulAdd(whole, entry(LN2, 0), mul(s, quintic(LOG, mul(s, s))));
}

/** The arctangent is `atanTurn` + `atanNear` of this. Their absolute error is under 1e-12 for every finite argument. */
export function atanReduced(x: v128): v128 {
  const size = f64x2.abs(x);
  const middle = f64x2.gt(size, entry(ATAN_BREAKS, 0));
  const far = f64x2.gt(size, entry(ATAN_BREAKS, 1));
  const unit = v128.or(entry(ONE, 0), v128.xor(x, size));
  return f64x2.div(
    sub(v128.andnot(x, far), v128.and(unit, middle)),
    add(v128.andnot(entry(ONE, 0), far), v128.and(size, middle)),
  );
}

export function atanTurn(x: v128): v128 {
  const size = f64x2.abs(x);
  const eighth = v128.or(entry(ATAN_BREAKS, 2), v128.xor(x, size));
  return add(
    v128.and(eighth, f64x2.gt(size, entry(ATAN_BREAKS, 0))),
    v128.and(eighth, f64x2.gt(size, entry(ATAN_BREAKS, 1))),
  );
}

export function atanNear(reduced: v128): v128 {
  return mul(septic(ATAN, mul(reduced, reduced)), reduced);
}

/** (1 − cpr)^(1/12), for CPR up to 40%. Absolute error under 1e-13, and exactly 1 at zero. */
export function mildSurvival(cpr: v128): v128 {
  const square = mul(cpr, cpr);
  const fourth = mul(square, square);
  const upper = mulAdd(cubic(TWELFTH_ROOT + 64, cpr, square), fourth, cubic(TWELFTH_ROOT + 32, cpr, square));
  return sub(entry(ONE, 0), mul(cpr, mulAdd(upper, fourth, cubic(TWELFTH_ROOT, cpr, square))));
}

/** The same up to 64%, as two half-years. */
export function briskSurvival(cpr: v128): v128 {
  const half = mildSurvival(sub(entry(ONE, 0), f64x2.sqrt(sub(entry(ONE, 0), cpr))));
  return mul(half, half);
}

/** The same up to 100%, within 3e-12. */
export function steepSurvival(cpr: v128): v128 {
  const left = sub(entry(ONE, 0), cpr);
  const positive = f64x2.gt(left, entry(STEEP_ROOT, 0));
  return v128.and(exp(mul(log(most(left, entry(STEEP_ROOT, 0))), entry(STEEP_ROOT, 1))), positive);
}
