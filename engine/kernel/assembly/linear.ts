import { exp, isSmall, smallExp } from './math';
import { add, entry, least, most, mul, mulAdd, ROW, splat } from './rows';

/** out = base + weights · input, with `weights` m × n by rows. A zero `base` adds nothing; it may also be `out`. */
export function multiply(weights: usize, m: i32, n: i32, input: usize, base: usize, out: usize): void {
  const width = (<usize>n) << 3;
  for (let part: usize = 0; part < ROW; part += 64) {
    // Two rows by four vectors keeps eight sums in registers. An odd last row is paired with itself.
    for (let i = 0; i < m; i += 2) {
      const twin = <usize>min(i + 1, m - 1);
      const top = <usize>i * ROW + part;
      const bottom = twin * ROW + part;
      let a0 = splat(0);
      let a1 = a0;
      let a2 = a0;
      let a3 = a0;
      let b0 = a0;
      let b1 = a0;
      let b2 = a0;
      let b3 = a0;
      if (base) {
        a0 = v128.load(base + top);
        a1 = v128.load(base + top, 16);
        a2 = v128.load(base + top, 32);
        a3 = v128.load(base + top, 48);
        b0 = v128.load(base + bottom);
        b1 = v128.load(base + bottom, 16);
        b2 = v128.load(base + bottom, 32);
        b3 = v128.load(base + bottom, 48);
      }
      let first = weights + <usize>i * width;
      let second = weights + twin * width;
      const end = first + width;
      for (let at = input + part; first < end; first += 8, second += 8, at += ROW) {
        const u = v128.load64_splat(first);
        const v = v128.load64_splat(second);
        let x = v128.load(at);
        a0 = mulAdd(u, x, a0);
        b0 = mulAdd(v, x, b0);
        x = v128.load(at, 16);
        a1 = mulAdd(u, x, a1);
        b1 = mulAdd(v, x, b1);
        x = v128.load(at, 32);
        a2 = mulAdd(u, x, a2);
        b2 = mulAdd(v, x, b2);
        x = v128.load(at, 48);
        a3 = mulAdd(u, x, a3);
        b3 = mulAdd(v, x, b3);
      }
      v128.store(out + top, a0);
      v128.store(out + top, a1, 16);
      v128.store(out + top, a2, 32);
      v128.store(out + top, a3, 48);
      v128.store(out + bottom, b0);
      v128.store(out + bottom, b1, 16);
      v128.store(out + bottom, b2, 32);
      v128.store(out + bottom, b3, 48);
    }
  }
}

/** Runs steps of the form row = w₀·a + w₁·b + w₂·c: four addresses and three weights a step. */
export function combine(addresses: usize, weights: usize, count: i32): void {
  for (let step: usize = 0; step < <usize>count; step++) {
    const out = <usize>load<u32>(addresses + step * 16);
    const a = <usize>load<u32>(addresses + step * 16, 4);
    const b = <usize>load<u32>(addresses + step * 16, 8);
    const c = <usize>load<u32>(addresses + step * 16, 12);
    const wa = entry(weights, step * 3);
    const wb = entry(weights, step * 3 + 1);
    const wc = entry(weights, step * 3 + 2);
    for (let at: usize = 0; at < ROW; at += 16) {
      v128.store(out + at, mulAdd(wa, v128.load(a + at), mulAdd(wb, v128.load(b + at), mul(wc, v128.load(c + at)))));
    }
  }
}

/** out = scale × input + the row's entry of `shifts` (or nothing, if that is zero). */
export function affine(input: usize, rows: i32, scale: f64, shifts: usize, out: usize): void {
  const by = splat(scale);
  for (let row: usize = 0; row < <usize>rows; row++) {
    const shift = shifts ? entry(shifts, row) : splat(0);
    for (let at = row * ROW; at < (row + 1) * ROW; at += 16) {
      v128.store(out + at, mulAdd(by, v128.load(input + at), shift));
    }
  }
}

export function exponentials(input: usize, rows: i32, scale: f64, out: usize): void {
  const by = splat(scale);
  const end = <usize>rows * ROW;
  for (let at: usize = 0; at < end; at += 16) v128.store(out + at, exp(mul(by, v128.load(input + at))));
}

/** Row k + 1 of `out` is row k × exp(a × rate k + b × rate k + 1), with a and b for each step in `weights`. */
export function discounts(rates: usize, steps: i32, weights: usize, out: usize): void {
  for (let k: usize = 0; k < <usize>steps; k++) {
    const rate = rates + k * ROW;
    const before = out + k * ROW;
    const a = entry(weights, 2 * k);
    const b = entry(weights, 2 * k + 1);
    let widest = splat(0);
    for (let at: usize = 0; at < ROW; at += 16) {
      const x = mulAdd(a, v128.load(rate + at), mul(b, v128.load(rate + at, ROW)));
      const square = mul(x, x);
      widest = most(widest, square);
      v128.store(before + at, mul(v128.load(before + at), smallExp(x, square)), ROW);
    }
    if (isSmall(widest)) continue;
    for (let lane: usize = 0; lane < ROW; lane += 16) {
      const x = mulAdd(a, v128.load(rate + lane), mul(b, v128.load(rate + lane, ROW)));
      v128.store(before + lane, mul(v128.load(before + lane), exp(x)), ROW);
    }
  }
}

/** One row: the sum over rows of a × b. */
export function dot(a: usize, b: usize, rows: i32, out: usize): void {
  for (let lane: usize = 0; lane < ROW; lane += 16) {
    let sum = splat(0);
    for (let at = lane; at < <usize>rows * ROW; at += ROW) sum = add(sum, mul(v128.load(a + at), v128.load(b + at)));
    v128.store(out + lane, sum);
  }
}

/** Adds to entry i of `out` the sum over paths of row i × weight. */
export function accumulate(input: usize, rows: i32, weights: usize, out: usize): void {
  for (let i: usize = 0; i < <usize>rows; i++) {
    const row = input + i * ROW;
    let total = splat(0);
    for (let at: usize = 0; at < ROW; at += 16) total = mulAdd(v128.load(row + at), v128.load(weights + at), total);
    store<f64>(out + i * 8, load<f64>(out + i * 8) + f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1));
  }
}

/** One row: the least of `rows` rows. */
export function lowest(input: usize, rows: i32, out: usize): void {
  for (let lane: usize = 0; lane < ROW; lane += 16) {
    let low = v128.load(input + lane);
    for (let at = lane; at < <usize>rows * ROW; at += ROW) low = least(low, v128.load(input + at));
    v128.store(out + lane, low);
  }
}
