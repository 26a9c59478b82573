// For rate models without closed-form bond prices.
import { add, entry, least, most, mul, mulAdd, ROW, splat, sub } from './rows';

/** Row k of `out` reads row k of `table` (`nodes` wide) at scale × state + shift, by a parabola through three nodes. */
export function lookUp(states: usize, rows: i32, table: usize, nodes: i32, scale: f64, shift: f64, out: usize): void {
  const by = splat(scale);
  const plus = splat(shift);
  const one = splat(1);
  const half = splat(0.5);
  const zero = splat(0);
  const last = splat(nodes - 1);
  const inner = splat(nodes - 2);
  for (let row: usize = 0; row < <usize>rows; row++) {
    const line = table + ((row * <usize>nodes - 1) << 3);
    for (let at = row * ROW; at < (row + 1) * ROW; at += 16) {
      const place = least(most(mulAdd(by, v128.load(states + at), plus), zero), last);
      const node = least(most(f64x2.nearest(place), one), inner);
      const t = sub(place, node);
      const index = i32x4.trunc_sat_f64x2_s_zero(node);
      const a = line + ((<usize>i32x4.extract_lane(index, 0)) << 3);
      const b = line + ((<usize>i32x4.extract_lane(index, 1)) << 3);
      const left = v128.load64_lane(b, v128.load64_zero(a), 1);
      const centre = v128.load64_lane(b + 8, v128.load64_zero(a + 8), 1);
      const right = v128.load64_lane(b + 16, v128.load64_zero(a + 16), 1);
      const bend = sub(add(left, right), add(centre, centre));
      v128.store(out + at, mulAdd(mul(t, half), mulAdd(t, bend, sub(right, left)), centre));
    }
  }
}

/** One step of backward induction, with a row for each node and a bond in each lane. */
export function rollBack(input: usize, nodes: i32, firsts: usize, weights: usize, band: i32, out: usize): void {
  for (let node: usize = 0; node < <usize>nodes; node++) {
    const from = input + <usize>load<i32>(firsts + (node << 2)) * ROW;
    for (let part: usize = 0; part < ROW; part += 64) {
      let s0 = splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      for (let j: usize = 0; j < <usize>band; j++) {
        const weight = entry(weights, node * <usize>band + j);
        const at = from + j * ROW + part;
        s0 = mulAdd(weight, v128.load(at), s0);
        s1 = mulAdd(weight, v128.load(at, 16), s1);
        s2 = mulAdd(weight, v128.load(at, 32), s2);
        s3 = mulAdd(weight, v128.load(at, 48), s3);
      }
      const to = out + node * ROW + part;
      v128.store(to, s0);
      v128.store(to, s1, 16);
      v128.store(to, s2, 32);
      v128.store(to, s3, 48);
    }
  }
}
