/** The callback of a `spectralProcessor`, and what it may return. No change that it makes is lost in silence. */

import { FftError, refuse } from "../../core/error.ts";
import { type Floats, precisionOf } from "../../core/floats.ts";
import { checkFields, isTagged } from "../../layouts/check.ts";
import { convert } from "../../layouts/convert.ts";
import { isGrid } from "../../layouts/grid.ts";
import type { Grid, RealSpectrum, Spectrum } from "../../layouts/types.ts";

/** The refusal of a callback that does its work after its frame has been used. */
export function lateChange(): FftError {
  return new FftError(
    "invalid-argument",
    "onFrame must change its spectrum before it returns, awaits or yields, and no promise may bring " +
      "another: make the changes at once, in its data, and give a copy to any work that has to wait",
  );
}

/** Refuses all but a function that runs when it is called, which a generator does not. */
export function checkOnFrame(onFrame: unknown): void {
  if (typeof onFrame !== "function") refuse("invalid-argument", "onFrame", "a function", onFrame);
  if (/Generator/.test(Object.prototype.toString.call(onFrame))) throw lateChange();
}

/** Whether a value is a promise, from any realm. */
export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/** Far too small to hear, but not 0 in single precision. */
const FAINT = 2 ** -100;

/** Replaces the zeros of a spectrum that has been used, so that a late gain shows even in a silent frame. */
export function markZeros(data: Floats): void {
  for (let at = 0; at < data.length; at++) if (data[at] === 0) data[at] = FAINT;
}

/**
 * Whether a returned value is to take the place of a spectrum: complex data, or an array like its `data`.
 * Anything else, such as the count that `push` returns or the spectrum's own data, means nothing.
 */
export function isReplacement(
  value: unknown,
  { data }: RealSpectrum,
): value is Spectrum | Grid | Floats {
  if (isTagged(value)) return "data" in value ? value.data !== data : "re" in value;
  return value !== data && precisionOf(value) !== undefined &&
    (value as Floats).length === data.length;
}

/** The data of a replacement, as the half spectrum of n samples. */
export function replacementIn(value: Spectrum | Grid | Floats, n: number): Floats {
  if (!("layout" in value)) return value;
  if (isGrid(value) || value.n !== n) {
    const got = isGrid(value) ? `the shape [${value.shape}]` : `n = ${value.n}`;
    throw new FftError(
      "size-mismatch",
      `a spectrum that onFrame returns must have n = ${n}, but it has ${got}: ` +
        "if it is not meant to be heard, return nothing",
    );
  }
  return (value.layout === "half" ? checkFields(value) as RealSpectrum : convert(value, "half"))
    .data;
}
