/** Convolution and correlation of real sequences, with the modes of `scipy.signal`. */

import { checkChoice, checkLength, checkOptions } from "../core/check.ts";
import { type Floats, type Precision, precisionOf, zeros } from "../core/floats.ts";
import { copyInto, type Numbers, toFloats } from "../core/numbers.ts";
import { checkAvailable } from "../kernels/kernel.ts";
import { type Backend, checkBackend } from "../core/options.ts";
import { paddedLengths } from "../plan/planner/radices.ts";
import * as directions from "./directions.ts";
import { runnerFor } from "./one_dimension.ts";
import { apply, stagingOf } from "./runner.ts";

/** The options of {@linkcode convolve} and {@linkcode correlate}. */
export interface ConvolveOptions {
  /**
   * `"full"` (the default) has every overlap; `"same"` is the middle of that, as long as `a`;
   * `"valid"` has only the overlaps that need no padding.
   */
  readonly mode?: "full" | "same" | "valid";
  /** `"auto"` by default. */
  readonly backend?: Backend;
}

/** Single precision if both inputs are, else double. */
export type ResultForBoth<A, B> = [A, B] extends [Float32Array, Float32Array] ? Float32Array
  : Float32Array extends A & B ? Floats
  : Float64Array;

/** Up to this many taps, the sums themselves are faster than transforms. */
const LONGEST_DIRECT = 8;

/** A block of overlap-add is this many kernels long, so that little of it is overlap… */
const KERNELS_IN_BLOCK = 6;
/** …and no shorter than this, so that the calls cost little. */
const SHORTEST_BLOCK = 1024;

/** Each writes the full convolution from `start` on. */
function direct(long: Floats, short: Floats, start: number, y: Floats): void {
  for (let at = 0; at < y.length; at++) {
    const k = start + at;
    let total = 0;
    const last = Math.min(k, short.length - 1);
    for (let j = Math.max(0, k - long.length + 1); j <= last; j++) total += short[j] * long[k - j];
    y[at] = total;
  }
}

/** Overlap-add. For inputs of like size there is one block, and so one transform of each. */
function byBlocks(long: Floats, short: Floats, start: number, y: Floats, backend: Backend): void {
  const precision = precisionOf(y)!;
  const wanted = Math.max(SHORTEST_BLOCK, KERNELS_IN_BLOCK * short.length);
  const m = Math.min(...paddedLengths(Math.min(wanted, long.length + short.length - 1)));
  const [forward, backward] = [directions.forward, directions.backward].map((direction) =>
    runnerFor("half", direction, m, precision, { backend })
  );
  const kernel = apply(forward, short, undefined);
  const [block, bins] = [stagingOf(forward), stagingOf(backward)];
  const step = m - short.length + 1;
  for (let first = 0; first < long.length; first += step) {
    forward.run(copyInto(block, long.subarray(first, first + step)), bins);
    for (let at = 0; at < bins.length; at += 2) {
      const [re, im] = [bins[at], bins[at + 1]];
      bins[at] = re * kernel[at] - im * kernel[at + 1];
      bins[at + 1] = re * kernel[at + 1] + im * kernel[at];
    }
    backward.run(bins, block);
    const end = Math.min(m, start + y.length - first);
    for (let at = Math.max(0, start - first); at < end; at++) y[first + at - start] += block[at];
  }
}

function convolution(a: Floats, b: Floats, options: ConvolveOptions | undefined): Floats {
  const given = checkOptions(options, ["mode", "backend"]);
  const mode = checkChoice("mode", given.mode, ["full", "same", "valid"], "full");
  const backend = checkAvailable(checkBackend(given.backend));
  const precision: Precision = precisionOf(a) === precisionOf(b) ? precisionOf(a)! : "f64";
  const [long, short] = a.length >= b.length ? [a, b] : [b, a];
  const full = checkLength("the length of the full convolution", a.length + b.length - 1);
  const length = mode === "full"
    ? full
    : mode === "same"
    ? a.length
    : long.length - short.length + 1;
  const y = zeros(precision, length);
  const method = short.length <= LONGEST_DIRECT ? direct : byBlocks;
  method(long, short, (full - length) >> 1, y, backend);
  return y;
}

/**
 * y[k] = Σ a[j] b[k - j]. A short kernel is summed directly, inputs of like size take one transform
 * each, and a long signal goes block by block. Through a transform, a NaN spoils its whole block.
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
  const [first, second] = [toFloats("a", a), toFloats("b", b)];
  const reversed = copyInto(zeros(precisionOf(second)!, second.length), second).reverse();
  return convolution(first, reversed, options) as ResultForBoth<A, B>;
}
