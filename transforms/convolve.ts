/** Convolution and correlation of real sequences, with the modes of `scipy.signal`. */

import { checkArity } from "../core/arguments.ts";
import { checkChoice, checkOptions } from "../core/check.ts";
import { allocating } from "../core/error.ts";
import { type Floats, type Owned, type Precision, precisionOf, zeros } from "../core/floats.ts";
import { checkNotEmpty, copyInto, type Numbers, toFloats } from "../core/numbers.ts";
import { type Backend, checkBackend } from "../core/options.ts";
import { enginesOf } from "../kernels/kernel.ts";
import { automatically } from "./convolution_choice.ts";
import { byTransforms, directly } from "./convolution_methods.ts";

/** The options of {@linkcode convolve} and {@linkcode correlate}. */
export interface ConvolveOptions {
  /**
   * `"full"` (the default) has every overlap; `"same"` is the middle of that, as long as `a`;
   * `"valid"` has only the overlaps that need no padding.
   */
  readonly mode?: "full" | "same" | "valid";
  /**
   * `"direct"` works out the sums. `"fft"` uses transforms, through which a NaN spoils its whole
   * block. `"auto"`, the default, sums small jobs directly, and at any size gives NaN or infinity
   * only where the sums do.
   */
  readonly method?: "auto" | "direct" | "fft";
  /** `"auto"` by default. */
  readonly backend?: Backend;
}

/** Single precision if both inputs are, else double. */
export type ResultForBoth<A, B> = Owned<
  [A, B] extends [Float32Array, Float32Array] ? Float32Array
    : Float32Array extends A & B ? Floats
    : Float64Array
>;

const METHODS = { auto: automatically, direct: directly, fft: byTransforms } as const;

function convolution(a: Floats, b: Floats, options: ConvolveOptions | undefined): Floats {
  const given = checkOptions(options, ["mode", "method", "backend"]);
  const mode = checkChoice("mode", given.mode, ["full", "same", "valid"], "full");
  const method = checkChoice("method", given.method, ["auto", "direct", "fft"], "auto");
  const backend = checkBackend(given.backend);
  // A back end that the host lacks is refused even where the sums need none.
  if (backend !== "auto") enginesOf(backend);
  const precision: Precision = precisionOf(a) === precisionOf(b) ? precisionOf(a)! : "f64";
  const [signal, kernel] = a.length >= b.length ? [a, b] : [b, a];
  const full = checkNotEmpty("a", a).length + checkNotEmpty("b", b).length - 1;
  const length = { full, same: a.length, valid: signal.length - kernel.length + 1 }[mode];
  const job = { signal, kernel, start: Math.floor((full - length) / 2), backend };
  return allocating(() => METHODS[method](job, zeros(precision, length)));
}

/**
 * y[k] = Σ a[j] b[k - j]. A small job is summed directly, inputs of like size take one transform
 * each, and a long signal goes block by block.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { convolve } from "@kron/fft";
 *
 * assert.deepEqual([...convolve([1, 2, 3], [1, 1])], [1, 3, 5, 3]);
 * ```
 */
export function convolve<A extends Numbers, B extends Numbers>(
  a: A,
  b: B,
  options?: ConvolveOptions,
): ResultForBoth<A, B> {
  checkArity(arguments, 3);
  return convolution(toFloats("a", a), toFloats("b", b), options) as ResultForBoth<A, B>;
}

/**
 * The cross-correlation: {@linkcode convolve} with b reversed. In the full result, the lag
 * Σ a[j + lag] b[j] stands at `lag + b.length - 1`.
 */
export function correlate<A extends Numbers, B extends Numbers>(
  a: A,
  b: B,
  options?: ConvolveOptions,
): ResultForBoth<A, B> {
  checkArity(arguments, 3);
  const [first, second] = [toFloats("a", a), toFloats("b", b)];
  const reversed = copyInto(zeros(precisionOf(second)!, second.length), second).reverse();
  return convolution(first, reversed, options) as ResultForBoth<A, B>;
}
