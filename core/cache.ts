/** Values under keys. */
export interface Cache<T> {
  /** The value under a key, if there is one. */
  readonly find: (key: unknown) => T | undefined;
  /** The value under a key, which is made if there is none. */
  readonly obtain: (key: unknown, make: () => T) => T;
}

/**
 * A cache whose values together weigh at most `capacity`. When it is full, those used longest ago
 * go; a value heavier than the whole cache is never kept.
 */
export function createCache<T>(capacity: number, weigh: (value: T) => number): Cache<T> {
  const entries = new Map<unknown, { readonly value: T; used: boolean }>();
  let weight = 0;

  function find(key: unknown): T | undefined {
    const entry = entries.get(key);
    if (entry) entry.used = true;
    return entry?.value;
  }

  function keep(key: unknown, value: T): T {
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
  }

  return { find, obtain: (key, make) => find(key) ?? keep(key, make()) };
}

/** The value under a key of a map that forgets nothing. It is made if there is none. */
export function remembered<K, T>(
  map: Pick<Map<K, T>, "get"> & { set(key: K, value: T): unknown },
  key: K,
  make: () => T,
): T {
  let value = map.get(key);
  if (value === undefined) map.set(key, value = make());
  return value;
}
