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

/** The sums themselves, in double precision. */
export function directly({ signal, kernel, start }: Convolving, y: Floats): Floats {
  const taps = kernel.length;
  for (let at = 0; at < y.length;) {
    const k = start + at;
    if (k < taps - 1 || k + 3 >= signal.length || at + 3 >= y.length) {
      let total = 0;
      const last = Math.min(k, taps - 1);
      for (let j = Math.max(0, k - signal.length + 1); j <= last; j++) {
        total += kernel[j] * signal[k - j];
      }
      y[at++] = total;
      continue;
    }
    // Away from the ends, four sums at a time share their loads and do not wait for one another.
    let y0 = 0, y1 = 0, y2 = 0, y3 = 0;
    let x1 = signal[k + 1], x2 = signal[k + 2], x3 = signal[k + 3];
    for (let j = 0; j < taps; j++) {
      const tap = kernel[j], x0 = signal[k - j];
      y0 += tap * x0;
      y1 += tap * x1;
      y2 += tap * x2;
      y3 += tap * x3;
      x3 = x2;
      x2 = x1;
      x1 = x0;
    }
    y[at++] = y0;
    y[at++] = y1;
    y[at++] = y2;
    y[at++] = y3;
  }
  return y;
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
