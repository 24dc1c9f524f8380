/** The complex transform and its inverse. */

import { optional } from "../core/arguments.ts";
import { checkOptions } from "../core/check.ts";
import type { Floats } from "../core/floats.ts";
import { checkNumbers, type Numbers } from "../core/numbers.ts";
import { withScratch } from "../kernels/runtime/common/scratch.ts";
import { copyBins } from "../layouts/bins.ts";
import { checkFields, checkTagged, isTagged, precisionOfData } from "../layouts/check.ts";
import type { Interleaved, RealSpectrum, ResultFor, Spectrum, Split } from "../layouts/types.ts";
import { OPTION_NAMES, runnerFor, type TransformOptions } from "./one_dimension.ts";
import { lengthFor } from "./options.ts";
import { apply, checkOut } from "./runner.ts";
import { applyToSplit } from "./split.ts";

/** What {@linkcode fft} and {@linkcode ifft} give: `split` for `split`, else `interleaved`. */
export type Transformed<X> = X extends Split ? Split<ResultFor<X>> : Interleaved<ResultFor<X>>;

/**
 * The discrete Fourier transform X[k] = Σ x[j] exp(-2πi jk/n) of real samples or complex data, of
 * any length. For `split` data, `out` holds all the real parts and then all the imaginary ones.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { fft, magnitude } from "@kron/fft";
 *
 * assert.deepEqual([...magnitude(fft([1, 0, -1, 0]))], [0, 2, 0, 2]);
 * ```
 */
export function fft<X extends Numbers | Spectrum>(
  x: X,
  options?: TransformOptions<ResultFor<X>>,
): Transformed<X> {
  const checked = checkOptions(optional(options, arguments, 2), OPTION_NAMES);
  if (isTagged(x)) return ofComplex(x as Spectrum, "forward", checked) as Transformed<X>;
  const precision = checkNumbers("x", x);
  const n = lengthFor(checked, (x as Numbers).length);
  const out = checkOut(checked.out, precision, 2 * n);
  const data = apply(runnerFor("full", "forward", n, precision, checked), x as Numbers, out);
  return Object.freeze({ layout: "interleaved", n, data }) as Transformed<X>;
}

/**
 * The inverse of {@linkcode fft}, of data in any layout: x[j] = (1/n) Σ X[k] exp(2πi jk/n). With
 * `norm: "forward"` it is the unscaled backward transform.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { fft, ifft, split } from "@kron/fft";
 *
 * assert.deepEqual([...ifft(fft(split([1, 2, 3, 4]))).re], [1, 2, 3, 4]);
 * ```
 */
export function ifft<X extends Spectrum>(
  x: X,
  options?: TransformOptions<ResultFor<X>>,
): Transformed<X> {
  const checked = checkOptions(optional(options, arguments, 2), OPTION_NAMES);
  checkTagged("x", x);
  return ofComplex(x, "inverse", checked) as Transformed<X>;
}

function ofComplex(
  x: Spectrum,
  direction: "forward" | "inverse",
  options: TransformOptions,
): Interleaved | Split {
  const precision = precisionOfData(checkFields(x));
  const n = lengthFor(options, x.n);
  const out = checkOut(options.out, precision, 2 * n);
  if (x.layout === "split") {
    return applyToSplit(runnerFor("split", direction, n, precision, options), x, out);
  }
  const runner = runnerFor("complex", direction, n, precision, options);
  const data = x.layout === "interleaved"
    ? apply(runner, x.data, out)
    : withScratch(precision, runner.from, (z) => apply(runner, unfolded(x, z), out));
  return Object.freeze({ layout: "interleaved", n, data });
}

/** All bins of a real signal's spectrum, cropped or padded to fit an array. */
function unfolded({ layout, n, data }: RealSpectrum, z: Floats): Floats {
  copyBins({ layout, n, data }, { layout: "interleaved", n, data: z.subarray(0, 2 * n) });
  return z.fill(0, 2 * n);
}
