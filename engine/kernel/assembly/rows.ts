// AssemblyScript. A row holds one double for each path of a batch; matrices are rows laid end to end.
// scripts/generate.mjs inlines the helpers, and writes out in full each loop of `at` over a row.

export const LANES: i32 = 32;
export const ROW: usize = 256;

export function splat(value: f64): v128 {
  return f64x2.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a × b + c, rounded twice. A fused multiply-add is relaxed SIMD, whose bits depend on the processor. */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** The pseudo-minimum is one instruction; `f64x2.min` spends several on NaNs. */
export function least(a: v128, b: v128): v128 {
  return f64x2.pmin(a, b);
}

export function most(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b);
}

/** Entry `index` of a table of doubles, in both lanes. V8 loads this faster than it builds a literal. */
export function entry(table: usize, index: usize): v128 {
  return v128.load64_splat(table + (index << 3));
}
