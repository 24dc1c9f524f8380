/** Reads and writes the bins of any layout, from its one description. */

import { binCount, isEdgeBin, STORAGE } from "../core/bins.ts";
import { type Floats, type Precision, zeros } from "../core/floats.ts";
import { isReal, lengthOf } from "./check.ts";
import type { Layout, Spectrum } from "./types.ts";

/** Where the stored bins of some data lie. */
export interface Bins {
  /** How many bins are stored. */
  readonly count: number;
  readonly re: Floats;
  readonly im: Floats;
  readonly reAt: (k: number) => number;
  /** -1 for an imaginary part that is zero and not stored. */
  readonly imAt: (k: number) => number;
}

/** The bins of interleaved data. */
export function interleavedBins(data: Floats): Bins {
  return { count: data.length / 2, re: data, im: data, reAt: (k) => 2 * k, imAt: (k) => 2 * k + 1 };
}

/** The bins of a value. */
export function binsOf(x: Spectrum): Bins {
  const { n } = x;
  if (x.layout === "split") return { count: n, re: x.re, im: x.im, reAt: (k) => k, imAt: (k) => k };
  if (x.layout === "interleaved") return interleavedBins(x.data);
  const { re, im } = STORAGE[x.layout];
  return {
    count: binCount(n),
    re: x.data,
    im: x.data,
    reAt: (k) => re(k, n),
    imAt: (k) => x.layout === "half" || !isEdgeBin(k, n) ? im(k, n) : -1,
  };
}

/** The imaginary part of a stored bin. */
export function imaginary({ im, imAt }: Bins, k: number): number {
  const at = imAt(k);
  return at < 0 ? 0 : im[at];
}

/** Writes every bin of `result` from x, or from the bin's mirror image where x does not store it. */
export function copyBins(x: Spectrum, result: Spectrum): void {
  const [{ n }, from, to] = [x, binsOf(x), binsOf(result)];
  const dropsEdges = result.layout !== x.layout && (isReal(result.layout) || isReal(x.layout));
  for (let k = 0; k < to.count; k++) {
    const stored = k < from.count;
    const im = stored ? imaginary(from, k) : 0 - imaginary(from, n - k);
    to.re[to.reAt(k)] = from.re[from.reAt(stored ? k : n - k)];
    if (to.imAt(k) >= 0) to.im[to.imAt(k)] = dropsEdges && isEdgeBin(k, n) ? 0 : im;
  }
}

/** A value of all zeros. */
export function blank(layout: Layout, n: number, precision: Precision): Spectrum {
  const array = (): Floats => zeros(precision, lengthOf(layout, n));
  return Object.freeze(
    layout === "split" ? { layout, n, re: array(), im: array() } : { layout, n, data: array() },
  );
}
