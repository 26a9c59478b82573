// Stores are slower than arithmetic, so each is made in a loop that has a polynomial to hide it behind.
import { atanNear, atanReduced, atanTurn, briskSurvival, mildSurvival, steepSurvival } from './math';
import { add, least, most, mul, mulAdd, ROW, splat, sub } from './rows';

/**
 * One row: atan(shift + slope × rate), with the next as scratch.
 * It is also added to the two rows at `sums`, with a weight for each.
 */
export function refinancing(
  rate: usize,
  shift: f64,
  slope: f64,
  out: usize,
  sums: usize,
  first: f64,
  second: f64,
): void {
  const plus = splat(shift);
  const by = splat(slope);
  const a = splat(first);
  const b = splat(second);
  // Two short loops overlap better in the processor than one long one.
  for (let at: usize = 0; at < ROW; at += 16) {
    const x = mulAdd(by, v128.load(rate + at), plus);
    const turn = atanTurn(x);
    v128.store(out + at, atanReduced(x), ROW);
    v128.store(out + at, turn);
  }
  for (let at: usize = 0; at < ROW; at += 16) {
    const x = add(atanNear(v128.load(out + at, ROW)), v128.load(out + at));
    v128.store(out + at, x);
    v128.store(sums + at, mulAdd(a, x, v128.load(sums + at)));
    v128.store(sums + at, mulAdd(b, x, v128.load(sums + at, ROW)), ROW);
  }
}

/** What a row of prepayments holds: an SMM, or a CPR that is nowhere above 40%, 64% or 100%. */
const SMM = 0;
const MILD = 1;
const BRISK = 2;
const STEEP = 3;

/**
 * One row for the rate (level + swing × driver) × (floor + burnout × balance), held within 0 and 1: a CPR if `annual`,
 * and otherwise an SMM. It returns the form that `amortise` needs to read the row.
 */
export function prepayments(
  driver: usize,
  level: f64,
  swing: f64,
  balance: usize,
  floor: f64,
  burnout: f64,
  annual: bool,
  out: usize,
): i32 {
  const one = splat(1);
  const zero = splat(0);
  const levels = splat(level);
  const swings = splat(swing);
  const floors = splat(floor);
  const burnouts = splat(burnout);
  let highest = zero;
  for (let at: usize = 0; at < ROW; at += 16) {
    const raw = mul(mulAdd(swings, v128.load(driver + at), levels), mulAdd(burnouts, v128.load(balance + at), floors));
    const rate = least(most(raw, zero), one);
    highest = most(highest, rate);
    v128.store(out + at, rate);
  }
  const peak = max(f64x2.extract_lane(highest, 0), f64x2.extract_lane(highest, 1));
  return !annual ? SMM : peak <= 0.4 ? MILD : peak <= 0.64 ? BRISK : STEEP;
}

function payLanes(balance: usize, share: v128, rate: v128, sofar: usize, totals: usize): void {
  const opening = v128.load(balance);
  const closing = mul(opening, share);
  v128.store(balance, closing);
  v128.store(totals, add(v128.load(sofar), closing));
  v128.store(totals, add(v128.load(sofar, ROW), opening), ROW);
  v128.store(totals, mulAdd(rate, opening, v128.load(sofar, 2 * ROW)), 2 * ROW);
}

/**
 * Pays a line down by a month. `totals` is three rows (closing balance, opening balance, net interest),
 * written as `sofar` plus this line's.
 */
export function amortise(
  balance: usize,
  prepaid: usize,
  form: i32,
  kept: f64,
  coupon: f64,
  sofar: usize,
  totals: usize,
): void {
  const keep = splat(kept);
  const rate = splat(coupon);
  if (form === MILD) {
    for (let at: usize = 0; at < ROW; at += 16) {
      payLanes(balance + at, mul(keep, mildSurvival(v128.load(prepaid + at))), rate, sofar + at, totals + at);
    }
    return;
  }
  for (let lane: usize = 0; lane < ROW; lane += 16) {
    const x = v128.load(prepaid + lane);
    const surviving = form === SMM ? sub(splat(1), x) : form === BRISK ? briskSurvival(x) : steepSurvival(x);
    payLanes(balance + lane, mul(keep, surviving), rate, sofar + lane, totals + lane);
  }
}
