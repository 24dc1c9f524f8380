/**
 * The method `"auto"`: whichever is used, the result is that of the direct sums up to rounding. A
 * transform alone would spread a NaN over its block, and overflow where the sums do not.
 */

import { type Floats, type Precision, precisionOf, zeros } from "../core/floats.ts";
import { sum } from "../core/integers.ts";
import { copyInto } from "../core/numbers.ts";
import { byTransforms, type Convolving, directly } from "./convolution_methods.ts";

/** Up to this many taps, the sums themselves are faster than transforms at any length. */
const LONGEST_DIRECT = 12;

/** SciPy sums directly up to about this many products, and more for each n ln n of the result. */
const SMALL_JOB = 4.7e6, PER_TRANSFORMED = 25;

/** Beyond this many products a job is not small, whatever SciPy would do. */
const LARGEST_SMALL_JOB = 2 ** 23;

/** Each precision's largest exponent, less some room for rounding. */
const LARGEST_BITS = { f32: 126, f64: 1022 } as const;

/** Inputs whose magnitudes add up to 2^bits, within these, survive two transforms of any length. */
const ORDINARY_BITS = { f32: [-24, 48], f64: [-400, 400] } as const;

function isSmall({ signal, kernel }: Convolving, length: number): boolean {
  const n = signal.length + kernel.length - 1;
  const products = Math.min(length, signal.length) * kernel.length;
  return kernel.length <= LONGEST_DIRECT ||
    products <= Math.min(SMALL_JOB + PER_TRANSFORMED * n * Math.log(n), LARGEST_SMALL_JOB);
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

function mapped(x: Floats, change: (value: number) => number): Floats {
  return copyInto(zeros("f64", x.length), x).map(change);
}

/** The exponent of a power of two that no finite number of x exceeds. */
function bitsOf(x: Floats): number {
  let largest = 0;
  for (const value of x) if (Number.isFinite(value)) largest = Math.max(largest, Math.abs(value));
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
      byTransforms(
        { ...job, signal: mapped(job.signal, a), kernel: mapped(job.kernel, b) },
        zeros("f64", y.length),
      )
    );
    return first.map((part, at) => Math.round(part + second[at]));
  }
  const [terms, balance] = [count(() => 1), count(signOf)];
  terms.forEach((total, at) => {
    if (total > 0) y[at] = Math.abs(balance[at]) === total ? balance[at] * Infinity : NaN;
  });
}

/** Fills y by the faster method. */
export function automatically(job: Convolving, y: Floats): Floats {
  const { signal, kernel } = job;
  const precision = precisionOf(y)!;
  if (isSmall(job, y.length)) return directly(job, y);
  if (isOrdinary(signal, precision) && isOrdinary(kernel, precision)) return byTransforms(job, y);

  const bits = [bitsOf(signal), bitsOf(kernel)];
  // Where finite terms may overflow, only their sums can tell.
  if (sum(bits) + Math.log2(kernel.length) > LARGEST_BITS[precision]) return directly(job, y);
  const [a, b] = [signal, kernel].map((x, at) =>
    mapped(x, (value) => Number.isFinite(value) ? shifted(value, -bits[at]) : 0)
  );
  const tame = byTransforms({ ...job, signal: a, kernel: b }, zeros("f64", y.length));
  y.set(tame.map((value) => shifted(value, sum(bits))));
  if (!signal.every(Number.isFinite) || !kernel.every(Number.isFinite)) markNotFinite(job, y);
  return y;
}
