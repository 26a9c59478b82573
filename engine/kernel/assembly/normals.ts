// The inverse normal by Acklam's two rational functions: relative error under 1.2e-9.
import { cubic, log, quintic } from './math';
import { entry, mul, mulAdd, ROW, splat, sub } from './rows';

const CENTRE_TOP = memory.data<f64>([
  2.506628277459239, -30.66479806614716, 138.357751867269, -275.9285104469687, 220.9460984245205, -39.69683028665376,
]);
const CENTRE_BOTTOM = memory.data<f64>([
  1, -13.28068155288572, 66.80131188771972, -155.6989798598866, 161.5858368580409, -54.47609879822406,
]);
const TAIL_TOP = memory.data<f64>([
  2.938163982698783, 4.374664141464968, -2.549732539343734, -2.400758277161838, -0.3223964580411365,
  -0.007784894002430293,
]);
const TAIL_BOTTOM = memory.data<f64>([3.754408661907416, 2.445134137142996, 0.3224671290700398, 0.007784695709041462]);
const CELL = memory.data<f64>([2.3283064365386963e-10, 1.1641532182693481e-10]);
const CENTRE_EDGE = memory.data<f64>([0.47575]);

/** Cell midpoints less one half, so that 0 and 1 never occur. */
function centred(cells: usize): v128 {
  const signed = v128.xor(v128.load64_zero(cells), i32x4.splat(i32.MIN_VALUE));
  return mulAdd(f64x2.convert_low_i32x4_s(signed), entry(CELL, 0), entry(CELL, 1));
}

/** Normals for `rows` rows of cells. Pairs with a lane in a tail are listed in `tails` (rows × 64 + 4 bytes). */
export function normals(cells: usize, rows: i32, out: usize, tails: usize): void {
  let listed = tails;
  const end = <usize>rows * ROW;
  for (let at: usize = 0; at < end; at += 16) {
    const q = centred(cells + (at >> 1));
    const r = mul(q, q);
    v128.store(out + at, f64x2.div(mul(quintic(CENTRE_TOP, r), q), quintic(CENTRE_BOTTOM, r)));
    store<u32>(listed, <u32>at);
    listed += (<usize>v128.any_true(f64x2.gt(f64x2.abs(q), entry(CENTRE_EDGE, 0)))) << 2;
  }
  for (let item = tails; item < listed; item += 4) {
    const at = <usize>load<u32>(item);
    const q = centred(cells + (at >> 1));
    const size = f64x2.abs(q);
    const s = f64x2.sqrt(mul(splat(-2), log(sub(splat(0.5), size))));
    const lower = f64x2.div(quintic(TAIL_TOP, s), mulAdd(cubic(TAIL_BOTTOM, s, mul(s, s)), s, splat(1)));
    const z = v128.or(f64x2.abs(lower), v128.xor(q, size));
    v128.store(out + at, v128.bitselect(z, v128.load(out + at), f64x2.gt(size, entry(CENTRE_EDGE, 0))));
  }
}
