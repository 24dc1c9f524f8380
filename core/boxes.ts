/** Boxes of elements in row-major data. An element is `width` numbers: 1 if real, 2 if complex. */

import type { Floats, Typed } from "./floats.ts";
import { lastOf, spliced } from "./lists.ts";
import { displacement, forEachPoint, stridesOf } from "./loops.ts";
import { LONG_LINE } from "./tuning.ts";

/** Where a box lies: the index of its first number, and how far a step along each axis goes. */
export interface Place<Data = Floats> {
  readonly data: Data;
  readonly first: number;
  readonly steps: readonly number[];
}

/** The numbers in a step along each axis. Along a size of 1 there are none, so its element repeats. */
export function stepsOf(shape: readonly number[], width: number): number[] {
  return stridesOf(shape).map((stride, axis) => shape[axis] === 1 ? 0 : width * stride);
}

/** The place of the box that starts at a corner. */
export function placeOf<Data>(
  data: Data,
  steps: readonly number[],
  corner: readonly number[],
): Place<Data> {
  return { data, first: displacement(steps, corner), steps };
}

/** Cuts a shape into boxes of some sizes, and visits each. The last along an axis may be smaller. */
export function forEachBox(
  shape: readonly number[],
  sizes: readonly number[],
  visit: (corner: readonly number[], box: readonly number[]) => void,
): void {
  forEachPoint(shape.map((n, axis) => Math.ceil(n / sizes[axis])), (point) => {
    const corner = point.map((index, axis) => index * sizes[axis]);
    visit(corner, sizes.map((size, axis) => Math.min(size, shape[axis] - corner[axis])));
  });
}

/** The axis for the inner loop over a box: the last long one, or else the longest. */
export function lineAxisOf(box: readonly number[]): number {
  const enough = Math.min(LONG_LINE, Math.max(...box));
  return lastOf([...box.keys()].filter((axis) => box[axis] >= enough));
}

/** Copies a box from one place to another. */
export function copyBox(
  box: readonly number[],
  width: number,
  from: Place<Typed>,
  to: Place,
): void {
  // Where the last axis runs on into the one before it on both sides, the two are one longer line.
  const last = box.length - 1;
  const runsOn = ({ steps }: Place<Typed>): boolean => steps[last - 1] === box[last] * steps[last];
  if (last > 0 && box[last] > 1 && runsOn(from) && runsOn(to)) {
    const joined = <Data>(place: Place<Data>): Place<Data> => ({
      ...place,
      steps: spliced(place.steps, last - 1, 1),
    });
    return copyBox(
      spliced(box, last - 1, 2, box[last - 1] * box[last]),
      width,
      joined(from),
      joined(to),
    );
  }
  const along = lineAxisOf(box);
  const [count, fromStep, toStep] = [box[along], from.steps[along], to.steps[along]];
  // A short last axis is copied at each step along the line, so that each cache line is fetched once.
  const [across, fromAcross, toAcross] = [
    along < last ? box[last] : 1,
    from.steps[last],
    to.steps[last],
  ];
  const [source, target] = [from.data, to.data];
  forEachPoint(box.map((n, axis) => axis === along || axis === last ? 1 : n), (point) => {
    let i = from.first + displacement(from.steps, point);
    let j = to.first + displacement(to.steps, point);
    if (across === 1 && fromStep === width && toStep === width && count >= LONG_LINE) {
      return target.set(source.subarray(i, i + count * width), j);
    }
    if (across === 1 && width === 1) {
      for (let left = count; left > 0; left--, i += fromStep, j += toStep) target[j] = source[i];
      return;
    }
    for (let left = count; left > 0; left--, i += fromStep, j += toStep) {
      for (let k = 0, a = i, b = j; k < across; k++, a += fromAcross, b += toAcross) {
        target[b] = source[a];
        if (width === 2) target[b + 1] = source[a + 1];
      }
    }
  });
}
