import { atan, isSteep, rootGap, steepSurvivalFromGap, survivalFromGap } from './math';
import { add, least, most, mul, mulAdd, ROW, splat, sub } from './rows';

/** One row: atan(shift + slope × rate). */
export function refinancing(rate: usize, shift: f64, slope: f64, out: usize): void {
  const plus = splat(shift);
  const by = splat(slope);
  for (let at: usize = 0; at < ROW; at += 16) v128.store(out + at, atan(mulAdd(by, v128.load(rate + at), plus)));
}

/** Adds a row to two neighbouring rows, with a weight for each. */
export function spread(input: usize, first: f64, second: f64, out: usize): void {
  const a = splat(first);
  const b = splat(second);
  for (let at: usize = 0; at < ROW; at += 16) {
    const x = v128.load(input + at);
    v128.store(out + at, mulAdd(a, x, v128.load(out + at)));
    v128.store(out + at, mulAdd(b, x, v128.load(out + at, ROW)), ROW);
  }
}

/**
 * One row: the share of a line that does not prepay this month.
 * The rate is (level + swing × driver) × (floor + burnout × balance), within 0 and 1; a CPR if `annual`, else an SMM.
 */
export function survival(
  driver: usize,
  level: f64,
  swing: f64,
  balance: usize,
  floor: f64,
  burnout: f64,
  annual: bool,
  work: usize,
  out: usize,
): void {
  const one = splat(1);
  const zero = splat(0);
  const levels = splat(level);
  const swings = splat(swing);
  const floors = splat(floor);
  const burnouts = splat(burnout);
  let steep = zero;
  for (let at: usize = 0; at < ROW; at += 16) {
    const raw = mul(mulAdd(swings, v128.load(driver + at), levels), mulAdd(burnouts, v128.load(balance + at), floors));
    const rate = least(most(raw, zero), one);
    if (annual) {
      const gap = rootGap(rate);
      steep = v128.or(steep, isSteep(gap));
      v128.store(work + at, gap);
    } else v128.store(out + at, sub(one, rate));
  }
  if (!annual) return;
  for (let at: usize = 0; at < ROW; at += 16) v128.store(out + at, survivalFromGap(v128.load(work + at)));
  if (!v128.any_true(steep)) return;
  for (let at: usize = 0; at < ROW; at += 16) {
    const gap = v128.load(work + at);
    v128.store(out + at, v128.bitselect(steepSurvivalFromGap(gap), v128.load(out + at), isSteep(gap)));
  }
}

/**
 * Pays a line down by a month. `totals` is three rows (closing balance, opening balance, net interest),
 * written as `sofar` plus this line's.
 */
export function amortise(balance: usize, surviving: usize, kept: f64, coupon: f64, sofar: usize, totals: usize): void {
  const keep = splat(kept);
  const rate = splat(coupon);
  for (let at: usize = 0; at < ROW; at += 16) {
    const opening = v128.load(balance + at);
    const closing = mul(mul(opening, keep), v128.load(surviving + at));
    v128.store(balance + at, closing);
    v128.store(totals + at, add(v128.load(sofar + at), closing));
    v128.store(totals + at, add(v128.load(sofar + at, ROW), opening), ROW);
    v128.store(totals + at, mulAdd(rate, opening, v128.load(sofar + at, 2 * ROW)), 2 * ROW);
  }
}
