/** A convolution of integers by transforms, with nothing lost to rounding. */

import { type Floats, peakOf, sumsOf, zeros } from "../../core/floats.ts";
import { blockByBlock } from "./by_transforms.ts";
import type { Convolving, Method } from "./job.ts";

/** Double precision has every integer up to this one. */
const LARGEST_INTEGER = 2 ** 53;

/**
 * The error of a result is at most ‖a‖ ‖b‖ · 2^-53 times a factor that grows as log n, and stays
 * below 2^9. While the product of the Euclidean norms is within this, that is less than a half.
 */
const LARGEST_NORMS = 2 ** 43;

function areIntegers(x: Floats): boolean {
  for (let at = 0; at < x.length; at++) {
    if (Math.floor(x[at]) !== x[at] || Math.abs(x[at]) > LARGEST_INTEGER) return false;
  }
  return true;
}

/** Whether both inputs hold only integers, none of them beyond 2^53. */
export function isOfIntegers({ signal, kernel }: Convolving): boolean {
  return areIntegers(kernel.data) && areIntegers(signal.data);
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

/** Splits the input with the larger integers into two digits, and convolves each on its own. */
const digitByDigit: Method = (job, y) => {
  const [ofSignal, ofKernel] = [peakOf(job.signal.data), peakOf(job.kernel.data)];
  const larger = ofSignal >= ofKernel ? "signal" : "kernel";
  const base = 2 ** Math.ceil(Math.log2(Math.max(ofSignal, ofKernel)) / 2);
  const [high, low] = digitsOf(job[larger].data, base).map((data) =>
    exactly({ ...job, [larger]: { ...job[larger], data } }, zeros("f64", y.length))
  );
  for (let at = 0; at < y.length; at++) y[at] = high[at] * base + low[at];
  return y;
};

/** For integers: transforms in double precision, whose error is small enough to be rounded away. */
export const exactly: Method = (job, y) => {
  const norms = Math.sqrt(sumsOf(job.signal.data).squares * sumsOf(job.kernel.data).squares);
  return norms <= LARGEST_NORMS
    ? blockByBlock(job, { precision: "f64", finish: round }, y)
    : digitByDigit(job, y);
};
