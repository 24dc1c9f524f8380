/** Reads and writes the bins of any layout, from its one description. */

import { binCount, edgeBins, isEdgeBin, STORAGE } from "../core/bins.ts";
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
function interleavedBins(data: Floats): Bins {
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

/** Some numbers of an array, evenly spaced. */
interface Run {
  readonly data: Floats;
  readonly first: number;
  readonly step: number;
}

/** One part of the bins k, k + direction, …, up to the next edge bin of a real layout. */
function runOf(data: Floats, positionOf: Bins["reAt"], k: number, direction = 1): Run {
  const first = positionOf(k);
  return { data, first, step: positionOf(k + direction) - first };
}

function copyRun(count: number, from: Run, to: Run, negates = false): void {
  const source = from.data, fromStep = from.step, target = to.data, toStep = to.step;
  for (let k = 0, i = from.first, j = to.first; k < count; k++, i += fromStep, j += toStep) {
    // Unlike a negation, a subtraction leaves no negative zero.
    target[j] = negates ? 0 - source[i] : source[i];
  }
}

/** Writes every bin of `result` from x, or from the bin's mirror image where x does not store it. */
export function copyBins(x: Spectrum, result: Spectrum): void {
  const [{ n }, from, to] = [x, binsOf(x), binsOf(result)];
  if (n === 0) return;
  const dropsEdges = result.layout !== x.layout && (isReal(result.layout) || isReal(x.layout));
  for (const k of edgeBins(n)) {
    to.re[to.reAt(k)] = from.re[from.reAt(k)];
    if (to.imAt(k) >= 0) to.im[to.imAt(k)] = dropsEdges ? 0 : imaginary(from, k);
  }
  // The other bins lie in two runs of one length: 1, 2, … below n/2, and n - 1, n - 2, … above it.
  const count = Math.ceil(n / 2) - 1;
  const [re, im] = [runOf(from.re, from.reAt, 1), runOf(from.im, from.imAt, 1)];
  copyRun(count, re, runOf(to.re, to.reAt, 1));
  copyRun(count, im, runOf(to.im, to.imAt, 1));
  if (isReal(result.layout)) return;
  const upper = (data: Floats, positionOf: Bins["reAt"]): Run => runOf(data, positionOf, n - 1, -1);
  const mirrors = isReal(x.layout);
  copyRun(count, mirrors ? re : upper(from.re, from.reAt), upper(to.re, to.reAt));
  copyRun(count, mirrors ? im : upper(from.im, from.imAt), upper(to.im, to.imAt), mirrors);
}

/** A value of all zeros. */
export function blank(layout: Layout, n: number, precision: Precision): Spectrum {
  const array = (): Floats => zeros(precision, lengthOf(layout, n));
  return Object.freeze(
    layout === "split" ? { layout, n, re: array(), im: array() } : { layout, n, data: array() },
  );
}
