/** The lengths that are fastest to transform. */

import { unlessIndex } from "../core/arguments.ts";
import { checkChoice, checkLength, checkOptions, type OptionsOrIndex } from "../core/check.ts";

/** Checks the options, and gives the primes that a fast length may have. */
function primesFor(options: { readonly real?: boolean } | undefined): readonly number[] {
  const { real } = checkOptions(options, ["real"]);
  return checkChoice("real", real, [true, false], false) ? [5, 3, 2] : [11, 7, 5, 3, 2];
}

/**
 * The least length from n up with no prime factor above 11, as SciPy's `next_fast_len`; with
 * `real`, none above 5. Every length works, but these are the fastest.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { nextFastLength } from "@kron/fft";
 *
 * assert.equal(nextFastLength(8759), 8800);
 * ```
 */
export function nextFastLength<I extends number = number>(
  n: number,
  options?: OptionsOrIndex<{ readonly real?: boolean }, I>,
): number {
  checkLength("n", n);
  const primes = primesFor(unlessIndex(options, arguments));
  function least(from: number, [prime, ...smaller]: readonly number[]): number {
    if (from >= n) return from;
    return prime
      ? Math.min(least(from * prime, [prime, ...smaller]), least(from, smaller))
      : Infinity;
  }
  return least(1, primes);
}

/**
 * The greatest length up to n with no prime factor above 11, as SciPy's `prev_fast_len`; with
 * `real`, none above 5. It is for cropping a signal, as `nextFastLength` is for padding one.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { prevFastLength } from "@kron/fft";
 *
 * assert.equal(prevFastLength(8759), 8750);
 * ```
 */
export function prevFastLength<I extends number = number>(
  n: number,
  options?: OptionsOrIndex<{ readonly real?: boolean }, I>,
): number {
  checkLength("n", n);
  const primes = primesFor(unlessIndex(options, arguments));
  function greatest(from: number, [prime, ...smaller]: readonly number[]): number {
    if (from > n) return 0;
    return prime
      ? Math.max(greatest(from * prime, [prime, ...smaller]), greatest(from, smaller))
      : from;
  }
  return greatest(1, primes);
}
