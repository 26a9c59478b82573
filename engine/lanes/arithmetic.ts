// Each operation is rounded once, as IEEE 754 says, so every processor gives the same bits.
import { type Lanes, pure, traced } from './trace.ts';

function apply(name: string, ...inputs: Lanes[]): Lanes {
  return pure(name, inputs.map(traced));
}

export function add(a: Lanes, b: Lanes): Lanes {
  if (typeof a === 'number' && typeof b === 'number') return a + b;
  return a === 0 ? b : b === 0 ? a : apply('add', a, b);
}

export function sub(a: Lanes, b: Lanes): Lanes {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return b === 0 ? a : apply('sub', a, b);
}

export function mul(a: Lanes, b: Lanes): Lanes {
  if (typeof a === 'number' && typeof b === 'number') return a * b;
  return a === 0 || b === 0 ? 0 : a === 1 ? b : b === 1 ? a : apply('mul', a, b);
}

export function div(a: Lanes, b: Lanes): Lanes {
  if (typeof a === 'number' && typeof b === 'number') return a / b;
  return b === 1 ? a : apply('div', a, b);
}

export function min(a: Lanes, b: Lanes): Lanes {
  return typeof a === 'number' && typeof b === 'number' ? Math.min(a, b) : apply('min', a, b);
}

export function max(a: Lanes, b: Lanes): Lanes {
  return typeof a === 'number' && typeof b === 'number' ? Math.max(a, b) : apply('max', a, b);
}

export function sqrt(x: Lanes): Lanes {
  return typeof x === 'number' ? Math.sqrt(x) : apply('sqrt', x);
}

export function abs(x: Lanes): Lanes {
  return typeof x === 'number' ? Math.abs(x) : apply('andNot', x, -0);
}

/** `x`, negated where `sign` is negative. */
export function signedBy(x: Lanes, sign: Lanes): Lanes {
  return typeof sign === 'number' ? mul(x, sign < 0 ? -1 : 1) : apply('xor', x, apply('and', sign, -0));
}

/** A mask, for `select` and `whenAnywhere`. */
export function below(a: Lanes, b: Lanes): Lanes {
  return typeof a === 'number' && typeof b === 'number' ? Number(a < b) : apply('below', a, b);
}

export function select(mask: Lanes, yes: Lanes, no: Lanes): Lanes {
  if (typeof mask === 'number') return mask ? yes : no;
  return no === 0 ? apply('and', yes, mask) : yes === 0 ? apply('andNot', no, mask) : apply('select', yes, no, mask);
}

/** a × b + c, rounded twice. A fused multiply-add is relaxed SIMD, whose bits depend on the processor. */
export function mulAdd(a: Lanes, b: Lanes, c: Lanes): Lanes {
  return add(mul(a, b), c);
}

export function clamp(x: Lanes, low: Lanes, high: Lanes): Lanes {
  return min(max(x, low), high);
}

/** part / whole, which is zero where both are. */
export function shareOf(part: Lanes, whole: Lanes): Lanes {
  return div(part, max(whole, 1e-30));
}

export function sumOf<Item>(items: Item[], term: (item: Item, index: number) => Lanes): Lanes {
  return items.reduce<Lanes>((sofar, item, i) => add(sofar, term(item, i)), 0);
}
