/**
 * A convolution is linear in each input. So a few outliers, such as a NaN or a raster's "no data", can
 * be left out of the transforms, and their terms added afterwards to just the sums that have them.
 */

import { copyBox, forEachBox, lineAxisOf, placeOf, stepsOf } from "../../core/boxes.ts";
import { type Floats, precisionOf } from "../../core/floats.ts";
import { product } from "../../core/integers.ts";
import { withItem } from "../../core/lists.ts";
import { displacement, forEachPoint, stridesOf } from "../../core/loops.ts";
import { SUMMED_BLOCK } from "../../core/tuning.ts";
import { withScratch } from "../../kernels/runtime/common/scratch.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import { grownTo } from "./cuts.ts";
import { type Convolving, type Input, type Method, type Operand, spreadOf } from "./job.ts";
import type { Outliers } from "./survey.ts";

/** One real number that was left out, and the box of the result that has its terms. */
interface Outlier {
  readonly value: number;
  /** 0 for a real number or a real part, and 1 for an imaginary part. */
  readonly part: number;
  /** The box goes from `first` up to `end`, and may reach outside the result. */
  readonly first: readonly number[];
  readonly end: readonly number[];
  /** The input that it is multiplied by, and the element of that for the result's first. */
  readonly other: Operand;
  readonly origin: readonly number[];
  /** The other input's numbers beyond this are skipped, as they add the term themselves. */
  readonly limit: number;
}

function outlierAt(job: Convolving, input: Input, index: number, limit: number): Outlier {
  const [{ data, shape }, width] = [job[input], widthOf(job.field)];
  const point = stridesOf(shape).map((stride, axis) =>
    Math.floor(index / (width * stride)) % shape[axis]
  );
  const first = point.map((at, axis) => at - job.start[axis]);
  return {
    value: data[index],
    part: index % width,
    first,
    end: spreadOf(job, input).map((size, axis) => first[axis] + size),
    other: input === "signal" ? job.kernel : job.signal,
    origin: job.start.map((at, axis) => job.axes.includes(axis) ? at - point[axis] : at),
    limit,
  };
}

/** Numbers in some data: the index of the first, and the step to the next. */
type Line = readonly [data: Floats, first: number, step: number];

/** Adds a multiple of one line to another, but for its numbers beyond a limit. */
function addLine(to: Line, from: Line, count: number, factor: number, limit: number): void {
  const totals = to[0], step = to[2], x = from[0], xStep = from[2];
  for (let left = count, k = to[1], j = from[1]; left > 0; left--, k += step, j += xStep) {
    const number = x[j];
    if (!(Math.abs(number) > limit)) totals[k] += factor * number;
  }
}

/** Adds an outlier's terms to the totals of a box of the result, which it reaches. */
function addTerms(
  { value, part, first, end, other, origin, limit }: Outlier,
  width: number,
  corner: readonly number[],
  { data: totals, shape }: Operand,
): void {
  const from = corner.map((at, axis) => Math.max(at, first[axis]));
  const box = corner.map((at, axis) => Math.min(at + shape[axis], end[axis]) - from[axis]);
  const [steps, otherSteps] = [stepsOf(shape, width), stepsOf(other.shape, width)];
  const inTotals = displacement(steps, from) - displacement(steps, corner);
  const inOther = displacement(otherSteps, from) + displacement(otherSteps, origin);
  const along = lineAxisOf(box);
  forEachPoint(withItem(box, along, 1), (point) => {
    for (let otherPart = 0; otherPart < width; otherPart++) {
      // One imaginary part gives an imaginary term. Two give a real one, as i · i = -1.
      const factor = part + otherPart === 2 ? -value : value;
      const k = inTotals + displacement(steps, point) + (part + otherPart) % 2;
      const j = inOther + displacement(otherSteps, point) + otherPart;
      addLine(
        [totals, k, steps[along]],
        [other.data, j, otherSteps[along]],
        box[along],
        factor,
        limit,
      );
    }
  });
}

/** The terms are added in double precision, where two that overflow a single-precision y may yet cancel. */
function addAll({ shape, field }: Convolving, outliers: readonly Outlier[], y: Floats): void {
  const width = widthOf(field);
  forEachBox(shape, grownTo(SUMMED_BLOCK, shape.map(() => 1), shape), (corner, box) => {
    const near = outliers.filter(({ first, end }) =>
      corner.every((at, axis) => first[axis] < at + box[axis] && at < end[axis])
    );
    if (near.length === 0) return;
    withScratch("f64", product(box) * width, (data) => {
      const inY = placeOf(y, stepsOf(shape, width), corner);
      const inTotals = { data, first: 0, steps: stepsOf(box, width) };
      copyBox(box, width, inY, inTotals);
      for (const outlier of near) addTerms(outlier, width, corner, { data, shape: box });
      copyBox(box, width, inTotals, inY);
    });
  });
}

/** Lends an input with zeros at some indices. */
function withZerosAt(
  indices: readonly number[],
  { data, shape }: Operand,
  work: (input: Operand) => Floats,
): Floats {
  if (indices.length === 0) return work({ data, shape });
  return withScratch(precisionOf(data)!, data.length, (copy) => {
    copy.set(data);
    for (const index of indices) copy[index] = 0;
    return work({ data: copy, shape });
  });
}

/** Sums the terms of some outliers directly, and leaves the rest of the job to a method. */
export function apartFromOutliers(outliers: Outliers, method: Method): Method {
  return (job, y) => {
    withZerosAt(
      outliers.signal,
      job.signal,
      (signal) =>
        withZerosAt(outliers.kernel, job.kernel, (kernel) => method({ ...job, signal, kernel }, y)),
    );
    addAll(job, [
      ...outliers.signal.map((index) => outlierAt(job, "signal", index, Infinity)),
      ...outliers.kernel.map((index) => outlierAt(job, "kernel", index, outliers.limit)),
    ], y);
    return y;
  };
}
