/** Complex data is a frozen, tagged value. Its arrays stay the caller's to read and write. */

import type { RealLayout } from "../core/bins.ts";
import type { Floats, Owned } from "../core/floats.ts";
import type { Numbers } from "../core/numbers.ts";

/** n complex numbers as re0 im0 re1 im1 … */
export interface Interleaved<F extends Floats = Floats> {
  /** The tag. */
  readonly layout: "interleaved";
  /** How many complex numbers there are. */
  readonly n: number;
  /** 2n numbers. */
  readonly data: F;
}

/** n complex numbers in two arrays. */
export interface Split<F extends Floats = Floats> {
  /** The tag. */
  readonly layout: "split";
  /** How many complex numbers there are. */
  readonly n: number;
  /** The real parts. */
  readonly re: F;
  /** The imaginary parts. */
  readonly im: F;
}

/** The spectrum of n real samples: bins 0 … ⌊n/2⌋, since the rest are their conjugates. */
export interface RealSpectrum<F extends Floats = Floats, L extends RealLayout = RealLayout> {
  /** The tag, which says where each bin lies in `data`. */
  readonly layout: L;
  /** The length of the signal. */
  readonly n: number;
  /** 2⌊n/2⌋ + 2 numbers for `"half"`, else n. */
  readonly data: F;
}

/** The five layouts. */
export type Layout = "interleaved" | "split" | RealLayout;

/** Complex data in one dimension, in any layout. */
export type Spectrum<F extends Floats = Floats> = Interleaved<F> | Split<F> | RealSpectrum<F>;

/** The values of a layout. */
export type InLayout<L extends Layout, F extends Floats = Floats> = L extends RealLayout
  ? RealSpectrum<F, L>
  : L extends "split" ? Split<F>
  : Interleaved<F>;

/** Complex data in several dimensions, row-major and interleaved. */
export interface Grid<
  F extends Floats = Floats,
  L extends "interleaved" | "half" = "interleaved" | "half",
> {
  /** `"half"` holds only bins 0 … ⌊n/2⌋ along the last of `axes`. */
  readonly layout: L;
  /** The shape of the signal. */
  readonly shape: readonly number[];
  /** The shape of what is stored, in complex numbers. */
  readonly bins: readonly number[];
  /** The axes that were transformed, counted from 0. */
  readonly axes: readonly number[];
  /** Two numbers for each stored bin. */
  readonly data: F;
}

/** Flat row-major numbers, and their shape. */
export interface Shaped<F extends Floats = Floats> {
  /** The sizes along the axes. */
  readonly shape: readonly number[];
  /** The axis along which each channel runs, if there are channels. The next function follows it. */
  readonly axis?: number;
  /** The numbers. */
  readonly data: F;
}

/** What a function takes for a {@linkcode Shaped}: such a result, or any real numbers with a shape. */
export interface ShapedSamples extends Omit<Shaped, "data"> {
  /** The numbers. */
  readonly data: Numbers;
  /** Only complex data has one. */
  readonly layout?: undefined;
}

/** The array type of the results for samples or complex data. */
export type ResultFor<X> = Owned<
  X extends Float32Array | { readonly data: Float32Array } | { readonly re: Float32Array }
    ? Float32Array
    : X extends { readonly data: Float64Array } | { readonly re: Float64Array } | ArrayLike<number>
      ? Float64Array
    : Floats
>;
