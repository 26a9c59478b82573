// Points are 32-bit cells of the unit interval, LANES to a dimension.
import { LANES } from './rows';

const CELLS: usize = <usize>LANES * 4;

/**
 * A batch of a base-2 net from index `start`. `table` has a row of `stride` bytes, a multiple of 16, for the shifts, one
 * of scratch, and one for each bit of the index: the columns that the bit adds, by XOR.
 */
export function binaryPoints(table: usize, stride: usize, start: u32, dimensions: i32, out: usize): void {
  const firsts = table + stride;
  const columns = firsts + stride;
  memory.copy(firsts, table, stride);
  for (let bits = start; bits; bits &= bits - 1) {
    const column = columns + <usize>ctz(bits) * stride;
    for (let d: usize = 0; d < stride; d += 16)
      v128.store(firsts + d, v128.xor(v128.load(firsts + d), v128.load(column + d)));
  }
  for (let d: usize = 0; d < <usize>dimensions * 4; d += 4) {
    const odd = v128.and(v128.load32_splat(columns + d), i32x4(0, -1, 0, -1));
    const upper = v128.and(v128.load32_splat(columns + stride + d), i32x4(0, 0, -1, -1));
    const first = v128.xor(v128.load32_splat(firsts + d), v128.xor(odd, upper));
    const second = v128.xor(first, v128.load32_splat(columns + 2 * stride + d));
    const eight = v128.load32_splat(columns + 3 * stride + d);
    const sixteen = v128.load32_splat(columns + 4 * stride + d);
    const row = out + d * <usize>LANES;
    storeEight(row, first, second, i32x4.splat(0));
    storeEight(row + 32, first, second, eight);
    storeEight(row + 64, first, second, sixteen);
    storeEight(row + 96, first, second, v128.xor(eight, sixteen));
  }
}

function storeEight(out: usize, first: v128, second: v128, flip: v128): void {
  v128.store(out, v128.xor(first, flip));
  v128.store(out, v128.xor(second, flip), 16);
}

function rotate(x: v128, by: i32): v128 {
  return v128.or(i32x4.shl(x, by), i32x4.shr_u(x, 32 - by));
}

/** Threefry-2x32-20 (Salmon and others, 2011). The counter is (index, dimension / 2); `out` has an even row count. */
export function randomPoints(key0: u32, key1: u32, start: u32, dimensions: i32, out: usize): void {
  for (let d = 0; d < dimensions; d += 2) {
    for (let lane = 0; lane < LANES; lane += 4) {
      let now = key1;
      let next = key0 ^ key1 ^ 0x1bd11bda;
      let last = key0;
      let a = i32x4.add(i32x4.splat(start + lane + key0), i32x4(0, 1, 2, 3));
      let b = i32x4.splat((d >> 1) + key1);
      for (let group = 1; group <= 5; group++) {
        const turns = group & 1 ? 0x061a0f0d : 0x18101d11;
        for (let round = 0; round < 32; round += 8) {
          a = i32x4.add(a, b);
          b = v128.xor(rotate(b, (turns >> round) & 31), a);
        }
        a = i32x4.add(a, i32x4.splat(now));
        b = i32x4.add(b, i32x4.splat(next + group));
        const used = now;
        now = next;
        next = last;
        last = used;
      }
      const at = out + <usize>d * CELLS + <usize>lane * 4;
      v128.store(at, a);
      v128.store(at + CELLS, b);
    }
  }
}
