import { optional } from "../../core/arguments.ts";
import { checkChoice, checkCount, checkOptions } from "../../core/check.ts";
import type { Owned } from "../../core/floats.ts";
import { outputFor } from "../../transforms/runner.ts";

/** Which part of a full convolution is given. */
export type Mode = "full" | "same" | "valid";

/** The `mode` option. */
export function checkMode(mode: unknown): Mode {
  return checkChoice("mode", mode, ["full", "same", "valid"], "full");
}

/** A stretch of a full convolution along one axis. */
interface Span {
  readonly start: number;
  readonly length: number;
}

function middleOf(whole: number, length: number): Span {
  return { start: Math.floor((whole - length) / 2), length };
}

/** The stretch of the full convolution of two lengths that a mode keeps. */
export function spanOf(mode: Mode, a: number, b: number): Span {
  return middleOf(a + b - 1, { full: a + b - 1, same: a, valid: Math.abs(a - b) + 1 }[mode]);
}

/** The same along an axis that is not convolved, where a length of 1 repeats to match the other. */
export function repeatedSpanOf(mode: Mode, a: number, b: number): Span {
  const whole = Math.max(a, b);
  return middleOf(whole, mode === "same" ? a : whole);
}

/**
 * The lag of each entry of `correlate`, for inputs of some lengths.
 *
 * In the mode `"same"`, with an odd `lengthOfA` and an even `lengthOfB`, each is one less than
 * SciPy's `correlation_lags` gives. There SciPy's lags do not fit its own `correlate`; these do.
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
  const lags = outputFor(given.out, "f64", length);
  for (let at = 0; at < length; at++) lags[at] = start + at - (lengthOfB - 1);
  return lags as Owned<Float64Array>;
}
