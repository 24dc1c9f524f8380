/** Convolution and correlation in any number of dimensions, with the modes of `scipy.signal`. */

import { checkArity } from "../../core/arguments.ts";
import type { Floats } from "../../core/floats.ts";
import type { Numbers } from "../../core/numbers.ts";
import type { Grid, Interleaved, Shaped, ShapedSamples, Split } from "../../layouts/types.ts";
import type { ResultForBoth, Signal } from "../../transforms/samples.ts";
import { convolution, type ConvolveOptions } from "./call.ts";

export type { ConvolveOptions };

/** What can be convolved: a signal, a grid, or an array of rows. */
export type Convolvable = Signal | Grid | readonly Signal[];

/** An input, or one of its rows. */
export type RowOf<X> = X extends readonly (infer Row extends object)[] ? Row : X;

/** What a convolution gives: complex if either input is, and with a shape in several dimensions. */
export type Convolved<A, B, O, F extends Floats = ResultForBoth<RowOf<A>, RowOf<B>>> = [
  | Extract<A | B, ShapedSamples | Grid | readonly object[]>
  | Extract<O, { readonly shapes: object }>,
] extends [never] ? [Extract<A | B, Interleaved | Split>] extends [never] ? F : Interleaved<F>
  : [Extract<RowOf<A> | RowOf<B>, Interleaved | Split | Grid>] extends [never] ? Shaped<F>
  : Grid<F, "interleaved">;

/**
 * y[k] = Σ a[j] b[k - j]. A small job is summed directly, inputs of like size take one transform
 * each, and a long signal goes block by block. Complex data in either gives an `interleaved`
 * result, and one in several dimensions has its `shape` and its `data`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { convolve } from "@kron/fft";
 *
 * assert.deepEqual([...convolve([1, 2, 3], [1, 1])], [1, 3, 5, 3]);
 * ```
 */
export function convolve<
  A extends Numbers,
  B extends Numbers,
  O extends ConvolveOptions = Omit<ConvolveOptions, "shapes">,
>(
  a: A,
  b: B,
  options?: Exclude<O, { readonly shapes: object }>,
): ResultForBoth<A, B> & Convolved<A, B, O>;
/** The same for complex data, and in several dimensions. */
export function convolve<
  A extends Convolvable | ShapedSamples,
  B extends Convolvable | ShapedSamples,
  O extends ConvolveOptions = Omit<ConvolveOptions, "shapes">,
>(
  a: A,
  b: B,
  options?: O,
): Convolved<A, B, O>;
export function convolve(a: unknown, b: unknown, options?: ConvolveOptions): unknown {
  checkArity(arguments, 3);
  return convolution(a, b, options, false);
}

/**
 * The cross-correlation Σ a[j + lag] b̄[j]: {@linkcode convolve} with b reversed and conjugated.
 * `correlationLags` gives the lag of each entry.
 */
export function correlate<
  A extends Numbers,
  B extends Numbers,
  O extends ConvolveOptions = Omit<ConvolveOptions, "shapes">,
>(
  a: A,
  b: B,
  options?: Exclude<O, { readonly shapes: object }>,
): ResultForBoth<A, B> & Convolved<A, B, O>;
/** The same for complex data, and in several dimensions. */
export function correlate<
  A extends Convolvable | ShapedSamples,
  B extends Convolvable | ShapedSamples,
  O extends ConvolveOptions = Omit<ConvolveOptions, "shapes">,
>(
  a: A,
  b: B,
  options?: O,
): Convolved<A, B, O>;
export function correlate(a: unknown, b: unknown, options?: ConvolveOptions): unknown {
  checkArity(arguments, 3);
  return convolution(a, b, options, true);
}
