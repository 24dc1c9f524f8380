/** Convolution and correlation in any number of dimensions, with the modes of `scipy.signal`. */

import { checkArity } from "../core/arguments.ts";
import { checkChoice, checkOptions } from "../core/check.ts";
import { allocating, FftError, refuse } from "../core/error.ts";
import { type Floats, precisionOf, zeros } from "../core/floats.ts";
import { product, sameNumbers, sum } from "../core/integers.ts";
import { displacement, forEachPoint, stridesOf } from "../core/loops.ts";
import { checkNotEmpty } from "../core/numbers.ts";
import { checkBackend } from "../core/options.ts";
import { enginesOf } from "../kernels/kernel.ts";
import { interleaved } from "../layouts/constructors.ts";
import { checkAxes, checkGrid, checkShape, fullGrid, grid, isGrid } from "../layouts/grid.ts";
import type { Grid, Interleaved, Split } from "../layouts/types.ts";
import { widthOf } from "../plan/terms/sides.ts";
import type { Field } from "../plan/terms/term.ts";
import { flattened, isRows } from "../transforms/rows.ts";
import { checkOut } from "../transforms/runner.ts";
import {
  alike,
  apartFrom,
  inField,
  type PlainOptions,
  type ResultForBoth,
  type Samples,
  samplesOf,
  type Signal,
} from "../transforms/samples.ts";
import { automatically } from "./convolution/automatically.ts";
import { byTransforms } from "./convolution/by_transforms.ts";
import { directly } from "./convolution/directly.ts";
import type { Operand } from "./convolution/job.ts";
import { checkMode, type Mode, spanOf } from "./modes.ts";

/** The options of {@linkcode convolve} and {@linkcode correlate}. */
export interface ConvolveOptions<F extends Floats = Floats> extends PlainOptions<F> {
  /**
   * `"full"` (the default) has every overlap; `"same"` is the middle of that, as long as `a`;
   * `"valid"` has only the overlaps that need no padding.
   */
  readonly mode?: Mode;
  /**
   * `"direct"` works out the sums. `"fft"` uses transforms, through which a NaN spoils its whole
   * block. `"auto"`, the default, sums small jobs directly, and at any size gives NaN or infinity
   * only where the sums do.
   */
  readonly method?: "auto" | "direct" | "fft";
  /** The row-major shapes of `a` and `b`, if they are flat and have several dimensions. */
  readonly shapes?: readonly (readonly number[])[];
  /** The axes to convolve along: all by default. Along the others, sizes must be equal or 1. */
  readonly axes?: readonly number[];
}

/** What can be convolved: a signal, a grid, or an array of rows. */
export type Convolvable = Signal | Grid | readonly Signal[];

/** Flat row-major numbers, and their shape. */
export interface Shaped<F extends Floats = Floats> {
  /** The sizes along the axes. */
  readonly shape: readonly number[];
  /** The numbers. */
  readonly data: F;
}

/** An input, or one of its rows. */
export type RowOf<X> = X extends readonly (infer Row extends object)[] ? Row : X;

/** What a convolution gives: complex if either input is, and with a shape in several dimensions. */
export type Convolved<A, B, O, F extends Floats = ResultForBoth<RowOf<A>, RowOf<B>>> =
  [Extract<A | B, Grid | readonly object[]> | Extract<O, { readonly shapes: object }>] extends
    [never] ? [Extract<A | B, Interleaved | Split>] extends [never] ? F : Interleaved<F>
    : [Extract<RowOf<A> | RowOf<B>, Interleaved | Split | Grid>] extends [never] ? Shaped<F>
    : Grid<F, "interleaved">;

const METHODS = { auto: automatically, direct: directly, fft: byTransforms } as const;

