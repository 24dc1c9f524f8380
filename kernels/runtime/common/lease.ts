/** Memory that is kept while it is in use, and goes back by itself once it is not. */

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
