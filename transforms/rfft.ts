/** The transform of real samples and its inverse. */

import { optional } from "../core/arguments.ts";
import { REAL_LAYOUTS, type RealLayout, STORAGE } from "../core/bins.ts";
import { checkChoice, checkOptions } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { checkNumbers, type Numbers } from "../core/numbers.ts";
import { checkSpectrum, isTagged, precisionOfData } from "../layouts/check.ts";
import { convert } from "../layouts/convert.ts";
import type { RealSpectrum, ResultFor } from "../layouts/types.ts";
import { OPTION_NAMES, runnerFor, type TransformOptions, type Way } from "./one_dimension.ts";
import { lengthFor } from "./options.ts";
import { apply, checkOut } from "./runner.ts";

/** The options of {@linkcode rfft}. */
export interface RfftOptions<F extends Floats = Floats, L extends RealLayout = RealLayout>
  extends TransformOptions<F> {
  /** The layout of the result: `"half"` by default. */
  readonly layout?: L;
}

const RFFT_OPTION_NAMES: readonly (keyof RfftOptions)[] = [...OPTION_NAMES, "layout"];

function toSpectrum(way: Way, x: Numbers, options: RfftOptions | undefined): RealSpectrum {
  const checked = checkOptions(options, RFFT_OPTION_NAMES);
  if (isTagged(x)) {
    const other = way === "forward" ? "fft" : "ifft";
    throw new FftError(
      "invalid-layout",
      `x must be real samples, but got complex data: use ${other}`,
    );
  }
  const precision = checkNumbers("x", x);
  const layout = checkChoice("layout", checked.layout, REAL_LAYOUTS, "half");
  const n = lengthFor(checked, x.length);
  const out = checkOut(checked.out, precision, STORAGE[layout].size(n));
  const data = apply(runnerFor(layout, way, n, precision, checked), x, out);
  return Object.freeze({ layout, n, data });
}

function toSamples(way: Way, x: RealSpectrum, options: TransformOptions | undefined): Floats {
  const checked = checkOptions(options, OPTION_NAMES);
  const { layout: given } = checkSpectrum(x);
  if (given === "interleaved" || given === "split") {
    const other = way === "inverse" ? "ifft" : "fft";
    throw new FftError(
      "invalid-layout",
      `x must be half, fftpack or radix2, but got ${given}: use ${other}, or convert(x, "half") first`,
    );
  }
  const precision = precisionOfData(x);
  const n = lengthFor(checked, x.n);
  const out = checkOut(checked.out, precision, n);
  // Only in the half layout does each bin stay in its place when the length changes.
  const { layout, data } = n === x.n || given === "half" ? x : convert(x, "half");
  return apply(runnerFor(layout, way, n, precision, checked), data, out);
}

/**
 * Bins 0 … ⌊n/2⌋ of the transform of n real samples, at about half the cost of a complex one.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { rfft } from "@kron/fft";
 *
 * assert.deepEqual([...rfft([0, 1, 2, 3]).data], [6, 0, -2, 2, -2, 0]);
 * assert.deepEqual([...rfft([0, 1, 2, 3], { layout: "fftpack" }).data], [6, -2, 2, -2]);
 * ```
 */
export function rfft<X extends Numbers, L extends RealLayout = "half">(
  x: X,
  options?: RfftOptions<ResultFor<X>, L>,
): RealSpectrum<ResultFor<X>, L> {
  return toSpectrum("forward", x, optional(options, arguments, 2)) as RealSpectrum<ResultFor<X>, L>;
}

/**
 * The real samples of a spectrum in the `half`, `fftpack` or `radix2` layout. The imaginary parts
 * of bins 0 and n/2 are ignored. With `n`, the bins are first cropped or padded to ⌊n/2⌋ + 1.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { irfft, rfft } from "@kron/fft";
 *
 * assert.deepEqual([...irfft(rfft([1, 2, 3, 4, 5]))].map(Math.round), [1, 2, 3, 4, 5]);
 * ```
 */
export function irfft<X extends RealSpectrum>(
  x: X,
  options?: TransformOptions<ResultFor<X>>,
): ResultFor<X> {
  return toSamples("inverse", x, optional(options, arguments, 2)) as ResultFor<X>;
}

/**
 * The transform of a signal that is Hermitian, and so given by its first half: n real numbers. The
 * options are those of {@linkcode irfft}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { half, hfft } from "@kron/fft";
 *
 * assert.deepEqual([...hfft(half([1, 0, 0, 1, 0, 0]))], [1, 3, 1, -1]);
 * ```
 */
export function hfft<X extends RealSpectrum>(
  x: X,
  options?: TransformOptions<ResultFor<X>>,
): ResultFor<X> {
  return toSamples("hfft", x, optional(options, arguments, 2)) as ResultFor<X>;
}

/** The inverse of {@linkcode hfft}. The options are those of {@linkcode rfft}. */
export function ihfft<X extends Numbers, L extends RealLayout = "half">(
  x: X,
  options?: RfftOptions<ResultFor<X>, L>,
): RealSpectrum<ResultFor<X>, L> {
  return toSpectrum("ihfft", x, optional(options, arguments, 2)) as RealSpectrum<ResultFor<X>, L>;
}
