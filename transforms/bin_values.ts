/** One real number for each bin of a spectrum. */

import { checkUnary, unlessIndex } from "../core/arguments.ts";
import { isEdgeBin } from "../core/bins.ts";
import { checkOptions, type OptionsOrIndex } from "../core/check.ts";
import { type Floats, precisionOf, zeros } from "../core/floats.ts";
import { product } from "../core/integers.ts";
import { lastOf, withItem } from "../core/lists.ts";
import { type Bins, binsOf, imaginary, interleavedBins } from "../layouts/bins.ts";
import { checkSpectrum } from "../layouts/check.ts";
import { checkGrid, isGrid, storedShape } from "../layouts/grid.ts";
import type { Grid, ResultFor, Spectrum } from "../layouts/types.ts";
import { isFrames, toSpectrumScale } from "./frames.ts";
import { checkNorm, factorOf, type Norm } from "./options.ts";

function eachBin(x: Spectrum | Grid, value: (re: number, im: number) => number): Floats {
  const bins: Bins = isGrid(x) ? interleavedBins(checkGrid("x", x).data) : binsOf(checkSpectrum(x));
  const result = zeros(precisionOf(bins.re)!, bins.count);
  for (let k = 0; k < bins.count; k++) result[k] = value(bins.re[bins.reAt(k)], imaginary(bins, k));
  return result;
}

function modulus(re: number, im: number): number {
  // Math.hypot is slow, and needed only where the square would overflow or lose digits.
  const square = re * re + im * im;
  return square > 1e-290 && square < Infinity ? Math.sqrt(square) : Math.hypot(re, im);
}

/** |X| for each stored bin of data in any layout, in the order of the bins. */
export function magnitude<X extends Spectrum | Grid>(x: X): ResultFor<X> {
  checkUnary(arguments);
  return eachBin(x, modulus) as ResultFor<X>;
}

/** |X|² for each stored bin of data in any layout. */
export function power<X extends Spectrum | Grid>(x: X): ResultFor<X> {
  checkUnary(arguments);
  return eachBin(x, (re, im) => re * re + im * im) as ResultFor<X>;
}

/** The angle of each stored bin of data in any layout, in radians from -π to π. */
export function phase<X extends Spectrum | Grid>(x: X): ResultFor<X> {
  checkUnary(arguments);
  return eachBin(x, (re, im) => Math.atan2(im, re)) as ResultFor<X>;
}

/** The options of {@linkcode amplitude}. */
export interface AmplitudeOptions {
  /** The norm that the spectrum was made with: `"backward"` by default. */
  readonly norm?: Norm;
}

/**
 * The one-sided amplitude spectrum of a real signal, for bins 0 … ⌊n/2⌋: a cosine of amplitude A
 * on a bin reads A, and so does a constant A. That is 2|X|/n, but |X|/n at bins 0 and n/2.
 *
 * In several dimensions, the one-sided axis is the last that was transformed. The frames of `stft`
 * know their scaling, and read alike under each.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { amplitude, rfft } from "@kron/fft";
 *
 * assert.deepEqual([...amplitude(rfft([8, 5, 2, 5]))], [5, 3, 0]);
 * ```
 */
export function amplitude<X extends Spectrum | Grid, I extends number = number>(
  x: X,
  options?: OptionsOrIndex<AmplitudeOptions, I>,
): ResultFor<X> {
  const given = checkOptions(unlessIndex(options, arguments), ["norm"]).norm;
  const magnitudes: Floats = magnitude(x);
  const norm = checkNorm(given ?? (isFrames(x) ? "forward" : given));
  const { shape, axes } = isGrid(x) ? checkGrid("x", x) : { shape: [(x as Spectrum).n], axes: [0] };
  if (axes.length === 0) return magnitudes as ResultFor<X>;
  const [last, kept] = [lastOf(axes), storedShape("half", shape, axes)];
  const factor = factorOf(norm, product(axes.map((axis) => shape[axis])), true) *
    (isFrames(x) ? toSpectrumScale(x) : 1);
  const inner = product(shape.slice(last + 1));
  const stored = magnitudes.length / product(withItem(shape, last, 1));
  const result = zeros(precisionOf(magnitudes)!, product(kept));
  for (let at = 0; at < result.length; at++) {
    const line = Math.floor(at / inner);
    const [block, k] = [Math.floor(line / kept[last]), line % kept[last]];
    const sides = isEdgeBin(k, shape[last]) ? 1 : 2;
    result[at] = sides * factor * magnitudes[(block * stored + k) * inner + at % inner];
  }
  return result as ResultFor<X>;
}
