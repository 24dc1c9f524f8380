/** The frequency of each bin. */

import { checkLength } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import { zeros } from "../core/floats.ts";

function frequencies(
  n: number,
  spacing: number,
  count: number,
  firstNegative: number,
): Float64Array {
  if (!Number.isFinite(spacing) || spacing === 0) {
    refuse("invalid-argument", "spacing", "a finite number other than 0", spacing);
  }
  const result = zeros("f64", count) as Float64Array;
  for (let k = 1; k < count; k++) result[k] = (k < firstNegative ? k : k - n) / (n * spacing);
  return result;
}

/**
 * The frequencies of the n bins of `fft`, in cycles for each unit of `spacing`, the distance between
 * two samples. The negative ones follow the positive.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { fftfreq } from "@kron/fft";
 *
 * assert.deepEqual([...fftfreq(5, 0.1)], [0, 2, 4, -4, -2]);
 * ```
 */
export function fftfreq(n: number, spacing: number = 1): Float64Array {
  return frequencies(checkLength("n", n), spacing, n, n / 2);
}

/** The frequencies of the ⌊n/2⌋ + 1 bins of `rfft`, in cycles for each unit of `spacing`. */
export function rfftfreq(n: number, spacing: number = 1): Float64Array {
  return frequencies(checkLength("n", n), spacing, (n >> 1) + 1, Infinity);
}
