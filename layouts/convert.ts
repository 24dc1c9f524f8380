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
  checkSpectrum(x);
  checkChoice("layout", layout, LAYOUTS);
  const precision = precisionOfData(x);
  if (isReal(layout) && !isReal(x.layout)) checkHermitian(binsOf(x), ROUNDING[precision]);
  return copyBins(x, blank(layout, x.n, precision)) as InLayout<L, ResultFor<X>>;
}

/** Writes every number of `result`, a value of the same length, from x. */
function copyBins<S extends Spectrum>(x: Spectrum, result: S): S {
  const [{ n }, from, to] = [x, binsOf(x), binsOf(result)];
  const dropsEdges = result.layout !== x.layout && (isReal(result.layout) || isReal(x.layout));
  for (let k = 0; k < to.count; k++) {
    const stored = k < from.count;
    const im = stored ? imaginary(from, k) : 0 - imaginary(from, n - k);
    to.re[to.reAt(k)] = from.re[from.reAt(stored ? k : n - k)];
    if (to.imAt(k) >= 0) to.im[to.imAt(k)] = dropsEdges && isEdgeBin(k, n) ? 0 : im;
  }
  return result;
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
