/** Windows, under SciPy's names. */

import { optional } from "../../core/arguments.ts";
import { checkChoice, checkLength, checkOptions, isList } from "../../core/check.ts";
import { FftError } from "../../core/error.ts";
import { type Owned, zeros } from "../../core/floats.ts";
import { checkNumbers, type Numbers } from "../../core/numbers.ts";
import { checkOut } from "../../transforms/runner.ts";
import type { WindowKind } from "./kinds.ts";
import { namedWeights } from "./named.ts";

export type { WindowKind, WindowName } from "./kinds.ts";

/** The options of {@linkcode getWindow}. */
export interface WindowOptions {
  /**
   * Whether its two ends are alike, as for a filter. By default it is periodic, as for a spectrum. A
   * suffix on the window's name overrides this.
   */
  readonly symmetric?: boolean;
  /** The array for the result. */
  readonly out?: Float64Array;
}

/**
 * The n weights of a window, as `scipy.signal.get_window` gives them.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { getWindow } from "@kron/fft/signal";
 *
 * assert.deepEqual([...getWindow("bartlett", 4)], [0, 0.5, 1, 0.5]);
 * assert.deepEqual([...getWindow(["tukey", 1], 3, { symmetric: true })], [0, 1, 0]);
 * assert.deepEqual([...getWindow("triang_symmetric", 3)], [0.5, 1, 0.5]);
 * ```
 */
export function getWindow(
  window: WindowKind,
  n: number,
  options?: WindowOptions,
): Owned<Float64Array> {
  const given = checkOptions(optional(options, arguments, 3), ["symmetric", "out"]);
  const symmetric = checkChoice("symmetric", given.symmetric, [true, false], false);
  const out = checkOut(given.out, "f64", checkLength("n", n));
  const weights = namedWeights("window", window, n, symmetric);
  out?.set(weights);
  return (out ?? weights) as Owned<Float64Array>;
}

function isWeights(window: unknown): window is Numbers {
  return isList(window) && typeof (window as unknown[])[0] !== "string";
}

/** How many weights a window holds, if it is given by some. */
export function sizeOfWindow(window: unknown): number | undefined {
  return isWeights(window) && window.length > 0 ? window.length : undefined;
}

/** A copy of the caller's own weights. */
function ownWeights(name: string, size: number, window: Numbers): Owned<Float64Array> {
  checkNumbers(name, window);
  const { length } = window;
  if (length !== size) {
    throw new FftError("size-mismatch", `${name} must hold ${size} weights, but got ${length}`);
  }
  const weights = zeros("f64", size) as Owned<Float64Array>;
  weights.set(window);
  return weights;
}

/**
 * A new array of a named window's weights, or of the caller's own. It is periodic unless its name
 * says otherwise, and Hann's by default.
 */
export function checkWindow(
  name: string,
  size: number,
  window: unknown = "hann",
): Owned<Float64Array> {
  const own = isWeights(window);
  const weights = own ? ownWeights(name, size, window) : namedWeights(name, window, size, false);
  // A named window is finite, but it too can be all 0, as "hann_symmetric" is at a size of 2.
  const finite = !own || weights.every(Number.isFinite);
  if (finite && weights.some((weight) => weight !== 0)) return weights;
  throw new FftError("invalid-option", `${name} must have finite weights, not all of them 0`);
}
