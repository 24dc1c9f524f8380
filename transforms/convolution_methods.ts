/** The ways to work out a convolution. Each fills y with the full one from `start` on. */

import { type Floats, precisionOf, zeros } from "../core/floats.ts";
import { checkLimit, limits } from "../core/limits.ts";
import { copyInto } from "../core/numbers.ts";
import type { Backend } from "../core/options.ts";
import { paddedLengths } from "../plan/costs/radices.ts";
import { runnerFor } from "./one_dimension.ts";
import { apply } from "./runner.ts";

/** A convolution to work out. The kernel is the shorter of its inputs. */
export interface Convolving {
  readonly signal: Floats;
  readonly kernel: Floats;
  readonly start: number;
  readonly backend: Backend;
}

/** Σ kernel[j] · signal[k - j] over those j from `first` to `last` that both have. */
function partialSum(
  { signal, kernel }: Convolving,
  k: number,
  first: number,
  last: number,
): number {
  let total = 0;
  const end = Math.min(last, k, kernel.length - 1);
  for (let j = Math.max(first, k - signal.length + 1); j <= end; j++) {
    total += kernel[j] * signal[k - j];
  }
  return total;
}

/** The sums themselves, in double precision. */
export function directly(job: Convolving, y: Floats): Floats {
  const { signal, kernel, start } = job;
  let at = 0;
  // Four sums at a time share their loads, and do not wait for one another.
  for (; at + 3 < y.length; at += 4) {
    const k = start + at;
    const first = Math.max(0, k + 4 - signal.length), last = Math.min(k, kernel.length - 1);
    let y0 = 0, y1 = 0, y2 = 0, y3 = 0;
    if (first <= last) {
      let x1 = signal[k + 1 - first], x2 = signal[k + 2 - first], x3 = signal[k + 3 - first];
      for (let j = first; j <= last; j++) {
        const tap = kernel[j], x0 = signal[k - j];
        y0 += tap * x0;
        y1 += tap * x1;
        y2 += tap * x2;
        y3 += tap * x3;
        x3 = x2;
        x2 = x1;
        x1 = x0;
      }
    }
    const whole = first === 0 && last === kernel.length - 1;
    y[at] = whole ? y0 : y0 + remainder(job, k, first, last);
    y[at + 1] = whole ? y1 : y1 + remainder(job, k + 1, first, last);
    y[at + 2] = whole ? y2 : y2 + remainder(job, k + 2, first, last);
    y[at + 3] = whole ? y3 : y3 + remainder(job, k + 3, first, last);
  }
  for (; at < y.length; at++) y[at] = partialSum(job, start + at, 0, kernel.length);
  return y;
}

/** The terms of a sum that lie outside `first` to `last`. */
function remainder(job: Convolving, k: number, first: number, last: number): number {
  return partialSum(job, k, 0, first - 1) +
    partialSum(job, k, Math.max(first, last + 1), job.kernel.length);
}

/** A block is this many kernels long, so that little of it is overlap… */
const KERNELS_IN_BLOCK = 6;
/** …and no shorter than this, so that the calls cost little. */
const SHORTEST_BLOCK = 1024;

/**
 * Overlap-save: each block's cyclic convolution is right but for its first few results. For inputs
 * of like size there is one block, and so one transform of each.
 */
export function byTransforms({ signal, kernel, start, backend }: Convolving, y: Floats): Floats {
  const [precision, overlap] = [precisionOf(y)!, kernel.length - 1];
  const wanted = Math.max(SHORTEST_BLOCK, KERNELS_IN_BLOCK * kernel.length);
  // The zeros before a signal and those after it are the same zeros, once they are wrapped around.
  const whole = signal.length + overlap;
  checkLimit("twice the length of the shorter input", Math.min(whole, 2 * kernel.length), "length");
  const m = Math.min(...paddedLengths(Math.min(wanted, whole, limits.length)));
  const forward = runnerFor("half", "forward", m, precision, { backend });
  const backward = runnerFor("half", "inverse", m, precision, { backend });
  const gains = apply(forward, kernel, undefined);
  const [block, bins] = [zeros(precision, m), zeros(precision, forward.to)];

  function filter(input: Floats): void {
    forward.run(input, bins);
    for (let at = 0; at < bins.length; at += 2) {
      const re = bins[at], im = bins[at + 1];
      bins[at] = re * gains[at] - im * gains[at + 1];
      bins[at + 1] = re * gains[at + 1] + im * gains[at];
    }
    backward.run(bins, block);
  }

  if (m >= whole) {
    filter(copyInto(block, signal));
    return copyInto(y, block.subarray(start));
  }
  for (let done = 0; done < y.length; done += m - overlap) {
    const first = start + done - overlap;
    const before = Math.max(0, -first);
    copyInto(block.fill(0, 0, before).subarray(before), signal.subarray(first + before, first + m));
    filter(block);
    y.set(block.subarray(overlap, overlap + y.length - done), done);
  }
  return y;
}
