/**
 * Sliding sums without blocks. Where the result has the signal's steps, the whole signal is one flat line:
 * it is read where it lies, and the sums go straight to their places. That leaves the borders, whose taps
 * run over an edge, to be worked out again.
 */

import { copyBox, placeOf, stepsOf } from "../../core/boxes.ts";
import { precisionOf } from "../../core/floats.ts";
import { product, sameNumbers } from "../../core/integers.ts";
import { withItem } from "../../core/lists.ts";
import { displacement, stridesOf } from "../../core/loops.ts";
import { MOST_SLIDING_TAPS, SUMMED_BLOCK } from "../../core/tuning.ts";
import { withScratch } from "../../kernels/runtime/common/scratch.ts";
import { type Convolving, hasParts, type Method } from "./job.ts";
import { lineByLine } from "./line_by_line.ts";
import { reachOf, sumsOf } from "./slide.ts";

/** The results, as a flat line, whose taps all lie inside the signal's line. */
function insideOf({ signal, kernel, start, shape }: Convolving): [first: number, end: number] {
  const steps = stridesOf(shape), shift = displacement(steps, start);
  return [
    Math.max(0, reachOf(kernel.shape, steps) - shift),
    Math.min(product(shape), signal.data.length - shift),
  ];
}

/** Whether a job can do without blocks: a long real signal of doubles, and one small kernel for all of it. */
export function needsNoBlocks(job: Convolving): boolean {
  const { signal, kernel, field, axes, shape } = job;
  if (product(shape) < SUMMED_BLOCK || kernel.data.length > MOST_SLIDING_TAPS) return false;
  const [first, end] = insideOf(job);
  return field === "real" && precisionOf(signal.data) === "f64" && end - first >= SUMMED_BLOCK &&
    sameNumbers(shape.slice(1), signal.shape.slice(1)) &&
    (axes.includes(0) || shape[0] === signal.shape[0]) &&
    !shape.some((_, axis) => hasParts(job, axis));
}

/** The boxes at each end of each convolved axis in which some taps lie outside the signal, as jobs. */
export function bordersOf(job: Convolving): Convolving[] {
  const { signal, kernel, axes, start, shape } = job;
  return axes.flatMap((axis) => {
    const [first, end] = [start[axis], start[axis] + shape[axis]];
    const before = [first, Math.min(kernel.shape[axis] - 1, end)];
    const after = [Math.max(signal.shape[axis], first), end];
    return [before, after]
      .filter(([from, to]) => from < to)
      .map(([from, to]) => ({
        ...job,
        start: withItem(start, axis, from),
        shape: withItem(shape, axis, to - from),
      }));
  });
}

/** For a job that {@linkcode needsNoBlocks}, and a result of doubles. */
export const unblocked: Method = (job, y) => {
  const { signal, kernel, start, shape, backend } = job;
  const [steps, n, [first, end]] = [stridesOf(shape), SUMMED_BLOCK, insideOf(job)];
  const [shift, reach] = [displacement(steps, start), reachOf(kernel.shape, steps)];
  const run = sumsOf([n, kernel.shape, steps], kernel.data, backend);
  for (let done = first; done < end; done += n) {
    // The last run starts early, and does some results again.
    const at = Math.min(done, end - n);
    run(signal.data.subarray(at + shift - reach, at + shift + n), y.subarray(at, at + n));
  }
  for (const border of bordersOf(job)) {
    const corner = border.start.map((at, axis) => at - start[axis]);
    withScratch("f64", product(border.shape), (sums) => {
      const from = { data: lineByLine(border, sums), first: 0, steps: stepsOf(border.shape, 1) };
      copyBox(border.shape, 1, from, placeOf(y, steps, corner));
    });
  }
  return y;
};
