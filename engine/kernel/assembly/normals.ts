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
/** Cells this near to either end, a share of 0.02425, are in a tail. */
const TAIL_CELLS: i32 = 104152957;

/** The midpoints of two cells less one half, so that 0 and 1 never occur. */
function centred(cells: v128): v128 {
  return mulAdd(f64x2.convert_low_i32x4_s(v128.xor(cells, i32x4.splat(i32.MIN_VALUE))), entry(CELL, 0), entry(CELL, 1));
}

/** A bit for each of eight cells that is in a tail. */
function tailBits(cells: usize): i32 {
  const turn = i32x4.splat(TAIL_CELLS + i32.MIN_VALUE);
  const edge = i32x4.splat(2 * TAIL_CELLS + i32.MIN_VALUE);
  return i16x8.bitmask(
    i16x8.narrow_i32x4_s(
      i32x4.gt_s(edge, i32x4.add(v128.load(cells), turn)),
      i32x4.gt_s(edge, i32x4.add(v128.load(cells, 16), turn)),
    ),
  );
}

function gathered(cells: usize, item: usize): v128 {
  return centred(
    v128.load32_lane(cells + <usize>load<u32>(item, 4), v128.load32_zero(cells + <usize>load<u32>(item)), 1),
  );
}

function scatter(values: v128, item: usize, out: usize): void {
  v128.store64_lane(out + 2 * <usize>load<u32>(item), values, 0);
  v128.store64_lane(out + 2 * <usize>load<u32>(item, 4), values, 1);
}

/** Normals for `rows` rows of cells. `tails` has room to list every cell and one more. */
export function normals(cells: usize, rows: i32, out: usize, tails: usize): void {
  let listed = tails;
  for (let row: usize = 0; row < <usize>rows; row++) {
    const from = cells + row * (ROW >> 1);
    const to = out + row * ROW;
    for (let at: usize = 0; at < ROW; at += 16) v128.store(to + at, centred(v128.load64_zero(from + (at >> 1))));
    for (let at: usize = 0; at < ROW; at += 16) {
      const q = v128.load(to + at);
      const r = mul(q, q);
      v128.store(to + at, f64x2.div(mul(quintic(CENTRE_TOP, r), q), quintic(CENTRE_BOTTOM, r)));
    }
    let bits = tailBits(from) | (tailBits(from + 32) << 8) | (tailBits(from + 64) << 16) | (tailBits(from + 96) << 24);
    // Four entries are written whatever the count, which spares a branch that cannot be predicted.
    do {
      for (let turn = 0; turn < 4; turn++) {
        store<u32>(listed, <u32>(from - cells) + 4 * ctz(bits));
        listed += (<usize>(bits !== 0)) << 2;
        bits &= bits - 1;
      }
    } while (bits);
  }
  if (listed === tails) return;
  store<u32>(listed, load<u32>(listed - 4));
  for (let item = tails; item < listed; item += 8)
    scatter(log(sub(splat(0.5), f64x2.abs(gathered(cells, item)))), item, out);
  for (let item = tails; item < listed; item += 8) {
    const logs = v128.load64_lane(
      out + 2 * <usize>load<u32>(item, 4),
      v128.load64_zero(out + 2 * <usize>load<u32>(item)),
      1,
    );
    const s = f64x2.sqrt(mul(splat(-2), logs));
    const lower = f64x2.div(quintic(TAIL_TOP, s), mulAdd(cubic(TAIL_BOTTOM, s, mul(s, s)), s, splat(1)));
    const q = gathered(cells, item);
    scatter(v128.or(f64x2.abs(lower), v128.xor(q, f64x2.abs(q))), item, out);
  }
}
