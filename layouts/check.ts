/** A tagged value may be a copy, hand-made or detached since, so its fields are checked at each use. */

import { REAL_LAYOUTS, type RealLayout, STORAGE } from "../core/bins.ts";
import { checkCount, checkFloats } from "../core/check.ts";
import { FftError, refuse } from "../core/error.ts";
import { type Precision, precisionOf } from "../core/floats.ts";
import type { Layout, Spectrum } from "./types.ts";

/** The names of the layouts. */
export const LAYOUTS: readonly Layout[] = ["interleaved", "split", ...REAL_LAYOUTS];

/** Whether a layout holds the spectrum of a real signal. */
export function isReal(layout: Layout): layout is RealLayout {
  return layout !== "interleaved" && layout !== "split";
}

/** Whether a value claims to be complex data. */
export function isTagged(value: unknown): value is { readonly layout: unknown } {
  return typeof value === "object" && value !== null && "layout" in value;
}

/** Refuses all but a value that claims to be complex data. */
export function checkTagged(name: string, value: unknown): void {
  if (isTagged(value)) return;
  const needed =
    "complex data from interleaved(), split(), half(), fftpack(), radix2() or a transform";
  refuse("invalid-layout", name, `${needed} (a bare array does not say its layout)`, value);
}

/** The numbers in each array of a layout. */
export function lengthOf(layout: Layout, n: number): number {
  return layout === "interleaved" ? 2 * n : layout === "split" ? n : STORAGE[layout].size(n);
}

/** The precision of complex data. */
export function precisionOfData(value: Spectrum): Precision {
  return precisionOf(value.layout === "split" ? value.re : value.data) ?? "f64";
}

/** Complex data in one dimension. */
export function checkSpectrum(x: unknown): Spectrum {
  checkTagged("x", x);
  return checkFields(x as Spectrum);
}

/** A tagged value whose fields fit one another. */
export function checkFields(x: Spectrum): Spectrum {
  if ("shape" in x) {
    throw new FftError(
      "invalid-layout",
      "x must have one dimension, but it has a shape: only functions over axes, such as fftn, take one",
    );
  }
  if (!LAYOUTS.includes(x.layout)) {
    refuse("invalid-layout", "x.layout", `one of ${LAYOUTS.join(", ")}`, x.layout);
  }
  const length = lengthOf(x.layout, checkCount("x.n", x.n, 0));
  const precision = precisionOfData(x);
  if (x.layout === "split") {
    checkFloats("x.re", x.re, precision, length);
    checkFloats("x.im", x.im, precision, length);
  } else {
    checkFloats("x.data", x.data, precision, length);
  }
  return x;
}
