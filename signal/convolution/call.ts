/** One call of `convolve` or `correlate`: its checks, and the job that it stands for. */

import { checkChoice, checkOptions } from "../../core/check.ts";
import { allocating, FftError, refuse } from "../../core/error.ts";
import { type Floats, precisionOf, zeros } from "../../core/floats.ts";
import { product, sum } from "../../core/integers.ts";
import { displacement, forEachPoint, stridesOf } from "../../core/loops.ts";
import { checkBackend } from "../../core/options.ts";
import { backEndsOf } from "../../kernels/back_ends/choice.ts";
import { checkAxes, grid } from "../../layouts/grid.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import type { Field } from "../../plan/terms/term.ts";
import { checkOut } from "../../transforms/runner.ts";
import {
  apartFrom,
  inField,
  type PlainOptions,
  type Samples,
  widenedTo,
} from "../../transforms/samples.ts";
import { checkMode, type Mode, repeatedSpanOf, spanOf } from "./modes.ts";
import { automatically } from "./automatically.ts";
import { byTransforms } from "./by_transforms.ts";
import { directly } from "./directly.ts";
import { inputOf } from "./inputs.ts";
import type { Operand } from "./job.ts";
import { forEachPart, type InPieces, joined } from "./parts.ts";

/** The options of `convolve` and `correlate`. */
export interface ConvolveOptions<F extends Floats = Floats> extends PlainOptions<F> {
  /**
   * `"full"` (the default) has every overlap; `"same"` is the middle of that, of the shape of `a`;
   * `"valid"` has only the overlaps that need no padding.
   */
  readonly mode?: Mode;
  /**
   * `"direct"` works out the sums. `"fft"` uses transforms, through which a NaN spoils its whole
   * block. `"auto"`, the default, sums small jobs directly, and at any size is exact on integers
   * up to 2^53, and gives NaN or infinity only where the sums do.
   */
  readonly method?: "auto" | "direct" | "fft";
  /** The row-major shapes of `a` and `b`, if they are flat and have several dimensions. */
  readonly shapes?: readonly (readonly number[])[];
  /** The axes to convolve along: one or more, all by default. Other sizes must be equal or 1. */
  readonly axes?: readonly number[];
}

const METHODS = { auto: automatically, direct: directly, fft: byTransforms } as const;

/** The axes along which there are sums. Where either size is 1, to convolve is to multiply. */
function summedAxes(axes: readonly number[], a: readonly number[], b: readonly number[]): number[] {
  return axes.filter((axis) => a[axis] > 1 && b[axis] > 1);
}

/** The axes to convolve along, once the two shapes are seen to suit them and the mode. */
function checkShapes(
  a: readonly number[],
  b: readonly number[],
  given: unknown,
  mode: Mode,
): number[] {
  const clash = (needed: string): FftError =>
    new FftError("size-mismatch", `a and b must ${needed}, but got [${a}] and [${b}]`);
  if (a.length !== b.length) throw clash("have as many dimensions");
  const axes = checkAxes("axes", given, a);
  if (axes.length === 0) refuse("invalid-option", "axes", "a list of at least one axis", given);
  if (a.some((n, axis) => !axes.includes(axis) && n !== b[axis] && Math.min(n, b[axis]) > 1)) {
    throw clash("have equal sizes, or 1, along the axes that are not convolved");
  }
  const signs = new Set(summedAxes(axes, a, b).map((axis) => Math.sign(a[axis] - b[axis])));
  if (mode === "valid" && signs.has(1) && signs.has(-1)) {
    throw clash('fit one inside the other for the mode "valid"');
  }
  return axes;
}

/** The conjugate, reversed along some axes. */
function mirrored(operand: InPieces, axes: readonly number[], field: Field): InPieces {
  const { data, shape } = joined(operand);
  const [result, width] = [zeros(precisionOf(data)!, data.length), widthOf(field)];
  const steps = stridesOf(shape).map((stride, axis) =>
    (axes.includes(axis) ? -width : width) * stride
  );
  const first = sum(axes.map((axis) => (1 - shape[axis]) * steps[axis]));
  let at = 0;
  forEachPoint(shape, (point) => {
    const from = first + displacement(steps, point);
    result[at++] = data[from];
    if (width === 2) result[at++] = -data[from + 1];
  });
  return { pieces: [result], shape };
}

/** The convolution of two unchecked inputs, or their correlation. */
export function convolution(
  x: unknown,
  y: unknown,
  options: ConvolveOptions | undefined,
  correlates: boolean,
): unknown {
  const given = checkOptions(options, ["mode", "method", "shapes", "axes", "out", "backend"]);
  const { shapes = [undefined, undefined] } = given;
  if (!Array.isArray(shapes) || shapes.length !== 2) {
    refuse("invalid-option", "shapes", "two shapes, [shapeOfA, shapeOfB]", shapes);
  }
  const [first, second] = [inputOf("a", x, shapes[0]), inputOf("b", y, shapes[1])];
  const [mode, backend] = [checkMode(given.mode), checkBackend(given.backend)];
  const method = METHODS[checkChoice("method", given.method, ["auto", "direct", "fft"], "auto")];
  // A back end that the host lacks is refused even where the sums need none.
  if (backend !== "auto") backEndsOf(backend);

  // The pieces of an input are of one field and precision, so its first speaks for all.
  const [kindOfA, kindOfB] = [first.pieces[0], second.pieces[0]];
  const field = kindOfA.field === kindOfB.field ? kindOfA.field : "complex";
  const precision = kindOfA.precision === kindOfB.precision ? kindOfA.precision : "f64";
  const [ofA, ofB] = [first.shape ?? [kindOfA.n], second.shape ?? [kindOfB.n]];
  const axes = checkShapes(ofA, ofB, given.axes, mode);
  const spans = ofA.map((n, axis) =>
    axes.includes(axis) ? spanOf(mode, n, ofB[axis]) : repeatedSpanOf(mode, n, ofB[axis])
  );
  const shape = spans.map(({ length }) => length);
  const out = checkOut(given.out, precision, product(shape) * widthOf(field)) ??
    zeros(precision, product(shape) * widthOf(field));
  const [a, plain] = [first, second].map(({ pieces }, at) => ({
    pieces: pieces.map(({ data }) => apartFrom(out, data)),
    shape: [ofA, ofB][at],
  }));
  const b = correlates ? mirrored(plain, axes, kindOfB.field) : plain;
  const [summed, start] = [summedAxes(axes, ofA, ofB), spans.map(({ start }) => start)];
  /** A part of an input, in the field and precision of the result. */
  const widened = ({ data, shape }: Operand, kind: Samples): Operand => ({
    data: widenedTo({ ...kind, data, n: product(shape) }, field, precision).data,
    shape,
  });
  allocating(() =>
    forEachPart(a, b, { axes: summed, start, shape }, out, (partOfA, partOfB, wanted, y) => {
      const [a, b] = [widened(partOfA, kindOfA), widened(partOfB, kindOfB)];
      const [signal, kernel] = a.data.length >= b.data.length ? [a, b] : [b, a];
      method({ ...wanted, signal, kernel, field, backend }, y);
    })
  );

  if (!first.shape && !second.shape) return inField(out, field);
  return field === "complex"
    ? grid("interleaved", shape, axes, out)
    : Object.freeze({ shape: Object.freeze(shape), data: out });
}
