/** Moves bin 0 to the middle, and back. */

import { unlessIndex } from "../core/arguments.ts";
import { checkOptions, type OptionsOrIndex } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import { type Floats, precisionOf } from "../core/floats.ts";
import { product } from "../core/integers.ts";
import { stridesOf } from "../core/loops.ts";
import { copyInto, type Numbers, toFloats } from "../core/numbers.ts";
import { LONG_LINE } from "../core/tuning.ts";
import { withScratch } from "../kernels/runtime/common/scratch.ts";
import { copyBins } from "../layouts/bins.ts";
import { checkSpectrum, isTagged, precisionOfData } from "../layouts/check.ts";
import {
  checkAxes,
  checkFits,
  checkGrid,
  checkShape,
  grid,
  isGrid,
  writeFullGrid,
} from "../layouts/grid.ts";
import { agreedShape, axesOf, checkShaped, isShaped, shaped } from "../layouts/shaped.ts";
import type {
  Grid,
  Interleaved,
  ResultFor,
  Shaped,
  ShapedSamples,
  Spectrum,
  Split,
} from "../layouts/types.ts";
import type { BinOptions } from "./bin_by_bin.ts";
import { derivedFrom, type Frames } from "./frames.ts";
import { checkOut, outputFor } from "./runner.ts";
import { apartFrom } from "./samples.ts";

/** The options of {@linkcode fftshift} and {@linkcode ifftshift}, besides `out`. */
export interface ShiftOptions {
  /** The row-major shape of a bare array, such as the magnitudes of a grid. */
  readonly shape?: readonly number[];
  /** The axes to shift: the input's own, else all. */
  readonly axes?: readonly number[];
}

/** What a shift gives. A real layout has no negative frequencies, so it becomes `interleaved`. */
export type Shifted<X> = X extends Frames<Floats, Grid["layout"]>
  ? Frames<ResultFor<X>, "interleaved">
  : X extends Grid ? Grid<ResultFor<X>, "interleaved">
  : X extends Split ? Split<ResultFor<X>>
  : X extends Spectrum ? Interleaved<ResultFor<X>>
  : X extends ShapedSamples ? Shaped<ResultFor<X>>
  : ResultFor<X>;

/** A rotation of some axes of row-major data, each by half its size. */
interface Roll {
  readonly shape: readonly number[];
  readonly axes: readonly number[];
  /** Whether it is that of `ifftshift`. */
  readonly back: boolean;
}

/** Copies the numbers from `start` to `end` to the place `to`. */
function copyLine(source: Floats, start: number, end: number, target: Floats, to: number): void {
  if (end - start >= LONG_LINE) target.set(source.subarray(start, end), to);
  else while (start < end) target[to++] = source[start++];
}

/** Rotates elements of `width` numbers into another array, in one trip over the data. */
function writeRolled(
  { shape, axes, back }: Roll,
  width: 1 | 2,
  source: Floats,
  target: Floats,
): Floats {
  if (axes.length === 0 || source.length === 0) return copyInto(target, source);
  const [strides, innermost] = [stridesOf(shape), Math.max(...axes)];
  // Along each axis, the element that comes first: of 0 1 2 3 4 it is 3, or 2 on the way back.
  const cuts = shape.map((size, axis) =>
    !axes.includes(axis) ? 0 : back ? Math.floor(size / 2) : Math.ceil(size / 2)
  );
  function roll(axis: number, from: number, to: number): void {
    const size = shape[axis], cut = cuts[axis], step = width * strides[axis];
    if (axis === innermost) {
      copyLine(source, from + cut * step, from + size * step, target, to);
      copyLine(source, from, from + cut * step, target, to + (size - cut) * step);
    } else {
      for (let k = 0; k < size; k++) roll(axis + 1, from + (k + cut) % size * step, to + k * step);
    }
  }
  roll(0, 0, 0);
  return target;
}

/** Rotates elements of `width` numbers into the option `out`, or a new array. */
function rolled(roll: Roll, width: 1 | 2, data: Floats, given?: unknown): Floats {
  const out = outputFor(given, precisionOf(data)!, data.length);
  return writeRolled(roll, width, apartFrom(out, data), out);
}

