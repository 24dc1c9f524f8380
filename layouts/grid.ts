/** Complex data in several dimensions: its shape, and its checks. */

import { binCount } from "../core/bins.ts";
import { checkCount, checkFloats, checkList, isEmptyList } from "../core/check.ts";
import { FftError, refuse } from "../core/error.ts";
import { type Floats, precisionOf, zeros } from "../core/floats.ts";
import { product } from "../core/integers.ts";
import { lastOf } from "../core/lists.ts";
import { stridesOf } from "../core/loops.ts";
import { checkNotEmpty, copyInto } from "../core/numbers.ts";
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

/** Writes the conjugates of some bins, which are `step` numbers apart, next to one another. */
function copyConjugates(
  source: Floats,
  from: number,
  step: number,
  target: Floats,
  to: number,
  count: number,
): void {
  for (let i = from, j = to; count > 0; count--, i += step, j += 2) {
    const re = source[i], im = source[i + 1];
    target[j] = re;
    target[j + 1] = 0 - im;
  }
}

/**
 * Writes all the bins of a half grid. Those left out are the conjugates of others, mirrored along
 * every transformed axis: in a grid of 4 × 6, bin (1, 5) is the conjugate of bin (3, 1).
 */
export function writeFullGrid({ shape, bins, axes, data }: Grid, full: Floats): Floats {
  if (axes.length === 0) return copyInto(full, data);
  const halved = lastOf(axes);
  const [run, fullRun] = [bins, shape].map((sizes) => 2 * product(sizes.slice(halved)));
  for (let from = 0, to = 0; from < data.length; from += run, to += fullRun) {
    full.set(data.subarray(from, from + run), to);
  }

  const [steps, fullSteps] = [bins, shape].map((sizes) => stridesOf(sizes).map((step) => 2 * step));
  function mirror(axis: number, from: number, to: number): void {
    const size = shape[axis], step = steps[axis], fullStep = fullSteps[axis];
    const first = axis === halved ? bins[axis] : 0, isMirrored = axes.includes(axis);
    if (axis < shape.length - 1) {
      for (let k = first; k < size; k++) {
        const image = isMirrored && k > 0 ? size - k : k;
        mirror(axis + 1, from + image * step, to + k * fullStep);
      }
    } else if (isMirrored) {
      // Bin 0 is its own mirror image, and the others come in reverse.
      const k = Math.max(first, 1);
      if (first === 0) copyConjugates(data, from, 2, full, to, 1);
      copyConjugates(data, from + 2 * (size - k), -2, full, to + 2 * k, size - k);
    } else copyConjugates(data, from, 2, full, to, size);
  }
  if (data.length > 0) mirror(0, 0, 0);
  return full;
}

/** A grid with every bin stored. */
export function fullGrid(x: Grid): Grid<Floats, "interleaved"> {
  const { layout, shape, axes, data } = x;
  if (layout === "interleaved") return grid(layout, shape, axes, data);
  const full = writeFullGrid(x, zeros(precisionOf(data)!, 2 * product(shape)));
  return grid("interleaved", shape, axes, full);
}
