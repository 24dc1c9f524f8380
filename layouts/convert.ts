import { checkArity } from "../core/arguments.ts";
import { binCount } from "../core/bins.ts";
import { checkChoice } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { type Bins, binsOf, blank, copyBins } from "./bins.ts";
import { checkSpectrum, isReal, LAYOUTS, precisionOfData } from "./check.ts";
import type { InLayout, Layout, ResultFor, Spectrum } from "./types.ts";

/** Some 100 roundings of the largest bin: more than any transform leaves. */
export const ROUNDING = { f32: 1e-5, f64: 2e-14 } as const;

/**
 * The same numbers in another layout, exactly, in new arrays. Going from a full spectrum to a real
 * layout keeps bins 0 … ⌊n/2⌋, and refuses data that is not Hermitian up to rounding. Between
 * layouts, the imaginary parts of bins 0 and n/2 of a real spectrum count as zero.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { convert, fftpack } from "@kron/fft";
 *
 * assert.deepEqual([...convert(fftpack([1, 2, 3, 4]), "radix2").data], [1, 2, 4, 3]);
 * ```
 */
export function convert<X extends Spectrum, L extends Layout>(
  x: X,
  layout: L,
): InLayout<L, ResultFor<X>> {
  checkArity(arguments, 2);
  checkSpectrum(x);
  checkChoice("layout", layout, LAYOUTS);
  const precision = precisionOfData(x);
  if (isReal(layout) && !isReal(x.layout)) checkHermitian(binsOf(x), ROUNDING[precision]);
  const result = blank(layout, x.n, precision);
  copyBins(x, result);
  return result as InLayout<L, ResultFor<X>>;
}

function checkHermitian({ count: n, re, im, reAt, imAt }: Bins, rounding: number): void {
  const largest = (array: Floats): number => {
    let most = 0;
    for (const value of array) if (Number.isFinite(value)) most = Math.max(most, Math.abs(value));
    return most;
  };
  const tolerance = rounding * Math.max(largest(re), largest(im));
  const agree = (a: number, b: number): boolean =>
    Math.abs(a - b) <= tolerance || (!Number.isFinite(a) && !Number.isFinite(b));
  for (let k = 0; k < binCount(n); k++) {
    const mirror = (n - k) % n;
    if (agree(re[reAt(k)], re[reAt(mirror)]) && agree(im[imAt(k)], -im[imAt(mirror)])) continue;
    throw new FftError(
      "not-hermitian",
      `x must be the spectrum of a real signal, but bin ${mirror} is not the conjugate of bin ${k}: ` +
        'keep it "interleaved" or "split"',
    );
  }
}
