/** Transforms along the last two axes, of flat data or of an array of rows. */

import { optional } from "../core/arguments.ts";
import { checkOptions } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import type { Numbers } from "../core/numbers.ts";
import { checkGrid, isGrid } from "../layouts/grid.ts";
import { agreedShape, isShaped } from "../layouts/shaped.ts";
import type {
  Grid,
  Interleaved,
  RealSpectrum,
  ResultFor,
  ShapedSamples,
  Split,
} from "../layouts/types.ts";
import {
  fftn,
  GRID_OPTION_NAMES,
  type GridOptions,
  hfftn,
  ifftn,
  ihfftn,
  irfftn,
  rfftn,
} from "./fftn.ts";
import { flattened, isRows } from "./rows.ts";

/** The array type of the results for flat data or for rows. */
export type ResultFor2<X> = X extends readonly (infer Row extends object)[] ? ResultFor<Row>
  : ResultFor<X>;

/**
 * An inverse undoes the axes that a grid names, as long as they are one or two. Of the forward
 * transforms, only `fftn` takes a grid.
 */
function followsOwnAxes(transform: unknown, x: unknown): boolean {
  return transform !== fftn && isGrid(x) && [1, 2].includes(checkGrid("x", x).axes.length);
}

function inTwoDimensions<R>(
  transform: (x: never, options: never) => unknown,
  x: unknown,
  options: GridOptions | undefined,
  layout: Grid["layout"] = "interleaved",
): R {
  const given = checkOptions(options, GRID_OPTION_NAMES);
  const [data, ofRows] = isRows(x) ? flattened("x", x, layout) : [x];
  const shape = agreedShape("the rows", ofRows, given.shape) ??
    (isGrid(x) || isShaped(x) ? x.shape : undefined);
  if (shape?.length === 1) refuse("invalid-option", "the length of shape", "at least 2", 1);
  const axes = given.axes === undefined && !followsOwnAxes(transform, x) ? [-2, -1] : given.axes;
  return transform(data as never, { ...given, shape, axes } as never) as R;
}

/**
 * {@linkcode fftn} along the last two axes. It also takes an array of rows, real or complex.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { fft2, magnitude } from "@kron/fft";
 *
 * assert.deepEqual([...magnitude(fft2([[1, 2], [3, 4]]))], [10, 2, 4, 0]);
 * ```
 */
export function fft2<
  X extends
    | Numbers
    | ShapedSamples
    | Interleaved
    | Split
    | Grid
    | readonly (Numbers | Interleaved | Split)[],
>(
  x: X,
  options?: GridOptions<ResultFor2<X>>,
): Grid<ResultFor2<X>, "interleaved"> {
  return inTwoDimensions(fftn, x, optional(options, arguments, 2));
}

/**
 * The inverse of {@linkcode fft2}: along a grid's own axes if they are one or two, else along the
 * last two. It also takes an array of rows of complex data.
 */
export function ifft2<X extends Interleaved | Split | Grid | readonly (Interleaved | Split)[]>(
  x: X,
  options?: GridOptions<ResultFor2<X>>,
): Grid<ResultFor2<X>, "interleaved"> {
  return inTwoDimensions(ifftn, x, optional(options, arguments, 2));
}

/** {@linkcode rfftn} along the last two axes. It also takes an array of rows. */
export function rfft2<X extends Numbers | ShapedSamples | readonly Numbers[]>(
  x: X,
  options?: GridOptions<ResultFor2<X>>,
): Grid<ResultFor2<X>, "half"> {
  return inTwoDimensions(rfftn, x, optional(options, arguments, 2));
}

/** The inverse of {@linkcode rfft2}, as flat samples. It also takes an array of `half` rows. */
export function irfft2<
  X extends
    | Grid<Floats, "half">
    | RealSpectrum<Floats, "half">
    | readonly RealSpectrum<Floats, "half">[],
>(
  x: X,
  options?: GridOptions<ResultFor2<X>>,
): ResultFor2<X> {
  return inTwoDimensions(irfftn, x, optional(options, arguments, 2), "half");
}

/** {@linkcode ihfftn} along the last two axes. It also takes an array of rows. */
export function ihfft2<X extends Numbers | ShapedSamples | readonly Numbers[]>(
  x: X,
  options?: GridOptions<ResultFor2<X>>,
): Grid<ResultFor2<X>, "half"> {
  return inTwoDimensions(ihfftn, x, optional(options, arguments, 2));
}

/** {@linkcode hfftn} along the axes that {@linkcode ifft2} takes. It also takes `half` rows. */
export function hfft2<
  X extends
    | Grid<Floats, "half">
    | RealSpectrum<Floats, "half">
    | readonly RealSpectrum<Floats, "half">[],
>(
  x: X,
  options?: GridOptions<ResultFor2<X>>,
): ResultFor2<X> {
  return inTwoDimensions(hfftn, x, optional(options, arguments, 2), "half");
}
