/** How a convolution is cut into blocks. */

import { evenShare, product } from "../../core/integers.ts";
import { limits } from "../../core/limits.ts";
import {
  BLOCK_ELEMENTS,
  CHANNELS_IN_BLOCK,
  KERNELS_IN_BLOCK,
  MOST_SLIDING_TAPS,
  PART_ELEMENTS,
  SHORTEST_BLOCK,
  SUMMED_BLOCK,
  SUMMED_LINE,
} from "../../core/tuning.ts";
import { fastLength } from "../../plan/costs/radices.ts";
import { type Convolving, hasParts } from "./job.ts";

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
  // What wraps around may fall on results that are not wanted.
  const whole = fastLength(
    Math.max(start[axis] + shape[axis], signal.shape[axis] + taps - 1 - start[axis]),
  );
  const shortest = Math.min(SHORTEST_BLOCK, Math.ceil(BLOCK_ELEMENTS ** (1 / axes.length)));
  const least = Math.min(Math.max(shortest, KERNELS_IN_BLOCK * taps), limits.length);
  const size = least < whole ? fastLength(least) : whole;
  // In a grid the overlaps and the last blocks' padding multiply, so a few blocks are no gain.
  const pays = size * axes.length < whole && size >= 2 * taps;
  return pays
    ? { size, skipped: taps - 1, kept: size - taps + 1 }
    : { size: whole, skipped: start[axis], kept: shape[axis] };
}

/** The cut along each axis, for transforms. Along those that are not convolved, a block takes what it has room for. */
export function cutsOf(job: Convolving): Cut[] {
  const cuts = job.shape.map((_, axis) =>
    job.axes.includes(axis) ? convolvedCut(job, axis) : { size: 1, skipped: 0, kept: 1 }
  );
  for (let axis = cuts.length - 1; axis >= 0; axis--) {
    if (job.axes.includes(axis)) continue;
    const elements = product(cuts.map(({ size }) => size));
    const staysWhole = axis === cuts.length - 1 && job.shape[axis] <= CHANNELS_IN_BLOCK &&
      elements <= PART_ELEMENTS;
    const room = staysWhole ? job.shape[axis] : Math.ceil(BLOCK_ELEMENTS / elements);
    // Equal shares, so that the last block is not mostly padding.
    const size = evenShare(job.shape[axis], room);
    cuts[axis] = { size, skipped: 0, kept: size };
  }
  return cuts;
}

/** The same for direct sums, whose blocks may have any size. Their lines are long, and their overlaps thin. */
export function summedCutsOf(job: Convolving): Cut[] {
  const { kernel, axes, shape } = job;
  const cuts: Cut[] = [];
  for (let axis = shape.length - 1, elements = 1; axis >= 0; axis--) {
    const taps = axes.includes(axis) ? kernel.shape[axis] : 1;
    const room = (axes.some((other) => other < axis) ? SUMMED_LINE : SUMMED_BLOCK) / elements;
    // A block has one kernel, so channels that each have their own go one by one.
    const most = hasParts(job, axis) ? 1 : Math.max(Math.floor(room), 4 * (taps - 1), 1);
    // Along a long axis the size is always the same, so that one compiled formula serves.
    const kept = shape[axis] > 8 * most ? most : evenShare(shape[axis], most);
    cuts[axis] = { size: kept + taps - 1, skipped: taps - 1, kept };
    elements *= cuts[axis].size;
  }
  return cuts;
}

/** The sizes of the boxes of taps that one sliding sum takes: whole rows of a kernel, or part of one row. */
export function groupOf(cuts: readonly Cut[]): number[] {
  // Its formula has a frame for each tap, about as long as a block, and must stay within the size of a term.
  const frames = Math.floor(limits.termSize / 2 / product(cuts.map(({ size }) => size)));
  const group: number[] = [];
  let room = Math.min(MOST_SLIDING_TAPS, frames || 1);
  for (let axis = cuts.length - 1; axis >= 0; axis--) {
    group[axis] = evenShare(cuts[axis].skipped + 1, room);
    room = Math.floor(room / group[axis]);
  }
  return group;
}

/** The sizes of a box within a shape: whole multiples of the `least`, to about some elements, in long lines. */
export function grownTo(
  elements: number,
  least: readonly number[],
  shape: readonly number[],
): number[] {
  const sizes = least.map((size, axis) => Math.min(size, shape[axis]));
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    const times = Math.max(1, Math.floor(elements / product(sizes)));
    sizes[axis] = Math.min(times * sizes[axis], shape[axis]);
  }
  return sizes;
}
