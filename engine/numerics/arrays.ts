export type Numbers = ArrayLike<number>;

export function range(count: number): number[] {
  const places: number[] = [];
  for (let i = 0; i + 1 <= count; i++) places.push(i);
  return places;
}

export function tabulate(count: number, at: (index: number) => number): Float64Array {
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) values[i] = at(i);
  return values;
}

export function unitVectors(size: number): Float64Array[] {
  return range(size).map((j) => tabulate(size, (i) => Number(i === j)));
}

export function sum(values: Numbers): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: Numbers): number {
  return sum(values) / values.length;
}

/** A loop of its own: one that has met several kinds of array runs two to ten times as slowly. */
function dotOfDoubles(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function dot(a: Numbers, b: Numbers): number {
  if (a instanceof Float64Array && b instanceof Float64Array) return dotOfDoubles(a, b);
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** target += scale × values */
export function addScaled(target: Float64Array, values: Numbers, scale: number): Float64Array {
  for (let i = 0; i < target.length; i++) target[i] += scale * values[i];
  return target;
}

export function linearCombination(vectors: Numbers[], weights: Numbers): Float64Array {
  const total = new Float64Array(vectors[0].length);
  for (const [i, vector] of vectors.entries()) addScaled(total, vector, weights[i]);
  return total;
}

export function concatenate(parts: Numbers[]): Float64Array {
  const whole = new Float64Array(sum(parts.map((part) => part.length)));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function transpose(matrix: Numbers, rows: number): Float64Array {
  const columns = matrix.length / rows;
  return tabulate(matrix.length, (i) => matrix[(i % rows) * columns + Math.floor(i / rows)]);
}

export function indexOfLeast(values: Numbers): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] < values[best]) best = i;
  return best;
}

export function isPowerOfTwo(n: number): boolean {
  return Number.isInteger(n) && n >= 1 && 2 ** Math.round(Math.log2(n)) === n;
}

/** Items in groups by a key, in the order met. */
export function groupedBy<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

export function inChunks<Item>(items: Item[], size: number): Item[][] {
  return range(Math.ceil(items.length / size)).map((i) => items.slice(i * size, (i + 1) * size));
}
