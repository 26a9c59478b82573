// The interpreter for the steps that mortgage/waterfall.ts compiles.
// A row's byte in `live` is zero only if the row is zero on every path, which lets paid-off classes be skipped.
import { Op } from '../operations';
import { add, entry, least, most, mul, mulAdd, ROW, splat, sub } from './rows';

/** In `live`, marks a balance that nothing has written since it was noted. Every write sets the byte to 0 or 1. */
const UNCHANGED: u8 = 2;

function clear(row: usize, flag: usize): void {
  if (!load<u8>(flag)) return;
  store<u8>(flag, 0);
  for (let at: usize = 0; at < ROW; at += 16) v128.store(row + at, splat(0));
}

/** One month. A step is four integers (operation, a, b, c) and four doubles; the index is scale × row + shift. */
export function waterfall(
  codes: usize,
  numbers: usize,
  count: i32,
  rows: usize,
  live: usize,
  schedules: usize,
  index: usize,
  scale: f64,
  shift: f64,
): void {
  const zero = splat(0);
  for (let step: usize = 0; step < <usize>count; step++) {
    const op = load<i32>(codes + step * 16);
    const ia = <usize>load<i32>(codes + step * 16, 4);
    const ib = <usize>load<i32>(codes + step * 16, 8);
    const ic = <usize>load<i32>(codes + step * 16, 12);
    const a = rows + ia * ROW;
    const b = rows + ib * ROW;
    const c = rows + ic * ROW;
    const liveA = load<u8>(live + ia);
    const liveB = load<u8>(live + ib);
    const weight = entry(numbers, step * 4);
    let anyA = zero;
    let anyB = zero;
    switch (op) {
      case Op.Scale:
        if (!liveB) {
          clear(a, live + ia);
          break;
        }
        for (let at: usize = 0; at < ROW; at += 16) v128.store(a + at, mul(weight, v128.load(b + at)));
        store<u8>(live + ia, 1);
        break;
      case Op.Add:
        if (!liveB) break;
        for (let at: usize = 0; at < ROW; at += 16)
          v128.store(a + at, mulAdd(weight, v128.load(b + at), v128.load(a + at)));
        store<u8>(live + ia, 1);
        break;
      case Op.Fall:
        for (let at: usize = 0; at < ROW; at += 16)
          v128.store(a + at, mul(weight, sub(v128.load(b + at), v128.load(c + at))));
        store<u8>(live + ia, 1);
        break;
      case Op.Pay:
        if (!liveA || !liveB) break;
        for (let at: usize = 0; at < ROW; at += 16) {
          const owed = v128.load(a + at);
          const cash = v128.load(b + at);
          const paid = least(owed, cash);
          const stillOwed = sub(owed, paid);
          const left = sub(cash, paid);
          v128.store(a + at, stillOwed);
          v128.store(b + at, left);
          anyA = v128.or(anyA, stillOwed);
          anyB = v128.or(anyB, left);
        }
        store<u8>(live + ia, v128.any_true(anyA));
        store<u8>(live + ib, v128.any_true(anyB));
        break;
      case Op.Take:
        if (!liveA) break;
        for (let at: usize = 0; at < ROW; at += 16) {
          const cash = v128.load(b + at);
          const taken = least(v128.load(a + at), cash);
          const left = sub(cash, taken);
          v128.store(a + at, taken);
          v128.store(b + at, left);
          anyA = v128.or(anyA, taken);
          anyB = v128.or(anyB, left);
        }
        store<u8>(live + ia, v128.any_true(anyA));
        store<u8>(live + ib, v128.any_true(anyB));
        break;
      case Op.Excess: {
        if (!liveA) break;
        const target = entry(schedules, ic);
        for (let at: usize = 0; at < ROW; at += 16) v128.store(a + at, most(zero, sub(v128.load(a + at), target)));
        break;
      }
      case Op.Share: {
        if (!liveA) break;
        const tiny = splat(1e-200);
        for (let at: usize = 0; at < ROW; at += 16) {
          v128.store(a + at, mul(v128.load(a + at), f64x2.div(v128.load(b + at), most(v128.load(c + at), tiny))));
        }
        break;
      }
      case Op.Floating: {
        if (!liveB) {
          clear(a, live + ia);
          clear(c, live + ic);
          break;
        }
        store<u8>(live + ia, 1);
        store<u8>(live + ic, 1);
        const multiplier = entry(numbers, step * 4 + 1);
        const floor = entry(numbers, step * 4 + 2);
        const cap = entry(numbers, step * 4 + 3);
        const slope = mul(multiplier, splat(scale));
        const margin = mulAdd(multiplier, splat(shift), weight);
        for (let at: usize = 0; at < ROW; at += 16) {
          const balance = v128.load(b + at);
          v128.store(a + at, balance);
          v128.store(c + at, mul(least(most(mulAdd(slope, v128.load(index + at), margin), floor), cap), balance));
        }
        break;
      }
      case Op.Note:
        if (!liveB) clear(a, live + ia);
        else if (liveB !== UNCHANGED) {
          for (let at: usize = 0; at < ROW; at += 16) v128.store(a + at, v128.load(b + at));
          store<u8>(live + ia, 1);
          store<u8>(live + ib, UNCHANGED);
        }
        break;
      case Op.SkipIfEmpty:
        if (!liveA) step += ic;
        break;
    }
  }
}

