/**
 * The inputs of a convolution. Long rows are not joined, nor integers converted: that copy would be the
 * result's size.
 */

import { FftError } from "../../core/error.ts";
import { precisionOf, type Typed, typedArrayName } from "../../core/floats.ts";
import { product, sameNumbers } from "../../core/integers.ts";
import { checkNotEmpty, checkNumbers } from "../../core/numbers.ts";
import { LONG_ROW } from "../../core/tuning.ts";
import { checkGrid, checkShape, isGrid } from "../../layouts/grid.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import { areAlike, isRows } from "../../transforms/rows.ts";
import type { Samples } from "../../transforms/samples.ts";
import { unpacked } from "../../transforms/unpacked.ts";

/** A checked input. */
export interface Input extends Pick<Samples, "field" | "precision"> {
  /** Its numbers: all in one piece, or one piece for each long row. */
  readonly pieces: readonly Typed[];
  /** Its shape, if it has one or is given one. */
  readonly shape: readonly number[] | undefined;
  /** The axis along which its channels run, if it is a result that says so. */
  readonly axis?: number;
}

function asGiven(name: string, x: unknown): Input {
  if (isRows(x) && areAlike(x, LONG_ROW)) {
    return {
      pieces: [...x],
      field: "real",
      precision: precisionOf(x[0])!,
      shape: [x.length, x[0].length],
    };
  }
  if (typedArrayName(x)) {
    const precision = checkNumbers(name, x);
    return {
      pieces: [checkNotEmpty(name, x as Typed)],
      field: "real",
      precision,
      shape: undefined,
    };
  }
  const { samples: { data, field, precision }, shape, axis } = unpacked(name, x);
  // A grid that was transformed along several axes is a picture, unless it names an axis.
  const isPicture = isGrid(x) && !("axis" in x) && checkGrid(name, x).axes.length !== 1;
  const pieces = [checkNotEmpty(name, data)];
  return { pieces, field, precision, shape, axis: isPicture ? undefined : axis };
}

/** The elements in an input. */
export function sizeOf({ pieces, field }: Input): number {
  return pieces.length * pieces[0].length / widthOf(field);
}

/** Checks an input, and the shape that it is given. */
export function inputOf(name: string, x: unknown, given: unknown): Input {
  const input = asGiven(name, x);
  const [own, n] = [input.shape, sizeOf(input)];
  const shape = given === undefined ? own : checkShape(`the shape of ${name}`, given);
  if (shape && (product(shape) !== n || !sameNumbers(shape, own ?? shape))) {
    throw new FftError(
      "size-mismatch",
      `the shape of ${name} must fit its ${own?.join(" × ") ?? n} elements, but got [${shape}]`,
    );
  }
  return { ...input, shape };
}
