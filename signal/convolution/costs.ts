/** How long each way to work out a convolution takes once it is compiled, in about nanoseconds. */

import { lineAxisOf } from "../../core/boxes.ts";
import { bytesOf } from "../../core/floats.ts";
import { product, sum } from "../../core/integers.ts";
import { displacement, stridesOf } from "../../core/loops.ts";
import type { Machine } from "../../core/machine.ts";
import {
  LINE_TIMES,
  LONGEST_LINE,
  MOST_SHARING_TERMS,
  ROW_TIMES,
  SLIDING_TIMES,
  SMALLEST_UNBLOCKED,
  SUMMED_BLOCK,
  TRANSFORM_TIMES,
} from "../../core/tuning.ts";
import { backEndsOf } from "../../kernels/back_ends/choice.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import { type Cut, cutsOf, groupOf, summedCutsOf } from "./cuts.ts";
import { type Convolving, hasParts, isOneRow, termsOf } from "./job.ts";
import { reachOf } from "./slide.ts";
import { bordersOf, needsNoBlocks } from "./unblocked.ts";

function machineOf({ backend }: Convolving): Machine {
  return backEndsOf(backend)[0].machine;
}

/** The number of blocks along each axis. */
function blocksOf({ shape }: Convolving, cuts: readonly Cut[]): number[] {
  return cuts.map(({ kept }, axis) => Math.ceil(shape[axis] / kept));
}

/** The terms in all the sums. Those near the ends have fewer than the rest. */
function productsOf({ signal, kernel, axes, start, shape }: Convolving): number {
  const triangle = (side: number): number => side > 0 ? side * (side + 1) / 2 : 0;
  return product(shape.map((length, axis) => {
    if (!axes.includes(axis)) return length;
    const [m, n] = [signal.shape[axis], kernel.shape[axis]];
    // The pairs with i + j < k are a triangle, less its corners where i ≥ m or j ≥ n.
    const before = (k: number): number =>
      triangle(k) - triangle(k - m) - triangle(k - n) + triangle(k - m - n);
    return before(start[axis] + length) - before(start[axis]);
  }));
}

/** For the sums line by line. */
function linesTime(job: Convolving): number {
  const { shape, field } = job, length = shape[lineAxisOf(shape)];
  const lines = product(shape) / length * Math.ceil(length / LONGEST_LINE);
  return LINE_TIMES.term * productsOf(job) * widthOf(field) +
    lines * (LINE_TIMES.line + LINE_TIMES.tap * termsOf(job));
}

/** For the sums in plain loops: along one row, or line by line. */
export function loopsTime(job: Convolving): number {
  return isOneRow(job)
    ? ROW_TIMES.term * productsOf(job) + ROW_TIMES.result * job.shape[0]
    : linesTime(job);
}

/** One sliding sum of some taps. */
function sumTime(job: Convolving, taps: number): number {
  const [machine, { scalarTerm, term, vector, shared }] = [machineOf(job), SLIDING_TIMES];
  if (machine.kind !== "vector") return taps * scalarTerm;
  return taps * (term + vector / machine.vectorBytes) * (taps <= MOST_SHARING_TERMS ? shared : 1);
}

/** For sliding sums in blocks. A complex job is four real ones. */
export function slidingTime(job: Convolving): number {
  const [cuts, { start, tap, block, element }] = [summedCutsOf(job), SLIDING_TIMES];
  const [sizes, skipped] = [cuts.map(({ size }) => size), cuts.map(({ skipped }) => skipped)];
  const box = skipped.map((count) => count + 1), taps = product(box);
  const results = product(sizes) - displacement(stridesOf(sizes), skipped);
  const groups = product(groupOf(cuts).map((size, axis) => Math.ceil(box[axis] / size)));
  const eachBlock = block + element * product(sizes) +
    results * (sumTime(job, taps) + element * (groups - 1));
  const real = start + tap * taps + product(blocksOf(job, cuts)) * eachBlock;
  return job.field === "real" ? real : 4 * (real + SLIDING_TIMES.part * product(job.shape));
}

/** For sliding sums without blocks, if a job can do so. Each run still copies what it reads and writes once. */
export function unblockedTime(job: Convolving): number {
  const isLarge = isOneRow(job) || product(job.shape) >= SMALLEST_UNBLOCKED;
  if (!isLarge || !needsNoBlocks(job)) return Infinity;
  const [{ kernel, shape }, { start, element }] = [job, SLIDING_TIMES];
  const copied = 2 * SUMMED_BLOCK + reachOf(kernel.shape, stridesOf(shape));
  // An element of a block is copied four times.
  const eachRun = element / 4 * copied + SUMMED_BLOCK * sumTime(job, kernel.data.length);
  return start + Math.ceil(product(shape) / SUMMED_BLOCK) * eachRun +
    sum(bordersOf(job).map(linesTime));
}

/** For transforms, which may be `exact` on integers: two for each block, and one for each part of the kernel. */
export function transformsTime(job: Convolving, exact: boolean): number {
  const [{ signal, axes, field }, cuts, machine] = [job, cutsOf(job), machineOf(job)];
  const times = TRANSFORM_TIMES;
  const [sizes, blocks] = [cuts.map(({ size }) => size), blocksOf(job, cuts)];
  const parts = product(blocks.filter((_, axis) => hasParts(job, axis)));
  const numbers = (2 * product(blocks) + parts) * product(sizes) * widthOf(field);
  const levels = Math.log2(product(axes.map((axis) => sizes[axis])));
  const bytes = exact ? bytesOf("f64") : signal.data.BYTES_PER_ELEMENT;
  const eachLevel = machine.kind === "vector"
    ? times.vector * bytes / machine.vectorBytes
    : times.scalar;
  const looking = signal.data.length * (times.survey + (exact ? times.integer : 0));
  const moving = sizes.filter((size) => size > 1).length > 2 ? times.inVolume : times.inPlane;
  const inGrid = sizes.length > 1 ? times.gridStart + numbers * moving : 0;
  return times.start + looking + inGrid + numbers * levels * eachLevel;
}
