/** Complex data in several dimensions: its shape, and its checks. */

import { binCount } from "../core/bins.ts";
import { checkCount, checkFloats, checkList, isEmptyList } from "../core/check.ts";
import { FftError, refuse } from "../core/error.ts";
import { type Floats, precisionOf, zeros } from "../core/floats.ts";
import { product } from "../core/integers.ts";
import { lastOf } from "../core/lists.ts";
import { forEachPoint } from "../core/loops.ts";
import { checkNotEmpty } from "../core/numbers.ts";
import { isTagged } from "./check.ts";
import type { Grid } from "./types.ts";

/** Whether a value claims to be a {@linkcode Grid}. */
export function isGrid(value: unknown): value is Grid {
  return isTagged(value) && "shape" in value;
}

/** A shape. An array may be empty along an axis that is not transformed. */
export function checkShape(name: string, shape: unknown): number[] {
  return checkList(name, shape, (name, size) => checkCount(name, size, 0), "steps");
}

/** Refuses a shape that is not that of the elements of an argument. */
export function checkFits(name: string, shape: readonly number[], count: number): void {
  if (product(shape) === count) return;
  checkNotEmpty(name, { length: count });
  throw new FftError(
    "size-mismatch",
    `shape must fit the ${count} elements of ${name}, but [${shape.join(", ")}] has ${
      product(shape)
    }`,
  );
}

/** Distinct axes, counted from 0; negative ones count from the end. All axes by default. */
export function checkAxes(
  name: string,
  axes: unknown,
  { length: rank }: readonly number[],
): number[] {
  if (axes === undefined) return [...Array(rank).keys()];
  if (isEmptyList(axes)) return [];
  const seen = new Set<number>();
  return checkList(name, axes, (name, item) => {
    const given = item as number;
    const axis = Number.isInteger(given) && given >= -rank && given < rank
      ? (given + rank) % rank
      : -1;
    if (axis < 0 || seen.has(axis)) {
      refuse(
        "invalid-option",
        name,
        `an integer from ${-rank} to ${rank - 1} that names a new axis`,
        item,
      );
    }
    seen.add(axis);
    return axis;
  }, "steps");
}

/** The shape of what a layout stores. */
export function storedShape(
  layout: Grid["layout"],
  shape: readonly number[],
  axes: readonly number[],
): number[] {
  return shape.map((size, axis) =>
    layout === "half" && axis === lastOf(axes) ? binCount(size) : size
  );
}

/** A frozen grid. */
export function grid<L extends Grid["layout"]>(
  layout: L,
  shape: readonly number[],
  axes: readonly number[],
  data: Floats,
): Grid<Floats, L> {
  const [sizes, bins, along] = [shape, storedShape(layout, shape, axes), axes].map((list) =>
    Object.freeze([...list])
  );
  return Object.freeze({ layout, shape: sizes, bins, axes: along, data });
}

/** A grid whose fields fit one another. */
export function checkGrid(name: string, x: Grid): Grid {
  if (x.layout !== "interleaved" && x.layout !== "half") {
    refuse("invalid-layout", `${name}.layout`, '"interleaved" or "half"', x.layout);
  }
  const shape = checkShape(`${name}.shape`, x.shape);
  const checked = grid(x.layout, shape, checkAxes(`${name}.axes`, x.axes, shape), x.data);
  checkFloats(`${name}.data`, x.data, precisionOf(x.data) ?? "f64", 2 * product(checked.bins));
  return checked;
}

/** A grid with every bin stored. Those left out mirror others along all transformed axes. */
export function fullGrid({ layout, shape, bins, axes, data }: Grid): Grid<Floats, "interleaved"> {
  if (layout === "interleaved") return grid(layout, shape, axes, data);
  const full = zeros(precisionOf(data)!, 2 * product(shape));
  const last = lastOf(axes);
  const transformed = shape.map((_, axis) => axes.includes(axis));
  let to = 0;
  forEachPoint(shape, (point) => {
    const mirrored = point[last] >= bins[last];
    const from = point.reduce(
      (at, k, axis) => at * bins[axis] + (mirrored && transformed[axis] && k ? shape[axis] - k : k),
      0,
    );
    full[to++] = data[2 * from];
    full[to++] = mirrored ? 0 - data[2 * from + 1] : data[2 * from + 1];
  });
  return grid("interleaved", shape, axes, full);
}