/**
 * Adds a month's discounted cash to each holding's row of `values`, and with `flows` its weighted sum over paths there.
 * A holding is three row numbers (interest, opening, closing). Its coupon is 1 unless its interest row is a balance.
 */
export function discountMonth(
  holdings: usize,
  coupons: usize,
  count: i32,
  scales: usize,
  rows: usize,
  live: usize,
  discount: usize,
  factor: f64,
  values: usize,
  weights: usize,
  flows: usize,
): void {
  for (let h: usize = 0; h < <usize>count; h++) {
    const ia = <usize>load<i32>(holdings + h * 12);
    const ib = <usize>load<i32>(holdings + h * 12, 4);
    if (!(load<u8>(live + ia) | load<u8>(live + ib))) continue;
    const interest = rows + ia * ROW;
    const opening = rows + ib * ROW;
    const ic = <usize>load<i32>(holdings + h * 12, 8);
    const closing = rows + ic * ROW;
    const scale = mul(entry(scales, h), splat(factor));
    const coupon = entry(coupons, h);
    const value = values + h * ROW;
    if (flows) {
      let total = splat(0);
      for (let at: usize = 0; at < ROW; at += 16) {
        const cash = mulAdd(coupon, v128.load(interest + at), sub(v128.load(opening + at), v128.load(closing + at)));
        const present = mul(cash, v128.load(discount + at));
        v128.store(value + at, mulAdd(scale, present, v128.load(value + at)));
        total = mulAdd(present, v128.load(weights + at), total);
      }
      total = mul(total, scale);
      store<f64>(flows + h * 8, load<f64>(flows + h * 8) + f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1));
    } else if (!ib || load<u8>(live + ic) === UNCHANGED) {
      const due = mul(coupon, scale);
      for (let at: usize = 0; at < ROW; at += 16) {
        v128.store(
          value + at,
          mulAdd(v128.load(interest + at), mul(due, v128.load(discount + at)), v128.load(value + at)),
        );
      }
    } else if (ia === ib) {
      const due = mulAdd(coupon, scale, scale);
      for (let at: usize = 0; at < ROW; at += 16) {
        const cash = sub(mul(due, v128.load(opening + at)), mul(scale, v128.load(closing + at)));
        v128.store(value + at, mulAdd(cash, v128.load(discount + at), v128.load(value + at)));
      }
    } else {
      for (let at: usize = 0; at < ROW; at += 16) {
        const cash = add(v128.load(interest + at), sub(v128.load(opening + at), v128.load(closing + at)));
        v128.store(value + at, mulAdd(cash, mul(scale, v128.load(discount + at)), v128.load(value + at)));
      }
    }
  }
}
