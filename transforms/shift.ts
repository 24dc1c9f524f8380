/** Moves bin 0 to the middle, and back. */

import { unlessIndex } from "../core/arguments.ts";
import { checkOptions, type OptionsOrIndex } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import { type Floats, precisionOf, zeros } from "../core/floats.ts";
import { product } from "../core/integers.ts";
import { copyInto, type Numbers, toFloats } from "../core/numbers.ts";
import { checkSpectrum, isTagged } from "../layouts/check.ts";
import { convert } from "../layouts/convert.ts";
import {
  checkAxes,
  checkFits,
  checkGrid,
  checkShape,
  fullGrid,
  grid,
  isGrid,
} from "../layouts/grid.ts";
import type { Grid, Interleaved, ResultFor, Spectrum, Split } from "../layouts/types.ts";
import { derivedFrom, type Frames } from "./frames.ts";

/** The options of {@linkcode fftshift} and {@linkcode ifftshift}. */
export interface ShiftOptions {
  /** The row-major shape of a bare array, such as the magnitudes of a grid. */
  readonly shape?: readonly number[];
  /** The axes to shift: those that a grid was transformed along, else all. */
  readonly axes?: readonly number[];
}

/** What a shift gives. A real layout has no negative frequencies, so it becomes `interleaved`. */
export type Shifted<X> = X extends Frames<Floats, Grid["layout"]>
  ? Frames<ResultFor<X>, "interleaved">
  : X extends Grid ? Grid<ResultFor<X>, "interleaved">
  : X extends Split ? Split<ResultFor<X>>
  : X extends Spectrum ? Interleaved<ResultFor<X>>
  : ResultFor<X>;

/** Rotates each of some axes, of elements of `width` numbers, by half its size. */
function rolled(
  data: Floats,
  shape: readonly number[],
  axes: readonly number[],
  width: number,
  back: boolean,
): Floats {
  if (axes.length === 0) return copyInto(zeros(precisionOf(data)!, data.length), data);
  return axes.reduce((from, axis) => {
    const to = zeros(precisionOf(from)!, from.length);
    const run = width * product(shape.slice(axis + 1));
    const half = back ? Math.floor(shape[axis] / 2) : Math.ceil(shape[axis] / 2);
    const [block, cut] = [shape[axis] * run, half * run];
    for (let start = 0; start < from.length; start += block) {
      to.set(from.subarray(start + cut, start + block), start);
      to.set(from.subarray(start, start + cut), start + block - cut);
    }
    return to;
  }, data);
}

function shifted(
  x: unknown,
  options: ShiftOptions | undefined,
  back: boolean,
): Floats | Spectrum | Grid {
  const given = checkOptions(options, ["shape", "axes"]);
  if (!isTagged(x)) {
    const data = toFloats("x", x);
    const shape = checkShape("shape", given.shape === undefined ? [data.length] : given.shape);
    checkFits("x", shape, data.length);
    return rolled(data, shape, checkAxes("axes", given.axes, shape), 1, back);
  }
  if (given.shape !== undefined) {
    throw new FftError(
      "invalid-option",
      "shape must be left out for complex data, which has its own",
    );
  }
  if (isGrid(x)) {
    const { shape, axes, data } = fullGrid(checkGrid("x", x));
    const along = given.axes === undefined ? axes : checkAxes("axes", given.axes, shape);
    return derivedFrom(
      x,
      grid("interleaved", shape, axes, rolled(data, shape, along, 2, back)),
      (labels, axis) =>
        along.includes(axis) ? rolled(labels, [labels.length], [0], 1, back) : labels,
    );
  }
  const spectrum = checkSpectrum(x);
  const { n } = spectrum;
  const roll = (data: Floats, width: number): Floats =>
    rolled(data, [n], checkAxes("axes", given.axes, [n]), width, back);
  if (spectrum.layout === "split") {
    return Object.freeze({
      layout: "split",
      n,
      re: roll(spectrum.re, 1),
      im: roll(spectrum.im, 1),
    });
  }
  const { data } = spectrum.layout === "interleaved" ? spectrum : convert(spectrum, "interleaved");
  return Object.freeze({ layout: "interleaved", n, data: roll(data, 2) });
}

/**
 * Puts the frequencies in ascending order, with bin 0 in the middle. It takes a bare array or
 * complex data in any layout and dimension.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { fftfreq, fftshift } from "@kron/fft";
 *
 * assert.deepEqual([...fftshift(fftfreq(5, 0.1))], [-4, -2, 0, 2, 4]);
 * ```
 */
export function fftshift<X extends Numbers | Spectrum | Grid, I extends number = number>(
  x: X,
  options?: OptionsOrIndex<ShiftOptions, I>,
): Shifted<X> {
  return shifted(x, unlessIndex(options, arguments), false) as Shifted<X>;
}

/** The inverse of {@linkcode fftshift}. The two differ for odd lengths. */
export function ifftshift<X extends Numbers | Spectrum | Grid, I extends number = number>(
  x: X,
  options?: OptionsOrIndex<ShiftOptions, I>,
): Shifted<X> {
  return shifted(x, unlessIndex(options, arguments), true) as Shifted<X>;
}
