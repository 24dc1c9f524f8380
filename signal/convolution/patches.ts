/**
 * A patch is a box of the result, of whole blocks, as a job of its own. Its inputs hold only what its
 * sums need, so an awkward sample slows no other patch, and what is copied for it stays small.
 */

import { copyBox, forEachBox, placeOf, stepsOf } from "../../core/boxes.ts";
import { precisionOf } from "../../core/floats.ts";
import { product, sameNumbers } from "../../core/integers.ts";
import { withScratch } from "../../kernels/runtime/common/scratch.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import { cutsOf, grownTo } from "./cuts.ts";
import type { Convolving, Input, Method, Operand } from "./job.ts";

/** Where a box begins, and its sizes. */
type Box = readonly [corner: readonly number[], sizes: readonly number[]];

/** Lends a box as an operand: a view if it lies in one piece, and else a copy, which may be written back. */
function withBox(
  { data, shape }: Operand,
  width: number,
  [corner, sizes]: Box,
  use: "read" | "write",
  work: (box: Operand) => void,
): void {
  const [inWhole, length] = [placeOf(data, stepsOf(shape, width), corner), product(sizes) * width];
  const inner = sizes.findIndex((size) => size > 1) + 1;
  if (sameNumbers(sizes.slice(inner), shape.slice(inner))) {
    return work({ data: data.subarray(inWhole.first, inWhole.first + length), shape: sizes });
  }
  withScratch(precisionOf(data)!, length, (copy) => {
    const inCopy = { data: copy, first: 0, steps: stepsOf(sizes, width) };
    if (use === "read") copyBox(sizes, width, inWhole, inCopy);
    work({ data: copy, shape: sizes });
    if (use === "write") copyBox(sizes, width, inCopy, inWhole);
  });
}

/** What a box of the full convolution needs of one input. Along a convolved axis, that is the whole kernel. */
function neededOf(job: Convolving, input: Input, [corner, sizes]: Box): Box {
  const ranges = job[input].shape.map((n, axis) => {
    const [first, end] = [corner[axis], corner[axis] + sizes[axis]];
    if (!job.axes.includes(axis)) return n === 1 ? [0, 1] : [first, end];
    if (input === "kernel") return [0, n];
    return [Math.max(first - job.kernel.shape[axis] + 1, 0), Math.min(end, n)];
  });
  return [ranges.map(([first]) => first), ranges.map(([first, end]) => end - first)];
}

/** A method, on one patch after another. Each has about some elements, and at least one block. */
export function inPatches(elements: number, method: Method): Method {
  return (job, y) => {
    if (product(job.shape) <= elements) return method(job, y);
    const width = widthOf(job.field);
    const sizes = grownTo(elements, cutsOf(job).map(({ kept }) => kept), job.shape);
    forEachBox(job.shape, sizes, (done, shape) => {
      const corner = done.map((at, axis) => job.start[axis] + at);
      const ofSignal = neededOf(job, "signal", [corner, shape]);
      const ofKernel = neededOf(job, "kernel", [corner, shape]);
      const start = corner.map((at, axis) => job.axes.includes(axis) ? at - ofSignal[0][axis] : 0);
      withBox(job.signal, width, ofSignal, "read", (signal) => {
        withBox(job.kernel, width, ofKernel, "read", (kernel) => {
          withBox({ data: y, shape: job.shape }, width, [done, shape], "write", ({ data }) => {
            method({ ...job, signal, kernel, start, shape }, data);
          });
        });
      });
    });
    return y;
  };
}
