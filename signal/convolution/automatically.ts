/**
 * The method `"auto"`. Its result is that of the direct sums, up to rounding: that of each sum for a
 * small job, and else that of the largest values in a block. A transform alone would spread a NaN
 * over its block, overflow where the sums do not, and turn integers into fractions.
 */

import { type Floats, peakOf, type Precision, precisionOf, zeros } from "../../core/floats.ts";
import { product, sum } from "../../core/integers.ts";
import { copyInto } from "../../core/numbers.ts";
import { AXIS_TAPS, TRANSFORM_TAPS } from "../../core/tuning.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import { byTransforms } from "./by_transforms.ts";
import { directly } from "./directly.ts";
import { exactly, isOfIntegers } from "./exactly.ts";
import { byParts, type Convolving, fullShapeOf, mapped, type Method, termsOf } from "./job.ts";

/** SciPy sums directly up to about this many products, and more for each n ln n of the result. */
const SMALL_JOB = 4.7e6, PER_TRANSFORMED = 25;

/** Beyond this many products a job is not small, whatever SciPy would do. */
const LARGEST_SMALL_JOB = 2 ** 23;

/** Each precision's largest exponent, less some room for rounding. */
const LARGEST_BITS = { f32: 126, f64: 1022 } as const;

/** Inputs whose magnitudes add up to 2^bits, within these, survive two transforms of any length. */
const ORDINARY_BITS = { f32: [-24, 48], f64: [-400, 400] } as const;

function isSmall(job: Convolving): boolean {
  const n = product(fullShapeOf(job));
  const products = Math.min(product(job.shape), Math.max(product(job.signal.shape), n / 2)) *
    termsOf(job);
  return products <= Math.min(SMALL_JOB + PER_TRANSFORMED * n * Math.log(n), LARGEST_SMALL_JOB);
}

/** Whether the sums of each result cost less than its share of the transforms. Complex ones cost twice as much. */
function isCheaperSummed(job: Convolving): boolean {
  return termsOf(job) * widthOf(job.field) <=
    TRANSFORM_TAPS + AXIS_TAPS * Math.max(0, job.axes.length - 1);
}

/** Whether all numbers are finite, and of a size that a transform can take as it is. */
function isOrdinary(x: Floats, precision: Precision): boolean {
  // Two totals, so that each addition need not wait for the last.
  let even = x.length % 2 ? Math.abs(x[x.length - 1]) : 0, odd = 0;
  for (let at = 1; at < x.length; at += 2) {
    even += Math.abs(x[at - 1]);
    odd += Math.abs(x[at]);
  }
  const bits = Math.log2(even + odd);
  const [least, most] = ORDINARY_BITS[precision];
  return bits === -Infinity || (bits >= least && bits <= most);
}

function each(change: (value: number) => number): (x: Floats) => Floats {
  return (x) => copyInto(zeros("f64", x.length), x).map(change);
}

/** The exponent of a power of two that no finite number of x exceeds. */
function bitsOf(x: Floats): number {
  const largest = peakOf(x);
  return largest === 0 ? 0 : Math.ceil(Math.log2(largest));
}

/** value · 2^bits, in steps, since that power may itself be out of range. */
function shifted(value: number, bits: number): number {
  const third = Math.trunc(bits / 3);
  return value * 2 ** third * 2 ** third * 2 ** (bits - 2 * third);
}

/**
 * Overwrites the sums that have a term that is not finite. Such a sum is infinite if all those terms
 * are, with one sign, and NaN otherwise. Counting them, with and without signs, is a convolution too.
 */
function markNotFinite(job: Convolving, y: Floats): void {
  const isWild = (value: number): number => Number.isFinite(value) ? 0 : 1;
  const signOf = (value: number): number => Math.sign(value) || 0;
  function count(weightOf: (value: number) => number): Floats {
    const ifWild = (value: number): number => isWild(value) * weightOf(value);
    const [first, second] = [[ifWild, weightOf], [weightOf, ifWild]].map(([a, b]) =>
      byTransforms(mapped(job, each(a), each(b)), zeros("f64", y.length))
    );
    return first.map((part, at) => Math.round(part + second[at]));
  }
  const [terms, balance] = [count(() => 1), count(signOf)];
  terms.forEach((total, at) => {
    if (total > 0) y[at] = Math.abs(balance[at]) === total ? balance[at] * Infinity : NaN;
  });
}

/** Real inputs of any range, finite or not. The finite numbers are brought near 1 by a power of two. */
const carefully: Method = byParts((job, y) => {
  const inputs = [job.signal.data, job.kernel.data];
  const bits = inputs.map(bitsOf);
  // Where finite terms may overflow, only their sums can tell.
  if (sum(bits) + Math.log2(termsOf(job)) > LARGEST_BITS[precisionOf(y)!]) return directly(job, y);
  const [a, b] = bits.map((own) =>
    each((value) => Number.isFinite(value) ? shifted(value, -own) : 0)
  );
  const tame = byTransforms(mapped(job, a, b), zeros("f64", y.length));
  y.set(tame.map((value) => shifted(value, sum(bits))));
  if (!inputs.every((data) => data.every(Number.isFinite))) markNotFinite(job, y);
  return y;
});

/** By the faster method. */
export const automatically: Method = (job, y) => {
  if (isCheaperSummed(job) || isSmall(job)) return directly(job, y);
  if (isOfIntegers(job)) return exactly(job, y);
  const ordinary = [job.signal, job.kernel].every(({ data }) => isOrdinary(data, precisionOf(y)!));
  return ordinary ? byTransforms(job, y) : carefully(job, y);
};
