/** One call of `convolve` or `correlate`: its checks, and the job that it stands for. */

import { type Boundary, checkBoundary } from "../../core/boundaries.ts";
import { copyBox, stepsOf } from "../../core/boxes.ts";
import { checkChoice, checkOptions } from "../../core/check.ts";
import { allocating, refuse } from "../../core/error.ts";
import { type Floats, precisionOf, type Typed, zeros } from "../../core/floats.ts";
import { product, sum } from "../../core/integers.ts";
import { stridesOf } from "../../core/loops.ts";
import { toFloats } from "../../core/numbers.ts";
import { checkBackend } from "../../core/options.ts";
import { backEndsOf } from "../../kernels/back_ends/choice.ts";
import { grid } from "../../layouts/grid.ts";
import { shaped } from "../../layouts/shaped.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import type { Field } from "../../plan/terms/term.ts";
import { outputFor } from "../../transforms/runner.ts";
import { apartFrom, inField, type PlainOptions, widenedTo } from "../../transforms/samples.ts";
import { checkMode, type Mode, repeatedSpanOf, spanOf } from "./modes.ts";
import { automatically } from "./automatically.ts";
import { linedUp, summedAxes } from "./axes.ts";
import { byTransforms } from "./by_transforms.ts";
import { directly } from "./directly.ts";
import { inputOf } from "./inputs.ts";
import type { Operand } from "./job.ts";
import { forEachPart, type InPieces, joined } from "./parts.ts";
import { forEachSlab } from "./slabs.ts";

/** The options of `convolve` and `correlate`. */
export interface ConvolveOptions<F extends Floats = Floats> extends PlainOptions<F> {
  /**
   * `"full"` (the default) has every overlap; `"same"` is the middle of that, of the shape of `a`;
   * `"valid"` has only the overlaps that need no padding.
   */
  readonly mode?: Mode;
  /**
   * `"direct"` works out the sums. `"fft"` uses transforms, through which a NaN spoils its whole
   * block. `"auto"`, the default, takes the faster, and at any size is exact on integers
   * up to 2^53, and gives NaN or infinity only where the sums do.
   */
  readonly method?: "auto" | "direct" | "fft";
  /** How `a` goes on past its ends: `"zeros"` by default. */
  readonly boundary?: Boundary;
  /** The row-major shapes of `a` and `b`, if they are flat and have several dimensions. */
  readonly shapes?: readonly (readonly number[])[];
  /**
   * The axes to convolve along: one or more. By default they are all, or the one that a real result
   * came with. Other sizes must be equal or 1.
   */
  readonly axes?: readonly number[];
}

const METHODS = { auto: automatically, direct: directly, fft: byTransforms } as const;

/** The conjugate, reversed along some axes. */
function mirrored(operand: InPieces, axes: readonly number[], field: Field): InPieces {
  const { data, shape } = joined(operand);
  const [result, width] = [zeros(precisionOf(data) ?? "f64", data.length), widthOf(field)];
  const steps = stridesOf(shape).map((stride, axis) =>
    (axes.includes(axis) ? -width : width) * stride
  );
  const first = sum(axes.map((axis) => (1 - shape[axis]) * steps[axis]));
  copyBox(shape, width, { data, first, steps }, {
    data: result,
    first: 0,
    steps: stepsOf(shape, width),
  });
  if (field === "complex") {
    for (let at = 1; at < result.length; at += 2) {
      result[at] = -result[at];
    }
  }
  return { pieces: [result], shape };
}

/** The convolution of two unchecked inputs, or their correlation. */
export function convolution(
  x: unknown,
  y: unknown,
  options: ConvolveOptions | undefined,
  correlates: boolean,
): unknown {
  const given = checkOptions(options, [
    "mode",
    "method",
    "boundary",
    "shapes",
    "axes",
    "out",
    "backend",
  ]);
  const { shapes = [undefined, undefined] } = given;
  if (!Array.isArray(shapes) || shapes.length !== 2) {
    refuse("invalid-option", "shapes", "two shapes, [shapeOfA, shapeOfB]", shapes);
  }
  const [first, second] = [inputOf("a", x, shapes[0]), inputOf("b", y, shapes[1])];
  const [mode, backend] = [checkMode(given.mode), checkBackend(given.backend)];
  const boundary = checkBoundary(given.boundary);
  const method = METHODS[checkChoice("method", given.method, ["auto", "direct", "fft"], "auto")];
  // A back end that the host lacks is refused even where the sums need none.
  if (backend !== "auto") backEndsOf(backend);

  const field = first.field === second.field ? first.field : "complex";
  const precision = first.precision === second.precision ? first.precision : "f64";
  const { shapes: [ofA, ofB], axes, axis } = linedUp(first, second, given.axes, mode);
  const spans = ofA.map((n, axis) =>
    axes.includes(axis) ? spanOf(mode, n, ofB[axis]) : repeatedSpanOf(mode, n, ofB[axis])
  );
  const shape = spans.map(({ length }) => length);
  const out = outputFor(given.out, precision, product(shape) * widthOf(field));
  const [a, plain] = [first, second].map(({ pieces }, at) => ({
    pieces: pieces.map((data) => apartFrom(out, data)),
    shape: [ofA, ofB][at],
  }));
  const b = correlates ? mirrored(plain, axes, second.field) : plain;
  // Past its ends, even an a of one element has more.
  const summed = boundary === "zeros"
    ? summedAxes(axes, ofA, ofB)
    : axes.filter((axis) => ofB[axis] > 1);
  /** A part of an input, in the field and precision of the result. */
  const widened = ({ data, shape }: Operand<Typed>, own: Field): Operand => {
    const floats = toFloats("b", data);
    const samples = {
      data: floats,
      field: own,
      n: product(shape),
      precision: precisionOf(floats)!,
    };
    return { data: widenedTo(samples, field, precision).data, shape };
  };
  const wanted = { axes: summed, start: spans.map(({ start }) => start), shape };
  allocating(() =>
    forEachPart(a, b, wanted, out, (partOfA, partOfB, wanted, y) => {
      const parts = [{ ...partOfA, field: first.field }, { ...partOfB, field: second.field }];
      const swaps = boundary === "zeros" && product(partOfB.shape) > product(partOfA.shape);
      const [large, small] = swaps ? parts.reverse() : parts;
      const kernel = widened(small, small.field);
      forEachSlab({ ...large, boundary }, kernel.shape, precision, wanted, y, (slab, wanted, y) => {
        method({ ...wanted, signal: widened(slab, large.field), kernel, field, backend }, y);
      });
    })
  );

  if (!first.shape && !second.shape) return inField(out, field);
  if (field === "real") return shaped(shape, axis, out);
  const result = grid("interleaved", shape, axes, out);
  return axes.length === 1 || axis === undefined ? result : Object.freeze({ ...result, axis });
}
