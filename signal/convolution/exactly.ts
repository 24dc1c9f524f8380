/** A convolution of integers by transforms, with nothing lost to rounding. */

import { type Floats, zeros } from "../../core/floats.ts";
import { product } from "../../core/integers.ts";
import { PART_ELEMENTS } from "../../core/tuning.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import { blockByBlock } from "./by_transforms.ts";
import { cutsOf } from "./cuts.ts";
import type { Convolving, Input, Method } from "./job.ts";
import { inPatches } from "./patches.ts";

/** Double precision has every integer up to this one. */
const LARGEST_INTEGER = 2 ** 53;

/**
 * The error of a result is at most ‖a‖ ‖b‖ · 2^-53 times a factor that grows as log n, and stays
 * below 2^9. While the product of the Euclidean norms is within this, that is less than a half.
 */
const LARGEST_NORMS = 2 ** 43;

/** How large some integers are. */
interface Sizes {
  readonly peak: number;
  readonly squares: number;
}

/** There are none unless all numbers are integers, none of them beyond 2^53. */
function sizesOf(x: Floats): Sizes | undefined {
  let peak = 0, squares = 0;
  for (let at = 0; at < x.length; at++) {
    const size = Math.abs(x[at]);
    if (Math.floor(size) !== size) return undefined;
    if (size > peak) peak = size;
    squares += size * size;
  }
  return peak <= LARGEST_INTEGER ? { peak, squares } : undefined;
}

/** Rounds in place. `Math.round` is slower, and would make -0 of a small negative error. */
function round(x: Floats): void {
  for (let at = 0; at < x.length; at++) x[at] = Math.floor(x[at] + 0.5);
}

/** Each number as high · base + low. Both digits have its sign, so their sums are within its own. */
function digitsOf(x: Floats, base: number): [high: Floats, low: Floats] {
  const [high, low] = [zeros("f64", x.length), zeros("f64", x.length)];
  for (let at = 0; at < x.length; at++) {
    high[at] = Math.trunc(x[at] / base);
    low[at] = x[at] - high[at] * base;
  }
  return [high, low];
}

/** Splits one input into two digits, and convolves each on its own. */
function digitByDigit(input: Input, peak: number): Method {
  const base = 2 ** Math.ceil(Math.log2(peak) / 2);
  return (job, y) => {
    const [high, low] = digitsOf(job[input].data, base).map((data) =>
      exactly({ ...job, [input]: { ...job[input], data } }, zeros("f64", y.length))
    );
    for (let at = 0; at < y.length; at++) y[at] = high[at] * base + low[at];
    return y;
  };
}

/** Transforms in double precision, whose error is small enough to be rounded away. */
const rounded: Method = (job, y) => blockByBlock(job, { precision: "f64", finish: round }, y);

/** The method that is exact on a job, if both its inputs hold only integers. */
export function exactMethodFor(job: Convolving): Method | undefined {
  const kernel = sizesOf(job.kernel.data);
  const signal = kernel && sizesOf(job.signal.data);
  if (!kernel || !signal) return undefined;
  // A transform sees only one block of the signal.
  const block = product(cutsOf(job).map(({ size }) => size)) * widthOf(job.field);
  const squares = Math.min(signal.squares, block * signal.peak ** 2);
  if (Math.sqrt(squares * kernel.squares) <= LARGEST_NORMS) return rounded;
  const larger = signal.peak >= kernel.peak ? "signal" : "kernel";
  // In patches, as the digits and their results take memory.
  return inPatches(PART_ELEMENTS, digitByDigit(larger, Math.max(signal.peak, kernel.peak)));
}

const exactly: Method = (job, y) => exactMethodFor(job)!(job, y);
