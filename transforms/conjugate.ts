import { optional } from "../core/arguments.ts";
import { checkOptions } from "../core/check.ts";
import type { Floats } from "../core/floats.ts";
import type { Grid, ResultFor, Spectrum } from "../layouts/types.ts";
import { asGrid, type BinOptions, type LikeSpectrum, withBins } from "./bin_by_bin.ts";

function writeConjugates(from: Floats, to: Floats): void {
  for (let at = 0, end = from.length; at < end; at += 2) {
    const re = from[at], im = from[at + 1];
    to[at] = re;
    // Unlike a negation, this leaves no negative zero.
    to[at + 1] = 0 - im;
  }
}

/**
 * The complex conjugate of each bin, in the layout of `a` and with all its other fields.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { conjugate, irfft, rfft } from "@kron/fft";
 *
 * // It reverses a real signal about sample 0.
 * assert.deepEqual([...irfft(conjugate(rfft([1, 2, 3, 4])))], [1, 4, 3, 2]);
 * ```
 */
export function conjugate<X extends Spectrum | Grid>(
  a: X,
  options?: BinOptions<ResultFor<X>>,
): LikeSpectrum<X> {
  const { out } = checkOptions(optional(options, arguments, 2), ["out"]);
  return withBins(a, asGrid("a", a).data, out, writeConjugates) as LikeSpectrum<X>;
}
