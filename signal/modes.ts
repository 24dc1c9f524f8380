import { optional } from "../core/arguments.ts";
import { checkChoice, checkCount, checkOptions } from "../core/check.ts";
import { type Owned, zeros } from "../core/floats.ts";
import { checkOut } from "../transforms/runner.ts";

/** Which part of a full convolution is given. */
export type Mode = "full" | "same" | "valid";

/** The `mode` option. */
export function checkMode(mode: unknown): Mode {
  return checkChoice("mode", mode, ["full", "same", "valid"], "full");
}

/** The stretch of the full convolution of two lengths that a mode keeps. It is in the middle. */
export function spanOf(
  mode: Mode,
  a: number,
  b: number,
): { readonly start: number; readonly length: number } {
  const length = { full: a + b - 1, same: a, valid: Math.abs(a - b) + 1 }[mode];
  return { start: Math.floor((a + b - 1 - length) / 2), length };
}

/**
 * The lag of each entry of `correlate`, for inputs of some lengths.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { correlationLags } from "@kron/fft/signal";
 *
 * assert.deepEqual([...correlationLags(3, 2)], [-1, 0, 1, 2]);
 * ```
 */
export function correlationLags(
  lengthOfA: number,
  lengthOfB: number,
  options?: { readonly mode?: Mode; readonly out?: Float64Array },
): Owned<Float64Array> {
  const given = checkOptions(optional(options, arguments, 3), ["mode", "out"]);
  const { start, length } = spanOf(
    checkMode(given.mode),
    checkCount("lengthOfA", lengthOfA),
    checkCount("lengthOfB", lengthOfB),
  );
  const lags = checkOut(given.out, "f64", length) ?? zeros("f64", length);
  for (let at = 0; at < length; at++) lags[at] = start + at - (lengthOfB - 1);
  return lags as Owned<Float64Array>;
}
