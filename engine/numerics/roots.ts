/** The root of f between two bounds, by Ridders' method; undefined if f has one sign at both. */
export function findRoot(f: (x: number) => number, low: number, high: number, tolerance = 1e-14): number | undefined {
  let [a, b, fa, fb] = [low, high, f(low), f(high)];
  if (fa === 0) return a;
  if (fb === 0) return b;
  if (!(Math.sign(fa) === -Math.sign(fb))) return undefined;
  let previous = Number.POSITIVE_INFINITY;
  for (let round = 0; round < 200; round++) {
    const middle = (a + b) / 2;
    const fm = f(middle);
    const spread = Math.sqrt(fm * fm - fa * fb);
    const x = spread > 0 && Number.isFinite(spread) ? middle + ((middle - a) * Math.sign(fa) * fm) / spread : middle;
    const fx = f(x);
    if (fx === 0 || Math.abs(b - a) <= tolerance || (x !== middle && Math.abs(x - previous) <= tolerance)) return x;
    previous = x;
    if (Math.sign(fm) !== Math.sign(fx)) [a, fa, b, fb] = [middle, fm, x, fx];
    else if (Math.sign(fa) !== Math.sign(fx)) [b, fb] = [x, fx];
    else [a, fa] = [x, fx];
  }
  return previous;
}

/** The root nearest to `guess`, looking outward in doubling steps as far as the bounds. */
export function findRootNear(
  f: (x: number) => number,
  guess: number,
  step: number,
  low: number,
  high: number,
): number | undefined {
  for (let reach = step; reach < 2 * (high - low); reach *= 2) {
    const root = findRoot(f, guess, Math.min(high, guess + reach)) ?? findRoot(f, Math.max(low, guess - reach), guess);
    if (root !== undefined) return root;
  }
  return undefined;
}
