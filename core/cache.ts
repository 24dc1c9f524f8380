/** Gives the value under a key, and makes it if there is none. */
export type Cache<T> = (key: unknown, make: () => T) => T;

/**
 * A cache whose values together weigh at most `capacity`. When it is full, those used longest ago
 * go; a value heavier than the whole cache is never kept.
 */
export function createCache<T>(capacity: number, weigh: (value: T) => number): Cache<T> {
  const entries = new Map<unknown, { readonly value: T; used: boolean }>();
  let weight = 0;
  return (key, make) => {
    const hit = entries.get(key);
    if (hit) {
      hit.used = true;
      return hit.value;
    }
    const value = make();
    if (weigh(value) > capacity) return value;
    weight += weigh(value);
    // The clock algorithm: a hit only sets a flag, which buys the entry one more round.
    for (const [oldKey, entry] of entries) {
      if (weight <= capacity) break;
      entries.delete(oldKey);
      if (entry.used) entries.set(oldKey, { value: entry.value, used: false });
      else weight -= weigh(entry.value);
    }
    entries.set(key, { value, used: false });
    return value;
  };
}
