/** Transforms along the last two axes, of flat data or of an array of rows. */

import { optional } from "../core/arguments.ts";
import { checkOptions } from "../core/check.ts";
import { FftError, refuse } from "../core/error.ts";
import { type Floats, zeros } from "../core/floats.ts";
import { checkNumbers, type Numbers } from "../core/numbers.ts";
import { checkSpectrum, isTagged } from "../layouts/check.ts";
import { convert } from "../layouts/convert.ts";
import { checkGrid, checkShape, grid, isGrid } from "../layouts/grid.ts";
import type {
  Grid,
  Interleaved,
  RealSpectrum,
  ResultFor,
  Spectrum,
  Split,
} from "../layouts/types.ts";
import { fftn, GRID_OPTION_NAMES, type GridOptions, ifftn, irfftn, rfftn } from "./fftn.ts";

/** The array type of the results for flat data or for rows. */
export type ResultFor2<X> = X extends readonly (infer Row extends object)[] ? ResultFor<Row>
  : ResultFor<X>;

/** The mirrors of a half row's bins lie in another row, so no row can be halved or filled in alone. */
function complexRow(row: unknown, layout: Grid["layout"]): Floats {
  const checked = checkSpectrum(row);
  const allowed = layout === "half" ? ["half"] : ["interleaved", "split"];
  if (!allowed.includes(checked.layout)) {
    refuse("invalid-layout", "the layout of each row", allowed.join(" or "), checked.layout);
  }
  return convert(checked, layout).data;
}

/** Rows as flat data, and its shape. */
function flattened(
  rows: readonly unknown[],
  layout: Grid["layout"],
): [data: Floats | Grid, shape: number[]] {
  const complex = isTagged(rows[0]);
  const sizeOf = (row: unknown): number => complex ? (row as Spectrum).n : (row as Numbers).length;
  const arrays: Numbers[] = [];
  let single = true;
  for (const [index, row] of rows.entries()) {
    const numbers = complex ? complexRow(row, layout) : row;
    single = checkNumbers(`x[${index}]`, numbers) === "f32" && single;
    if (sizeOf(row) !== sizeOf(rows[0])) {
      const lengths = `x[0] has ${sizeOf(rows[0])} elements and x[${index}] has ${sizeOf(row)}`;
      throw new FftError("size-mismatch", `x must have rows of one length, but ${lengths}`);
    }
    arrays.push(numbers as Numbers);
  }
  const data = zeros(single ? "f32" : "f64", arrays.length * arrays[0].length);
  arrays.forEach((row, index) => data.set(row, index * row.length));
  const shape = [rows.length, sizeOf(rows[0])];
  return [complex ? grid(layout, shape, [0, 1], data) : data, shape];
}

/** Whether a grid was transformed along other axes only, so that the last two are still to do. */
function sparesLastTwo({ shape, axes }: Grid): boolean {
  return axes.every((axis) => axis < shape.length - 2);
}

function inTwoDimensions<R>(
  transform: (x: never, options: never) => unknown,
  x: unknown,
  options: GridOptions | undefined,
  layout: Grid["layout"] = "interleaved",
): R {
  const given = checkOptions(options, GRID_OPTION_NAMES);
  const rows = Array.isArray(x) && typeof x[0] === "object";
  const [data, own] = rows ? flattened(x, layout) : [x, isGrid(x) ? x.shape : undefined];
  const shape = given.shape === undefined ? own : checkShape("shape", given.shape);
  if (rows && `${shape}` !== `${own}`) {
    throw new FftError(
      "size-mismatch",
      `shape must be that of the rows, [${own}], but got [${shape}]`,
    );
  }
  if (shape?.length === 1) refuse("invalid-option", "the length of shape", "at least 2", 1);
  const carried = isGrid(x) && !(transform === fftn && sparesLastTwo(checkGrid("x", x)));
  const axes = given.axes === undefined && !carried ? [-2, -1] : given.axes;
  return transform(data as never, { ...given, shape, axes } as never) as R;
}

/**
 * {@linkcode fftn} along the last two axes. It also takes an array of rows, real or complex. A grid
 * keeps its own axes, unless they include neither of the last two.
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
  X extends Numbers | Interleaved | Split | Grid | readonly (Numbers | Interleaved | Split)[],
>(
  x: X,
  options?: GridOptions<ResultFor2<X>>,
): Grid<ResultFor2<X>, "interleaved"> {
  return inTwoDimensions(fftn, x, optional(options, arguments, 2));
}

/** The inverse of {@linkcode fft2}, along a grid's own axes. It also takes an array of rows of complex data. */
export function ifft2<X extends Interleaved | Split | Grid | readonly (Interleaved | Split)[]>(
  x: X,
  options?: GridOptions<ResultFor2<X>>,
): Grid<ResultFor2<X>, "interleaved"> {
  return inTwoDimensions(ifftn, x, optional(options, arguments, 2));
}

/** {@linkcode rfftn} along the last two axes. It also takes an array of rows. */
export function rfft2<X extends Numbers | readonly Numbers[]>(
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
