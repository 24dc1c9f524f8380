/** A convolution in blocks that overlap. Each gives one box of the result, by transforms or by sums. */

import { copyBox, placeOf, stepsOf } from "../../core/boxes.ts";
import type { Floats } from "../../core/floats.ts";
import { sameNumbers } from "../../core/integers.ts";
import { sortedBy } from "../../core/lists.ts";
import { forEachPoint } from "../../core/loops.ts";
import type { Kernel } from "../../kernels/runtime/common/kernel.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import type { Cut } from "./cuts.ts";
import { type Convolving, hasParts, type Operand } from "./job.ts";

/** Two arrays of one block each: for its samples, and for their convolution. */
export type Buffers = readonly [block: Floats, result: Floats];

/** Fills a block of some sizes from an input, starting at a corner, with zeros where the input has nothing. */
export function gather(
  { axes, field }: Convolving,
  { data, shape }: Operand,
  corner: readonly number[],
  sizes: readonly number[],
  block: Floats,
): Floats {
  const [first, width] = [corner.map((at) => Math.max(at, 0)), widthOf(field)];
  const box = sizes.map((size, axis) => {
    const repeats = shape[axis] === 1 && !axes.includes(axis);
    return repeats ? size : Math.min(corner[axis] + size, shape[axis]) - first[axis];
  });
  if (!sameNumbers(box, sizes)) block.fill(0);
  const inBlock = first.map((at, axis) => at - corner[axis]);
  copyBox(
    box,
    width,
    placeOf(data, stepsOf(shape, width), first),
    placeOf(block, stepsOf(sizes, width), inBlock),
  );
  return block;
}

/** Works out y block by block. `filterAt` gives what convolves a block with the kernel's part at a corner. */
export function boxByBox(
  job: Convolving,
  cuts: readonly Cut[],
  [block, result]: Buffers,
  filterAt: (corner: readonly number[]) => Kernel,
  y: Floats,
): Floats {
  const [{ signal, start, shape }, width] = [job, widthOf(job.field)];
  const sizes = cuts.map(({ size }) => size);
  const wanted = placeOf(result, stepsOf(sizes, width), cuts.map(({ skipped }) => skipped));

  let filtering: { readonly corner: number[]; readonly run: Kernel } | undefined;
  /** The filter for a block. The last one serves while the kernel's part is the same. */
  function runAt(inSignal: readonly number[]): Kernel {
    const corner = inSignal.map((at, axis) => hasParts(job, axis) ? at : 0);
    if (!filtering || !sameNumbers(corner, filtering.corner)) {
      filtering = { corner, run: filterAt(corner) };
    }
    return filtering.run;
  }

  // The axes along which the kernel has several parts change slowest.
  const order = sortedBy(
    [...shape.keys()],
    (a, b) => Number(hasParts(job, b)) - Number(hasParts(job, a)),
  );
  forEachPoint(order.map((axis) => Math.ceil(shape[axis] / cuts[axis].kept)), (point) => {
    const done = cuts.map(({ kept }, axis) => kept * point[order.indexOf(axis)]);
    const corner = cuts.map(({ skipped }, axis) => start[axis] + done[axis] - skipped);
    const run = runAt(corner);
    run(gather(job, signal, corner, sizes, block), result);
    const box = cuts.map(({ kept }, axis) => Math.min(kept, shape[axis] - done[axis]));
    copyBox(box, width, wanted, placeOf(y, stepsOf(shape, width), done));
  });
  return y;
}
