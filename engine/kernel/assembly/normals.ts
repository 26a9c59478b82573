// The inverse normal by two rational functions, of the forms that Acklam uses, fitted over the range of 32-bit cells.
// Relative error under 3e-11.
import { cubic, log, quintic, sextic } from './math';
import { entry, mul, mulAdd, ROW, splat, sub } from './rows';

const CENTRE_TOP = memory.data<f64>([
  2.5066282746893807, -37.06069977359608, 214.18642272632619, -604.2287149888347, 838.5345029166925,
  -489.51543356719696, 63.83294352045172,
]);
const CENTRE_BOTTOM = memory.data<f64>([
  1, -15.832277618807725, 99.72463320572324, -315.27391405264336, 515.2177293583399, -394.7751045247428,
  99.95430874036975,
]);
const TAIL_TOP = memory.data<f64>([
  3.1636062394316875, 7.649773423563893, -2.5175581024085534, -4.287159109093553, -0.8358520903507831,
  -0.033832765245403754,
]);
const TAIL_BOTTOM = memory.data<f64>([5.284752953197465, 4.45960158769349, 0.8364616388543544, 0.033828814323381494]);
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
      v128.store(to + at, f64x2.div(mul(sextic(CENTRE_TOP, r), q), sextic(CENTRE_BOTTOM, r)));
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
