/** A cache of the last few things made, by key. */
export function recent<T>(capacity: number, dispose?: (value: T) => void): (key: string, make: () => T) => T {
  const kept = new Map<string, T>();
  return (key, make) => {
    const value = kept.has(key) ? (kept.get(key) as T) : make();
    kept.delete(key);
    kept.set(key, value);
    if (kept.size > capacity) {
      const [[oldest, dropped]] = kept;
      kept.delete(oldest);
      dispose?.(dropped);
    }
    return value;
  };
}
