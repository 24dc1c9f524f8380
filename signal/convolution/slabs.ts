/**
 * A signal that must be converted, or extended past its ends, is copied a slab at a time: the rows that
 * some rows of the result need. The methods then see only floats, and only zeros past the ends.
 */

import { type Boundary, extendedAt, type SampleAt, sourceOf } from "../../core/boundaries.ts";
import { copyBox, placeOf, stepsOf } from "../../core/boxes.ts";
import { type Floats, type Precision, precisionOf, type Typed } from "../../core/floats.ts";
import { evenShare, product } from "../../core/integers.ts";
import { withItem } from "../../core/lists.ts";
import { KERNELS_IN_BLOCK, PART_ELEMENTS } from "../../core/tuning.ts";
import { withScratch } from "../../kernels/runtime/common/scratch.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import type { Field } from "../../plan/terms/term.ts";
import type { Operand } from "./job.ts";
import type { Wanted } from "./parts.ts";

/** A signal as it was given, and how it goes on. */
export interface Source extends Operand<Typed> {
  readonly field: Field;
  readonly boundary: Boundary;
}

/** Fills a slab, whose corner may lie outside the signal. */
function fillSlab(
  { data, shape, field, boundary }: Source,
  corner: readonly number[],
  slab: Operand,
): void {
  const [width, target] = [widthOf(field), slab.data];
  const [fromSteps, toSteps] = [stepsOf(shape, width), stepsOf(slab.shape, width)];
  const first = corner.map((at) => Math.max(at, 0));
  const box = first.map((at, axis) => Math.min(corner[axis] + slab.shape[axis], shape[axis]) - at);
  const lastExtended = box.findLastIndex((size, axis) => size < slab.shape[axis]);
  copyBox(
    box,
    width,
    placeOf(data, fromSteps, first),
    placeOf(target, toSteps, first.map((at, axis) => at - corner[axis])),
  );

  /** Reads as if at a place along an axis, where the values are worked out and not copied. */
  const readingAt = (axis: number, place: number, read: SampleAt): SampleAt => (offset) =>
    extendedAt(boundary, place, shape[axis], (inside) => read(offset + inside * fromSteps[axis]));

  /** Writes all that lies outside the signal, from one axis on. Along the earlier ones it may be outside already. */
  function writeBorder(
    axis: number,
    read: SampleAt,
    from: number,
    to: number,
    isOutside: boolean,
  ): void {
    if (axis === shape.length) {
      for (let part = 0; part < width; part++) target[to + part] = read(from + part);
      return;
    }
    for (let at = 0; at < slab.shape[axis]; at++) {
      const place = corner[axis] + at, into = to + at * toSteps[axis];
      const source = sourceOf(boundary, place, shape[axis]);
      if (source === undefined) {
        writeBorder(axis + 1, readingAt(axis, place, read), from, into, true);
      } else if (isOutside || source !== place || axis < lastExtended) {
        const next = from + source * fromSteps[axis];
        writeBorder(axis + 1, read, next, into, isOutside || source !== place);
      } else at += box[axis] - 1; // The inside has been copied.
    }
  }
  if (lastExtended >= 0) writeBorder(0, (offset) => data[offset], 0, 0, false);
}

/** Visits each part of the result y, with the slab that it needs for a kernel of some shape. */
export function forEachSlab(
  source: Source,
  taps: readonly number[],
  precision: Precision,
  wanted: Wanted,
  y: Floats,
  visit: (slab: Operand, wanted: Wanted, y: Floats) => void,
): void {
  const [{ data, boundary }, { axes, start, shape }] = [source, wanted];
  if (boundary === "zeros" && precisionOf(data) === precision) {
    return visit({ data: data as Floats, shape: source.shape }, wanted, y);
  }
  const most = Math.max(PART_ELEMENTS / product(shape.slice(1)), 2 * KERNELS_IN_BLOCK * taps[0]);
  const rows = axes.includes(0) ? evenShare(shape[0], most) : shape[0];
  const row = y.length / shape[0];
  for (let done = 0; done < shape[0]; done += rows) {
    const [from, sizes] = [
      withItem(start, 0, start[0] + done),
      withItem(shape, 0, Math.min(rows, shape[0] - done)),
    ];
    const ranges = source.shape.map((n, axis) => {
      if (!axes.includes(axis)) return [0, n];
      const [first, end] = [from[axis] - taps[axis] + 1, from[axis] + sizes[axis]];
      return boundary === "zeros" ? [Math.max(first, 0), Math.min(end, n)] : [first, end];
    });
    const [corner, extent] = [
      ranges.map(([first]) => first),
      ranges.map(([first, end]) => end - first),
    ];
    withScratch(precision, product(extent) * widthOf(source.field), (copy) => {
      const slab = { data: copy, shape: extent };
      fillSlab(source, corner, slab);
      const inSlab = { axes, start: from.map((at, axis) => at - corner[axis]), shape: sizes };
      visit(slab, inSlab, y.subarray(done * row, (done + sizes[0]) * row));
    });
  }
}
