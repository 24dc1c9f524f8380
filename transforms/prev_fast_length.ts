import { unlessIndex } from "../core/arguments.ts";
import { checkChoice, checkLength, checkOptions, type OptionsOrIndex } from "../core/check.ts";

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
  const given = checkOptions(unlessIndex(options, arguments), ["real"]);
  const real = checkChoice("real", given.real, [true, false], false);
  function greatest(from: number, [prime, ...smaller]: readonly number[]): number {
    if (from > n) return 0;
    return prime
      ? Math.max(greatest(from * prime, [prime, ...smaller]), greatest(from, smaller))
      : from;
  }
  return greatest(1, real ? [5, 3, 2] : [11, 7, 5, 3, 2]);
}
