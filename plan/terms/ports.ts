/** The bins of a real spectrum, as the positions that a sweep reads or writes. */

import { binCount, isEdgeBin, type RealLayout, STORAGE } from "../../core/bins.ts";
import type { End } from "./make.ts";
import { type Affine, affine } from "./piece.ts";

/** The side that holds the spectrum of n real samples. */
export function spectrumEnd(layout: RealLayout, n: number): End {
  return layout === "half" ? [binCount(n), "complex"] : [n, "real"];
}

/**
 * The stored parts of bin `k + Σ steps[l] · i[l]`, the real part first. Loops must keep between
 * the edge bins.
 */
export function binAt(layout: RealLayout, n: number, k: number, ...steps: number[]): Affine[] {
  const { re, im } = STORAGE[layout];
  const parts = isEdgeBin(k, n) ? edgeParts(layout, re, im) : [re, im];
  return parts.map((at) => affine(at(k, n), ...steps.map((step) => step * (at(2, n) - at(1, n)))));
}

/** Of the two parts of an edge bin, those that the layout stores. */
export function edgeParts<T>(layout: RealLayout, re: T, im: T): T[] {
  return layout === "half" ? [re, im] : [re];
}
