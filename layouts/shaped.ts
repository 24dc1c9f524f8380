/** Real numbers that carry their shape: what a {@linkcode Grid} is to complex ones. */

import { isList } from "../core/check.ts";
import { FftError, refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { sameNumbers } from "../core/integers.ts";
import { stridesOf } from "../core/loops.ts";
import { checkNumbers } from "../core/numbers.ts";
import { isTagged } from "./check.ts";
import { checkFits, checkShape } from "./grid.ts";
import type { Shaped, ShapedSamples } from "./types.ts";

/** Whether a value claims to be real numbers with a shape. */
export function isShaped(value: unknown): value is ShapedSamples {
  return typeof value === "object" && value !== null && "shape" in value && "data" in value &&
    !isList(value) && !isTagged(value);
}

/** A frozen result. Without an axis, it has no such field. */
export function shaped(shape: readonly number[], axis: number | undefined, data: Floats): Shaped {
  return Object.freeze({
    shape: Object.freeze([...shape]),
    ...axis !== undefined && { axis },
    data,
  });
}

/** An axis of a shape, or of one flat signal, counted from 0. A negative one counts from the end. */
export function checkAxis(
  name: string,
  axis: unknown,
  shape: readonly number[] | undefined,
): number {
  const rank = shape?.length ?? 1;
  if (typeof axis === "number" && Number.isInteger(axis) && axis >= -rank && axis < rank) {
    return (axis + rank) % rank;
  }
  const data = shape ? `the shape [${shape}]` : "one flat signal without a shape";
  return refuse(
    "invalid-option",
    name,
    `an integer from ${-rank} to ${rank - 1}, for ${data}`,
    axis,
  );
}

/** The option `shape`, or else the shape that an input has of its own. The two must agree. */
export function agreedShape(
  owner: string,
  own: readonly number[] | undefined,
  given: unknown,
): readonly number[] | undefined {
  if (given === undefined) return own;
  const shape = checkShape("shape", given);
  if (!own || sameNumbers(shape, own)) return shape;
  throw new FftError(
    "size-mismatch",
    `shape must be that of ${owner}, [${own}], but got [${shape}]`,
  );
}

/** The views of `ndarray` and its kin have a shape and data too, but may step through it in any order. */
function checkRowMajor(name: string, x: object, shape: readonly number[]): void {
  const { stride, strides = stride } = x as Record<string, ArrayLike<number> | undefined>;
  if (!isList(strides)) return;
  if (stridesOf(shape).every((step, axis) => shape[axis] === 1 || step === strides![axis])) return;
  throw new FftError(
    "invalid-layout",
    `${name} must be row-major, but it has the strides [${strides}]: copy it row after row`,
  );
}

/** Numbers with a shape, whose fields fit one another. Their axis is counted from 0. */
export function checkShaped(name: string, x: ShapedSamples): ShapedSamples {
  const [shape, { data }] = [checkShape(`${name}.shape`, x.shape), x];
  checkNumbers(`${name}.data`, data);
  checkFits(`${name}.data`, shape, data.length);
  checkRowMajor(name, x, shape);
  const axis = x.axis === undefined ? undefined : checkAxis(`${name}.axis`, x.axis, shape);
  return { shape, axis, data };
}

/** The axes that a function over axes follows: the one along which the channels run, if there is one. */
export function axesOf({ axis }: ShapedSamples): number[] | undefined {
  return axis === undefined ? undefined : [axis];
}
