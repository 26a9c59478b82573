import { useRef } from 'react';

/** A key for each row in view. One that comes into view takes the key of one that has left, and so its elements, which are slow to make. */
export function useRecycledKeys(ids: string[]): number[] {
  const held = useRef(new Map<string, number>());
  const inView = new Set(ids);
  const free = [...held.current].flatMap(([id, key]) => (inView.has(id) ? [] : key));
  let unused = Math.max(-1, ...held.current.values()) + 1;
  const keys = ids.map((id) => held.current.get(id) ?? free.shift() ?? unused++);
  held.current = new Map(ids.map((id, i) => [id, keys[i]]));
  return keys;
}
