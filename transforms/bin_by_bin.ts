/** What arithmetic on bins shares: every layout is read as a grid, and written back as it was. */

import { binCount } from "../core/bins.ts";
import { type Floats, type OverAnyBuffer, precisionOf } from "../core/floats.ts";
import { copyBins } from "../layouts/bins.ts";
import { checkFields, checkTagged, isReal, lengthOf } from "../layouts/check.ts";
import { convert } from "../layouts/convert.ts";
import { checkGrid, isGrid } from "../layouts/grid.ts";
import type { Grid, ResultFor, Spectrum } from "../layouts/types.ts";
import { outputFor } from "./runner.ts";
import { safeBeside } from "./samples.ts";

/** The options that every function on bins takes. */
export interface BinOptions<F extends Floats = Floats> {
  /**
   * The array for the result, of exactly its length and precision. It may overlap an input. For
   * a `split` result it holds the real parts, then the imaginary.
   */
  readonly out?: OverAnyBuffer<F>;
}

/** Complex data with the layout and all the fields of X, and other numbers in its bins. */
export type LikeSpectrum<X> = {
  readonly [K in keyof X]: K extends "data" | "re" | "im" ? ResultFor<X> : X[K];
};

/** Checks complex data, and gives it as a grid. Only split and packed layouts are copied. */
export function asGrid(name: string, x: Spectrum | Grid): Grid {
  checkTagged(name, x);
  if (isGrid(x)) return checkGrid(name, x);
  const { n } = checkFields(x);
  const layout = isReal(x.layout) ? "half" : "interleaved";
  const { data } = x.layout === layout ? x : convert(x, layout);
  return { layout, shape: [n], bins: [layout === "half" ? binCount(n) : n], axes: [0], data };
}

/**
 * A value like x, with new bins. `pairs` is the data of x {@linkcode asGrid}, and `write` turns
 * those into the new ones.
 */
export function withBins(
  x: Spectrum | Grid,
  pairs: Floats,
  given: unknown,
  write: (from: Floats, to: Floats) => void,
): Spectrum | Grid {
  const precision = precisionOf(pairs)!;
  if (isGrid(x) || x.layout === "interleaved" || x.layout === "half") {
    const data = outputFor(given, precision, pairs.length);
    write(safeBeside(data, pairs), data);
    return Object.freeze({ ...x, data });
  }
  const { n } = x;
  const data = outputFor(given, precision, x.layout === "split" ? 2 * n : lengthOf(x.layout, n));
  const result = x.layout === "split"
    ? { ...x, re: data.subarray(0, n), im: data.subarray(n) }
    : { ...x, data };
  // For these layouts the pairs are a copy, so they can be changed where they are.
  write(pairs, pairs);
  copyBins({ layout: isReal(x.layout) ? "half" : "interleaved", n, data: pairs }, result);
  return Object.freeze(result);
}
