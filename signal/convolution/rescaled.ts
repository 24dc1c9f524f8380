/** Transforms for inputs of any range, with any number of NaNs and infinities, at many times the cost. */

import { type Floats, peakOf, precisionOf, zeros } from "../../core/floats.ts";
import { sum } from "../../core/integers.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import { byTransforms } from "./by_transforms.ts";
import { byParts, type Convolving, mapped, type Method, type Operand, termsOf } from "./job.ts";

/** Each precision's largest exponent, less some room for rounding. */
const LARGEST_BITS = { f32: 126, f64: 1022 } as const;

function each(change: (value: number) => number): (x: Floats) => Floats {
  return (x) => {
    const changed = zeros("f64", x.length);
    for (let at = 0; at < x.length; at++) changed[at] = change(x[at]);
    return changed;
  };
}

/** For each input, the exponent of a power of two that none of its finite numbers exceeds. */
function bitsOf({ signal, kernel }: Convolving): number[] {
  return [signal, kernel].map(({ data }) => Math.ceil(Math.log2(peakOf(data) || 1)));
}

/** Multiplies finite numbers by 2^bits, in steps, since that power may itself be out of range. Others give 0. */
function shifting(bits: number): (x: Floats) => Floats {
  const third = Math.trunc(bits / 3);
  const [step, last] = [2 ** third, 2 ** (bits - 2 * third)];
  return each((value) => Number.isFinite(value) ? value * step * step * last : 0);
}

/**
 * Overwrites the sums that have a term that is not finite. Such a sum is infinite if all those terms
 * are, with one sign, and NaN otherwise. Counting them, with and without signs, is a convolution too.
 */
function markNotFinite(job: Convolving, y: Floats): void {
  const isWild = (value: number): number => Number.isFinite(value) ? 0 : 1;
  const signOf = (value: number): number => Math.sign(value) || 0;
  const hasWild = ({ data }: Operand): boolean => !data.every(Number.isFinite);
  const [inSignal, inKernel] = [hasWild(job.signal), hasWild(job.kernel)];
  if (!inSignal && !inKernel) return;
  function count(weightOf: (value: number) => number): (at: number) => number {
    const [all, wild] = [each(weightOf), each((value) => isWild(value) * weightOf(value))];
    const counts = [
      ...inSignal ? [mapped(job, wild, all)] : [],
      ...inKernel ? [mapped(job, all, wild)] : [],
    ].map((counting) => byTransforms(counting, zeros("f64", y.length)));
    return (at) => Math.round(counts.reduce((total, part) => total + part[at], 0));
  }
  const [termsAt, balanceAt] = [count(() => 1), count(signOf)];
  for (let at = 0; at < y.length; at++) {
    const [terms, balance] = [termsAt(at), balanceAt(at)];
    if (terms > 0) y[at] = Math.abs(balance) === terms ? balance * Infinity : NaN;
  }
}

/** Whether finite terms may add up to more than the result can hold. Only their sums can then tell where. */
export function mayOverflow(job: Convolving): boolean {
  return sum(bitsOf(job)) + Math.log2(termsOf(job) * widthOf(job.field)) >
    LARGEST_BITS[precisionOf(job.signal.data)!];
}

/** For a job that cannot overflow. The finite numbers are brought near 1 by a power of two. */
export const rescaled: Method = byParts((job, y) => {
  const bits = bitsOf(job);
  const nearOne = mapped(job, shifting(-bits[0]), shifting(-bits[1]));
  y.set(shifting(sum(bits))(byTransforms(nearOne, zeros("f64", y.length))));
  markNotFinite(job, y);
  return y;
});
