/** The one cache: of compiled plans, and of whatever else takes long to make. */

import { createCache, type Keys } from "../../../core/cache.ts";
import type { Floats, Precision } from "../../../core/floats.ts";
import { sum } from "../../../core/integers.ts";
import type { Backend } from "../../../core/options.ts";
import { CACHE_BYTES, HEAVY_VALUES } from "../../../core/tuning.ts";
import { createLease, type Lease } from "./lease.ts";

/** All that tells one value in the cache from another. */
export interface Key {
  /** What the value is for. Values of one job have one type. */
  readonly job: string;
  readonly n: number;
  readonly inverse?: boolean;
  readonly norm?: string;
  readonly precision?: Precision;
  readonly backend?: Backend;
  /** Whatever else counts, such as the settings of `keyOf`, or the number of a caller's plan. */
  readonly detail?: string | number;
}

/** A value that knows how much memory it keeps alive. */
export interface Weighed {
  readonly bytes: number;
}

/** The memory of some arrays. */
export function bytesIn(arrays: Readonly<Record<string, Floats>>): number {
  return sum(Object.values(arrays).map(({ byteLength }) => byteLength));
}

/** The key of a value that depends only on some settings, which are plain data with finite numbers. */
export function keyOf(job: string, settings: unknown): Pick<Key, "job" | "n" | "detail"> {
  return { job, n: 0, detail: JSON.stringify(settings) };
}

const KEYS: Keys<Key> = {
  hash: ({ n, detail }) => detail ?? n,
  equals: (a, b) =>
    a.job === b.job && a.n === b.n && a.inverse === b.inverse && a.norm === b.norm &&
    a.precision === b.precision && a.backend === b.backend && a.detail === b.detail,
};

const light = createCache<Key, Weighed>(CACHE_BYTES, ({ bytes }) => bytes, KEYS);

/** A value that would take much of the budget is held by a lease instead, and so only while in use. */
const heavy = createCache<Key, Lease<Weighed>>(HEAVY_VALUES, () => 1, KEYS);

/** The value under a key, if there is one. */
export function found<T extends Weighed>(key: Key): T | undefined {
  return (light.find(key) ?? heavy.find(key)?.find()) as T | undefined;
}

/** Keeps a value under a new key, and gives it back. */
export function keep<T extends Weighed>(
  { job, n, inverse, norm, precision, backend, detail }: Key,
  value: T,
): T {
  // A copy, which keeps nothing else of the caller's alive.
  const key = { job, n, inverse, norm, precision, backend, detail };
  if (value.bytes <= CACHE_BYTES / HEAVY_VALUES) light.keep(key, value);
  else heavy.obtain(key, createLease<Weighed>).keep(value);
  return value;
}

/** The value under a key. If there is none, it is made from the key, and kept. */
export function cached<K extends Key, T extends Weighed>(key: K, make: (key: K) => T): T {
  return found<T>(key) ?? keep(key, make(key));
}

/** The same for the entries of some parameters. */
export function cachedValues<V extends Readonly<Record<string, Floats>>>(
  key: Key,
  make: () => V,
): V {
  return cached(key, () => {
    const values = make();
    return { values, bytes: bytesIn(values) };
  }).values;
}
