import { isEdgeBin, REAL_LAYOUTS } from "../core/bins.ts";
import { checkChoice } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { type Bins, binsOf, blank, imaginary } from "./bins.ts";
import { checkSpectrum, LAYOUTS, precisionOfData } from "./check.ts";
import type { InLayout, Layout, ResultFor, Spectrum } from "./types.ts";

/** Some 100 roundings of the largest bin: more than any transform leaves. */
const ROUNDING = { f32: 1e-5, f64: 2e-14 } as const;

const isReal = (layout: Layout): boolean => (REAL_LAYOUTS as readonly Layout[]).includes(layout);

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
  checkSpectrum("x.", x);
  checkChoice("layout", layout, LAYOUTS);
  const [{ n }, precision, from] = [x, precisionOfData(x), binsOf(x)];
  if (isReal(layout) && !isReal(x.layout)) checkHermitian(from, ROUNDING[precision]);
  const result = blank(layout, n, precision);
  const to = binsOf(result);
  const dropsEdges = layout !== x.layout && (isReal(layout) || isReal(x.layout));
  for (let k = 0; k < to.count; k++) {
    const stored = k < from.count;
    to.re[to.reAt(k)] = from.re[from.reAt(stored ? k : n - k)];
    if (to.imAt(k) < 0 || (dropsEdges && isEdgeBin(k, n))) continue;
    to.im[to.imAt(k)] = stored ? imaginary(from, k) : 0 - imaginary(from, n - k);
  }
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
  for (let k = 0; 2 * k <= n; k++) {
    const mirror = (n - k) % n;
    if (agree(re[reAt(k)], re[reAt(mirror)]) && agree(im[imAt(k)], -im[imAt(mirror)])) continue;
    throw new FftError(
      "not-hermitian",
      `x must be the spectrum of a real signal, but bin ${mirror} is not the conjugate of bin ${k}: ` +
        'keep it "interleaved" or "split"',
    );
  }
}
