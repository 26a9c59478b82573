import { atanNear, atanReduced, atanTurn } from './math';
import { add, entry, mul, mulAdd, ROW, splat, sub } from './rows';

/**
 * The thesis's mortgage pool (section 2.4). Row k of `growth`, times entry k of `levels`, is the monthly rate in month k.
 * `work` is two rows.
 */
export function textbookPool(
  growth: usize,
  levels: usize,
  annuities: usize,
  months: i32,
  k1: f64,
  k2: f64,
  k3: f64,
  k4: f64,
  work: usize,
  out: usize,
): void {
  const one = splat(1);
  for (let at: usize = 0; at < ROW; at += 16) {
    v128.store(out + at, splat(0));
    v128.store(work + at, one);
    v128.store(work + at, entry(levels, 0), ROW);
  }
  for (let k: usize = 1; k <= <usize>months; k++) {
    for (let at: usize = 0; at < ROW; at += 16) {
      const held = f64x2.div(v128.load(work + at), add(one, v128.load(work + at, ROW)));
      const rate = mul(entry(levels, k), v128.load(growth + k * ROW + at));
      const x = mulAdd(splat(k3), rate, splat(k4));
      const prepaid = mulAdd(splat(k2), add(atanNear(atanReduced(x)), atanTurn(x)), splat(k1));
      const staying = sub(one, prepaid);
      v128.store(out + at, mulAdd(held, mulAdd(prepaid, entry(annuities, k), staying), v128.load(out + at)));
      v128.store(work + at, mul(held, staying));
      v128.store(work + at, rate, ROW);
    }
  }
}
