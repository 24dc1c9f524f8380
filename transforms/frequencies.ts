/** The frequency of each bin. */

import { optional } from "../core/arguments.ts";
import { binCount } from "../core/bins.ts";
import { checkLength } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import { type Owned, zeros } from "../core/floats.ts";

function frequencies(
  n: number,
  count: number,
  firstNegative: number,
  spacing = 1,
): Owned<Float64Array> {
  if (!Number.isFinite(spacing) || spacing === 0) {
    refuse("invalid-argument", "spacing", "a finite number other than 0", spacing);
  }
  const result = zeros("f64", count) as Owned<Float64Array>;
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
export function fftfreq(n: number, spacing: number = 1): Owned<Float64Array> {
  return frequencies(checkLength("n", n), n, n / 2, optional(spacing, arguments, 2));
}

/** The frequencies of the ⌊n/2⌋ + 1 bins of `rfft`, in cycles for each unit of `spacing`. */
export function rfftfreq(n: number, spacing: number = 1): Owned<Float64Array> {
  return frequencies(checkLength("n", n), binCount(n), Infinity, optional(spacing, arguments, 2));
}
