import { optional } from "../core/arguments.ts";
import { checkOptions } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { type Numbers, toFloats } from "../core/numbers.ts";
import { isTagged } from "../layouts/check.ts";
import { withRealEdges } from "../layouts/hermitian.ts";
import type { Grid, ResultFor, ShapedSamples, Spectrum } from "../layouts/types.ts";
import { asGrid, type BinOptions, type LikeSpectrum, withBins } from "./bin_by_bin.ts";
import { factorsFor, gainsFor, matchesEachRow } from "./factors.ts";
import { isFrames } from "./frames.ts";
import { safeBeside } from "./samples.ts";

/** Multiplies pairs by real gains, which repeat if they are fewer. */
function writeScaled(from: Floats, gains: Floats, to: Floats): void {
  for (let at = 0; at < from.length;) {
    for (let k = 0; k < gains.length; k++, at += 2) {
      const gain = gains[k];
      to[at] = from[at] * gain;
      to[at + 1] = from[at + 1] * gain;
    }
  }
}

/** Multiplies pairs by complex factors, which repeat if they are fewer. */
function writeProducts(from: Floats, factors: Floats, to: Floats): void {
  for (let at = 0; at < from.length;) {
    for (let k = 0; k < factors.length; k += 2, at += 2) {
      const re = from[at], im = from[at + 1];
      const otherRe = factors[k], otherIm = factors[k + 1];
      to[at] = re * otherRe - im * otherIm;
      to[at + 1] = re * otherIm + im * otherRe;
    }
  }
}

type Labels = "frequencies" | "times";

/** Where a shift has put frequency 0, or the first time. Only frames can tell; others say 0. */
function originOf(name: string, x: object, labels: Labels): number {
  if (!isFrames(x)) return 0;
  const values = toFloats(`${name}.${labels}`, x[labels]);
  let origin = 0;
  for (let at = 1; at < values.length; at++) {
    if (Math.abs(values[at]) < Math.abs(values[origin])) origin = at;
  }
  return origin;
}

function checkSameOrder(a: object, b: object, labels: Labels): void {
  if (originOf("a", a, labels) === originOf("b", b, labels)) return;
  throw new FftError(
    "invalid-layout",
    `a and b must have their ${labels} in the same order: undo fftshift with ifftshift`,
  );
}

/** The factors from a spectrum b, which must be in the order of a. `left` is a as a grid. */
function checkedFactors(a: object, left: Grid, b: Spectrum | Grid): Floats {
  const right = asGrid("b", b);
  checkSameOrder(a, b, "frequencies");
  if (matchesEachRow(left, right)) checkSameOrder(a, b, "times");
  return factorsFor(left, right);
}

/**
 * The product of each bin of `a` with that of `b`, in the layout and precision of `a` and with all
 * its other fields. `b` is a spectrum in any layout, of a signal of the same size, or a real gain
 * for each bin that `magnitude(a)` gives. For frames and batches it may be one row, which applies
 * to each.
 *
 * A full `b` on a half `a` must be the spectrum of a real signal, as the result can hold no other.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { irfft, multiply, rfft } from "@kron/fft";
 *
 * const [spectrum, delay] = [rfft([1, 2, 3, 4]), rfft([0, 1, 0, 0])];
 * assert.deepEqual([...irfft(multiply(spectrum, delay))], [4, 1, 2, 3]);
 * assert.deepEqual([...irfft(multiply(spectrum, [1, 0, 0]))], [2.5, 2.5, 2.5, 2.5]);
 * ```
 */
export function multiply<X extends Spectrum | Grid>(
  a: X,
  b: Spectrum | Grid | Numbers | ShapedSamples,
  options?: BinOptions<ResultFor<X>>,
): LikeSpectrum<X> {
  const { out } = checkOptions(optional(options, arguments, 3), ["out"]);
  const left = asGrid("a", a);
  const [factors, write] = isTagged(b)
    ? [checkedFactors(a, left, b as Spectrum | Grid), writeProducts]
    : [gainsFor(left, b), writeScaled];
  return withBins(
    a,
    withRealEdges(left),
    out,
    (from, to) => write(from, safeBeside(to, factors), to),
  ) as LikeSpectrum<X>;
}