/** An input's samples, and its shape if it has one or is given one. */
function inputOf(
  name: string,
  x: unknown,
  given: unknown,
): [Samples, readonly number[] | undefined] {
  const [flat, ofRows] = isRows(x) ? flattened(name, x, "interleaved") : [x];
  const whole = isGrid(flat) ? fullGrid(checkGrid(name, flat)) : undefined;
  const samples = samplesOf(name, whole ? interleaved(whole.data) : flat);
  checkNotEmpty(name, samples.data);
  const own = ofRows ?? whole?.shape;
  const shape = given === undefined ? own : checkShape(`the shape of ${name}`, given);
  if (shape && (product(shape) !== samples.n || !sameNumbers(shape, own ?? shape))) {
    throw new FftError(
      "size-mismatch",
      `the shape of ${name} must fit its ${
        own?.join(" × ") ?? samples.n
      } elements, but got [${shape}]`,
    );
  }
  return [samples, shape];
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
  if (a.some((n, axis) => !axes.includes(axis) && n !== b[axis] && Math.min(n, b[axis]) > 1)) {
    throw clash("have equal sizes, or 1, along the axes that are not convolved");
  }
  const signs = new Set(axes.map((axis) => Math.sign(a[axis] - b[axis])));
  if (mode === "valid" && signs.has(1) && signs.has(-1)) {
    throw clash('fit one inside the other for the mode "valid"');
  }
  return axes;
}

/** The conjugate, reversed along some axes. */
function mirrored({ data, shape }: Operand, axes: readonly number[], field: Field): Operand {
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
  return { data: result, shape };
}

function convolution(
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
  const [[first, shapeOfA], [second, shapeOfB]] = [
    inputOf("a", x, shapes[0]),
    inputOf("b", y, shapes[1]),
  ];
  const [mode, backend] = [checkMode(given.mode), checkBackend(given.backend)];
  const method = METHODS[checkChoice("method", given.method, ["auto", "direct", "fft"], "auto")];
  // A back end that the host lacks is refused even where the sums need none.
  if (backend !== "auto") enginesOf(backend);

  const pair = alike(first, second);
  const [{ field, precision }] = pair;
  const [ofA, ofB] = [shapeOfA ?? [first.n], shapeOfB ?? [second.n]];
  const axes = checkShapes(ofA, ofB, given.axes, mode);
  const spans = ofA.map((n, axis) =>
    axes.includes(axis) ? spanOf(mode, n, ofB[axis]) : { start: 0, length: Math.max(n, ofB[axis]) }
  );
  const shape = spans.map(({ length }) => length);
  const out = checkOut(given.out, precision, product(shape) * widthOf(field)) ??
    zeros(precision, product(shape) * widthOf(field));
  const [a, plain] = [ofA, ofB].map((shape, at) => ({
    data: apartFrom(out, pair[at].data),
    shape,
  }));
  const b = correlates ? mirrored(plain, axes, field) : plain;
  const [signal, kernel] = first.n >= second.n ? [a, b] : [b, a];
  allocating(() =>
    method(
      { signal, kernel, field, axes, start: spans.map(({ start }) => start), shape, backend },
      out,
    )
  );

  if (!shapeOfA && !shapeOfB) return inField(out, field);
  return field === "complex"
    ? grid("interleaved", shape, axes, out)
    : Object.freeze({ shape: Object.freeze(shape), data: out });
}

/**
 * y[k] = Σ a[j] b[k - j]. A small job is summed directly, inputs of like size take one transform
 * each, and a long signal goes block by block. Complex data in either gives an `interleaved`
 * result, and one in several dimensions has its `shape` and its `data`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { convolve } from "@kron/fft";
 *
 * assert.deepEqual([...convolve([1, 2, 3], [1, 1])], [1, 3, 5, 3]);
 * ```
 */
export function convolve<
  A extends Convolvable,
  B extends Convolvable,
  O extends ConvolveOptions = Omit<ConvolveOptions, "shapes">,
>(
  a: A,
  b: B,
  options?: O,
): Convolved<A, B, O> {
  checkArity(arguments, 3);
  return convolution(a, b, options, false) as Convolved<A, B, O>;
}

/**
 * The cross-correlation Σ a[j + lag] b̄[j]: {@linkcode convolve} with b reversed and conjugated.
 * `correlationLags` gives the lag of each entry.
 */
export function correlate<
  A extends Convolvable,
  B extends Convolvable,
  O extends ConvolveOptions = Omit<ConvolveOptions, "shapes">,
>(
  a: A,
  b: B,
  options?: O,
): Convolved<A, B, O> {
  checkArity(arguments, 3);
  return convolution(a, b, options, true) as Convolved<A, B, O>;
}
