import type { Path } from '../../app/issues.ts';

type Node = Record<string | number, unknown>;

export function valueAt(data: unknown, path: Path): unknown {
  return path.reduce(
    (node, step) => (node && typeof node === 'object' && Object.hasOwn(node, step) ? (node as Node)[step] : undefined),
    data,
  );
}

/** Optional objects that go when their last field does. */
const PRUNED = ['floater', 'adjustable', 'coefficients', 'prices', 'simulation'];

/** A copy with one value changed. Setting a field to undefined removes it. */
export function withValue<Data>(data: Data, [step, ...rest]: Path, value: unknown): Data {
  const made = rest.length ? withValue(valueAt(data, [step]), rest, value) : value;
  const child =
    PRUNED.includes(step as string) && made && typeof made === 'object' && !Object.keys(made).length ? undefined : made;
  if (typeof step === 'number')
    return Object.assign(Array.isArray(data) ? [...data] : [], { [step]: child ?? '' }) as Data;
  const { [step]: _, ...others } = (data ?? {}) as Node;
  return (child === undefined ? others : { ...data, [step]: child }) as Data;
}

export function startsWith(path: Path, start: Path): boolean {
  return start.every((step, i) => step === path[i]);
}

export function moved<Item>(items: Item[], from: number, to: number): Item[] {
  const rest = items.filter((_, i) => i !== from);
  return [...rest.slice(0, to), items[from], ...rest.slice(to)];
}
