/** How long each way to work out a convolution takes once it is compiled, in about nanoseconds. */

import { lineAxisOf } from "../../core/boxes.ts";
import { bytesOf } from "../../core/floats.ts";
import { product } from "../../core/integers.ts";
import { displacement, stridesOf } from "../../core/loops.ts";
import type { Machine } from "../../core/machine.ts";
import {
  LINE_TIMES,
  LONGEST_LINE,
  ROW_TIMES,
  SLIDING_TIMES,
  TRANSFORM_TIMES,
} from "../../core/tuning.ts";
import { backEndsOf } from "../../kernels/back_ends/choice.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import { type Cut, cutsOf, groupOf, summedCutsOf } from "./cuts.ts";
import { type Convolving, hasParts, isOneRow, termsOf } from "./job.ts";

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

/** For the sums in plain loops: along one row, or line by line. */
export function loopsTime(job: Convolving): number {
  const [{ shape, field }, products] = [job, productsOf(job)];
  if (isOneRow(job)) return ROW_TIMES.term * products + ROW_TIMES.result * shape[0];
  const length = shape[lineAxisOf(shape)];
  const lines = product(shape) / length * Math.ceil(length / LONGEST_LINE);
  return LINE_TIMES.term * products * widthOf(field) +
    lines * (LINE_TIMES.line + LINE_TIMES.tap * termsOf(job));
}

/** For sliding sums. A complex job is four real ones. */
export function slidingTime(job: Convolving): number {
  const [cuts, machine] = [summedCutsOf(job), machineOf(job)];
  const { start, tap, block, element, scalarTerm, term, vector } = SLIDING_TIMES;
  const [sizes, skipped] = [cuts.map(({ size }) => size), cuts.map(({ skipped }) => skipped)];
  const box = skipped.map((count) => count + 1), taps = product(box);
  const results = product(sizes) - displacement(stridesOf(sizes), skipped);
  const eachTerm = machine.kind === "vector" ? term + vector / machine.vectorBytes : scalarTerm;
  const furtherGroups = product(groupOf(cuts).map((size, axis) => Math.ceil(box[axis] / size))) - 1;
  const eachBlock = block + element * product(sizes) +
    results * (eachTerm * taps + element * furtherGroups);
  const real = start + tap * taps + product(blocksOf(job, cuts)) * eachBlock;
  return job.field === "real" ? real : 4 * (real + SLIDING_TIMES.part * product(job.shape));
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
  const inGrid = sizes.length > 1 ? times.gridStart + numbers * times.gridCopy : 0;
  return times.start + looking + inGrid + numbers * levels * eachLevel;
}
