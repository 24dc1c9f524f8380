/** A convolution by its definition. */

import { type Floats, precisionOf, zeros } from "../../core/floats.ts";
import { copyInto } from "../../core/numbers.ts";
import { SLIDING_TIMES } from "../../core/tuning.ts";
import { loopsTime, slidingTime, unblockedTime } from "./costs.ts";
import { byParts, type Convolving, isOneRow, type Method } from "./job.ts";
import { lineByLine } from "./line_by_line.ts";
import { sliding } from "./sliding.ts";
import { unblocked } from "./unblocked.ts";

/** A convolution in one dimension, from `start` on. */
interface Row {
  readonly signal: Floats;
  readonly kernel: Floats;
  readonly start: number;
}

/** Σ kernel[j] · signal[k - j] over those j from `first` to `last` that both have. */
function partialSum({ signal, kernel }: Row, k: number, first: number, last: number): number {
  let total = 0;
  const end = Math.min(last, k, kernel.length - 1);
  for (let j = Math.max(first, k - signal.length + 1); j <= end; j++) {
    total += kernel[j] * signal[k - j];
  }
  return total;
}

/** The sums of one row, in double precision. */
function sumRow(job: Row, y: Floats): Floats {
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
function remainder(job: Row, k: number, first: number, last: number): number {
  return partialSum(job, k, 0, first - 1) +
    partialSum(job, k, Math.max(first, last + 1), job.kernel.length);
}

/** Sliding sums need this: their blocks are padded with zeros, which an infinite tap would spoil. */
export function hasFiniteTaps({ kernel }: Convolving): boolean {
  return kernel.data.every(Number.isFinite);
}

/** Sliding sums in blocks, for either field. */
const inBlocks: Method = (job, y) =>
  job.field === "real"
    ? sliding(job, y)
    : copyInto(y, byParts(sliding)(job, zeros("f64", y.length)));

/** The fastest sliding sums for a job, if they can work it out, and sooner than plain loops. */
function slidingMethodFor(job: Convolving, y: Floats): Method | undefined {
  const inLoops = loopsTime(job);
  if (job.axes.length === 0 || inLoops <= SLIDING_TIMES.start) return undefined;
  const [blocked, flat] = [slidingTime(job), unblockedTime(job)];
  if (inLoops <= Math.min(blocked, flat) || !hasFiniteTaps(job)) return undefined;
  return flat < blocked && precisionOf(y) === "f64" ? unblocked : inBlocks;
}

/** The sums themselves, in double precision. */
export const directly: Method = (job, y) => {
  const [{ signal, kernel, start }, method] = [job, slidingMethodFor(job, y)];
  if (method) return method(job, y);
  return isOneRow(job)
    ? sumRow({ signal: signal.data, kernel: kernel.data, start: start[0] }, y)
    : lineByLine(job, y);
};
