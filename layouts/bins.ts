/** Reads and writes the bins of any layout, from its one description. */

import { isEdgeBin, STORAGE } from "../core/bins.ts";
import { type Floats, type Precision, zeros } from "../core/floats.ts";
import { lengthOf } from "./check.ts";
import type { Layout, RealSpectrum, Spectrum } from "./types.ts";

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
    count: (n >> 1) + 1,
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

/** Writes all n bins of a real signal's spectrum, interleaved, cropped or padded to fit z. */
export function unfold({ layout, n, data }: RealSpectrum, z: Floats): Floats {
  const { re, im } = STORAGE[layout];
  for (let k = 0; k < n && 2 * k < z.length; k++) {
    z[2 * k] = data[re(Math.min(k, n - k), n)];
    z[2 * k + 1] = isEdgeBin(k, n) ? 0 : 2 * k < n ? data[im(k, n)] : 0 - data[im(n - k, n)];
  }
  return z.fill(0, 2 * n);
}

/** A value of all zeros. */
export function blank(layout: Layout, n: number, precision: Precision): Spectrum {
  const array = (): Floats => zeros(precision, lengthOf(layout, n));
  return Object.freeze(
    layout === "split" ? { layout, n, re: array(), im: array() } : { layout, n, data: array() },
  );
}
