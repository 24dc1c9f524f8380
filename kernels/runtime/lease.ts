/** Memory that is kept while it is in use, and goes back by itself once it is not. */

import { type Cache, createCache, type Keys } from "../../core/cache.ts";
import { bytesOf, type Floats, type Precision, zeros } from "../../core/floats.ts";
import { HEAVY_VALUES } from "../../core/tuning.ts";

/** A place for one value. */
export interface Lease<T> {
  /** The value, unless it has gone. Asking counts as using it. */
  readonly find: () => T | undefined;
  /** Keeps a value in place of the last, and gives it back. */
  readonly keep: (value: T) => T;
}

/** Calls each function that it is given after the next full collection, if the host can tell. */
const collections = typeof FinalizationRegistry === "function"
  ? new FinalizationRegistry<() => void>((call) => call())
  : undefined;

/**
 * A lease lets its value go once a whole round of the garbage collector has passed with no use. A
 * weak reference would lose it between any two tasks, and a timer is not there in every host. Where
 * the host does not tell of collections, the value stays until the next one takes its place.
 */
export function createLease<T>(): Lease<T> {
  let [held, used]: [T | undefined, boolean] = [undefined, false];
  function review(): void {
    if (used) collections?.register({}, review);
    else held = undefined;
    used = false;
  }
  return {
    find(): T | undefined {
      used = true;
      return held;
    },
    keep(value): T {
      if (held === undefined) collections?.register({}, review);
      [held, used] = [value, true];
      return value;
    },
  };
}

/** A cache that leases the last few values that are too heavy for their share of its capacity. */
export function createLeasingCache<K, T>(
  capacity: number,
  weigh: (value: T) => number,
  keys?: Keys<K>,
): Cache<K, T> {
  const ordinary = createCache<K, T>(capacity, weigh, keys);
  const heavy = createCache<K, Lease<T>>(HEAVY_VALUES, () => 1, keys);
  const find = (key: K): T | undefined => ordinary.find(key) ?? heavy.find(key)?.find();
  const keep = (key: K, value: T): T =>
    weigh(value) <= capacity / HEAVY_VALUES
      ? ordinary.keep(key, value)
      : heavy.obtain(key, createLease<T>).keep(value);
  return { find, keep, obtain: (key, make) => find(key) ?? keep(key, make()) };
}

/** Gives an array with anything in it, which is the caller's until the next call. */
export type Scratch = (precision: Precision, length: number, slack?: "or more") => Floats;

/** Scratch arrays that all lie in one leased buffer, as large as the largest so far. */
export function createScratch(): Scratch {
  const lease = createLease<Record<Precision, Floats>>();
  return (precision, length, slack) => {
    let whole = lease.find();
    if (!whole || whole[precision].length < length) {
      const f64 = zeros("f64", Math.ceil(length * bytesOf(precision) / bytesOf("f64")));
      whole = lease.keep({ f64, f32: new Float32Array(f64.buffer) });
    }
    return slack ? whole[precision] : whole[precision].subarray(0, length);
  };
}
