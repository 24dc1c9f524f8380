/** Values under keys. */
export interface Cache<K, T> {
  /** The value under a key, if there is one. */
  readonly find: (key: K) => T | undefined;
  /** Keeps a value under a new key, and gives it back. */
  readonly keep: (key: K, value: T) => T;
  /** The value under a key, which is made if there is none. */
  readonly obtain: (key: K, make: () => T) => T;
}

/** How to tell keys apart that are records: equal ones must have the same hash. */
export interface Keys<K> {
  readonly hash: (key: K) => unknown;
  readonly equals: (a: K, b: K) => boolean;
}

interface Entry<K, T> {
  readonly key: K;
  readonly value: T;
  used: boolean;
}

/**
 * A cache whose values together weigh at most `capacity`. When it is full, those used longest ago
 * go; a value heavier than the whole cache is never kept.
 */
export function createCache<K, T>(
  capacity: number,
  weigh: (value: T) => number,
  { hash, equals }: Keys<K> = { hash: (key) => key, equals: Object.is },
): Cache<K, T> {
  const queue = new Set<Entry<K, T>>();
  const buckets = new Map<unknown, readonly Entry<K, T>[]>();
  let weight = 0;

  function find(key: K): T | undefined {
    for (const entry of buckets.get(hash(key)) ?? []) {
      if (!equals(entry.key, key)) continue;
      entry.used = true;
      return entry.value;
    }
    return undefined;
  }

  function drop(entry: Entry<K, T>): void {
    const others = buckets.get(hash(entry.key))!.filter((other) => other !== entry);
    if (others.length > 0) buckets.set(hash(entry.key), others);
    else buckets.delete(hash(entry.key));
    weight -= weigh(entry.value);
  }

  function keep(key: K, value: T): T {
    if (weigh(value) > capacity) return value;
    weight += weigh(value);
    // The clock algorithm: a hit only sets a flag, which buys the entry one more round.
    for (const entry of queue) {
      if (weight <= capacity) break;
      queue.delete(entry);
      if (entry.used) queue.add(entry);
      else drop(entry);
      entry.used = false;
    }
    const entry = { key, value, used: true };
    queue.add(entry);
    buckets.set(hash(key), [...buckets.get(hash(key)) ?? [], entry]);
    return value;
  }

  return { find, keep, obtain: (key, make) => find(key) ?? keep(key, make()) };
}

/** The value under a key of a map that forgets nothing. It is made if there is none. */
export function remembered<K, T>(
  map: Pick<Map<K, T>, "get"> & { set(key: K, value: T): unknown },
  key: K,
  make: () => T,
): T {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}

/** A function that makes its value at the first call, and gives the same one ever after. */
export function once<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => value ??= make();
}
