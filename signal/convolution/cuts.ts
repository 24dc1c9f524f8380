/** How a convolution by transforms is cut into blocks. */

import { product } from "../../core/integers.ts";
import { limits } from "../../core/limits.ts";
import { BLOCK_ELEMENTS, KERNELS_IN_BLOCK, SHORTEST_BLOCK } from "../../core/tuning.ts";
import { fastLength } from "../../plan/costs/radices.ts";
import type { Convolving } from "./job.ts";

/** The blocks along one axis. */
export interface Cut {
  /** The elements in a block. */
  readonly size: number;
  /** How many of a block's first results are not wanted, or have wrapped around. */
  readonly skipped: number;
  /** How many of the next are stored. */
  readonly kept: number;
}

/** Along a convolved axis: overlapping blocks, or one so long that nothing wraps around. */
function convolvedCut({ signal, kernel, axes, start, shape }: Convolving, axis: number): Cut {
  const taps = kernel.shape[axis];
  const whole = fastLength(signal.shape[axis] + taps - 1);
  const shortest = Math.min(SHORTEST_BLOCK, Math.ceil(BLOCK_ELEMENTS ** (1 / axes.length)));
  const size = fastLength(Math.min(Math.max(shortest, KERNELS_IN_BLOCK * taps), limits.length));
  // In a grid the overlaps and the last blocks' padding multiply, so a few blocks are no gain.
  const pays = size * axes.length < whole && size >= 2 * taps;
  return pays
    ? { size, skipped: taps - 1, kept: size - taps + 1 }
    : { size: whole, skipped: start[axis], kept: shape[axis] };
}

/** The cut along each axis. Along those that are not convolved, a block takes what it has room for. */
export function cutsOf(job: Convolving): Cut[] {
  const cuts = job.shape.map((_, axis) =>
    job.axes.includes(axis) ? convolvedCut(job, axis) : { size: 1, skipped: 0, kept: 1 }
  );
  for (let axis = cuts.length - 1; axis >= 0; axis--) {
    if (job.axes.includes(axis)) continue;
    const room = Math.ceil(BLOCK_ELEMENTS / product(cuts.map(({ size }) => size)));
    // Equal shares, so that the last block is not mostly padding.
    const size = Math.ceil(job.shape[axis] / Math.ceil(job.shape[axis] / room));
    cuts[axis] = { size, skipped: 0, kept: size };
  }
  return cuts;
}
