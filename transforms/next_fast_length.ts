import { unlessIndex } from "../core/arguments.ts";
import { checkChoice, checkLength, checkOptions, type OptionsOrIndex } from "../core/check.ts";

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
  const given = checkOptions(unlessIndex(options, arguments), ["real"]);
  const real = checkChoice("real", given.real, [true, false], false);
  function least(from: number, [prime, ...smaller]: readonly number[]): number {
    if (from >= n) return from;
    return prime
      ? Math.min(least(from * prime, [prime, ...smaller]), least(from, smaller))
      : Infinity;
  }
  return least(1, real ? [5, 3, 2] : [11, 7, 5, 3, 2]);
}