function shiftedGrid(x: Grid, given: ShiftOptions & BinOptions, back: boolean): Grid {
  const checked = checkGrid("x", x);
  const { layout, shape, axes, data } = checked;
  const along = given.axes === undefined ? axes : checkAxes("axes", given.axes, shape);
  const [roll, precision] = [{ shape, axes: along, back }, precisionOf(data)!];
  const out = outputFor(given.out, precision, 2 * product(shape));
  // The labels come first, so that nothing is written if they are refused.
  const result = derivedFrom(
    x,
    grid("interleaved", shape, axes, out),
    (labels, axis) =>
      along.includes(axis)
        ? rolled({ shape: [labels.length], axes: [0], back }, 1, labels)
        : labels,
  );
  if (layout === "interleaved") writeRolled(roll, 2, apartFrom(out, data), out);
  else {
    withScratch(
      precision,
      out.length,
      (full) => writeRolled(roll, 2, writeFullGrid(checked, full), out),
    );
  }
  return result;
}

function shiftedSpectrum(x: Spectrum, given: ShiftOptions & BinOptions, back: boolean): Spectrum {
  const [{ n }, precision] = [x, precisionOfData(x)];
  const roll = { shape: [n], axes: checkAxes("axes", given.axes, [n]), back };
  if (x.layout === "split") {
    const out = checkOut(given.out, precision, 2 * n);
    const [re, im] = [x.re, x.im].map((part) => out ? apartFrom(out, part) : part);
    return Object.freeze({
      layout: "split",
      n,
      re: rolled(roll, 1, re, out?.subarray(0, n)),
      im: rolled(roll, 1, im, out?.subarray(n)),
    });
  }
  const data = outputFor(given.out, precision, 2 * n);
  if (x.layout === "interleaved") writeRolled(roll, 2, apartFrom(data, x.data), data);
  else {
    withScratch(precision, 2 * n, (full) => {
      copyBins(x, { layout: "interleaved", n, data: full });
      writeRolled(roll, 2, full, data);
    });
  }
  return Object.freeze({ layout: "interleaved", n, data });
}

function shiftedSamples(x: ShapedSamples, given: ShiftOptions & BinOptions, back: boolean): Shaped {
  const shape = agreedShape("x", x.shape, given.shape)!;
  const axes = checkAxes("axes", given.axes === undefined ? axesOf(x) : given.axes, shape);
  return shaped(shape, x.axis, rolled({ shape, axes, back }, 1, toFloats("x", x.data), given.out));
}

function shifted(
  x: unknown,
  options: ShiftOptions & BinOptions | undefined,
  back: boolean,
): Floats | Shaped | Spectrum | Grid {
  const given = checkOptions(options, ["shape", "axes", "out"]);
  if (isShaped(x)) return shiftedSamples(checkShaped("x", x), given, back);
  if (!isTagged(x)) {
    const data = toFloats("x", x);
    const shape = checkShape("shape", given.shape === undefined ? [data.length] : given.shape);
    checkFits("x", shape, data.length);
    return rolled({ shape, axes: checkAxes("axes", given.axes, shape), back }, 1, data, given.out);
  }
  if (given.shape !== undefined) {
    throw new FftError(
      "invalid-option",
      "shape must be left out for complex data, which has its own",
    );
  }
  return isGrid(x) ? shiftedGrid(x, given, back) : shiftedSpectrum(checkSpectrum(x), given, back);
}

/**
 * Puts the frequencies in ascending order, with bin 0 in the middle. It takes real numbers or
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
export function fftshift<
  X extends Numbers | ShapedSamples | Spectrum | Grid,
  I extends number = number,
>(
  x: X,
  options?: OptionsOrIndex<ShiftOptions & BinOptions<ResultFor<X>>, I>,
): Shifted<X> {
  return shifted(x, unlessIndex(options, arguments), false) as Shifted<X>;
}

/** The inverse of {@linkcode fftshift}. The two differ for odd lengths. */
export function ifftshift<
  X extends Numbers | ShapedSamples | Spectrum | Grid,
  I extends number = number,
>(
  x: X,
  options?: OptionsOrIndex<ShiftOptions & BinOptions<ResultFor<X>>, I>,
): Shifted<X> {
  return shifted(x, unlessIndex(options, arguments), true) as Shifted<X>;
}
