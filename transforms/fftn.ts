/** Transforms along any axes of row-major data, as Kronecker products. */

import { optional } from "../core/arguments.ts";
import { checkLength, checkOptions } from "../core/check.ts";
import { allocating, FftError, refuse } from "../core/error.ts";
import { type Floats, mayOverlap, type Precision, precisionOf, zeros } from "../core/floats.ts";
import { product, tabulate } from "../core/integers.ts";
import { checkLimit, limits } from "../core/limits.ts";
import { checkNumbers, type Numbers, toFloats } from "../core/numbers.ts";
import { checkBackend } from "../core/options.ts";
import { checkSpectrum, checkTagged, isTagged } from "../layouts/check.ts";
import { convert } from "../layouts/convert.ts";
import {
  checkAxes,
  checkFits,
  checkGrid,
  checkShape,
  fullGrid,
  grid,
  isGrid,
  storedShape,
} from "../layouts/grid.ts";
import type { Grid, Interleaved, RealSpectrum, ResultFor, Split } from "../layouts/types.ts";
import { inverse } from "../plan/semantics/inverse.ts";
import { compose, kron, scale } from "../plan/terms/combinators.ts";
import { embedding } from "../plan/terms/conversions.ts";
import { dft, identity } from "../plan/terms/operators.ts";
import { realDft } from "../plan/terms/real_operators.ts";
import type { Plan } from "../plan/terms/term.ts";
import { derivedFrom } from "./frames.ts";
import { checkNorm, type CommonOptions, factorOf, type Norm } from "./options.ts";
import { apply, checkOut, runnerOf } from "./runner.ts";

/** The options of the transforms in several dimensions. */
export interface GridOptions<F extends Floats = Floats> extends CommonOptions<F> {
  /** The row-major shape of the signal. It is needed unless the input carries its own. */
  readonly shape?: readonly number[];
  /** The axes to transform, negative from the end: the input's own, else all. `[-1]` is a batch. */
  readonly axes?: readonly number[];
}

/** The names of the {@linkcode GridOptions}. */
export const GRID_OPTION_NAMES: readonly (keyof GridOptions)[] = [
  "shape",
  "axes",
  "norm",
  "out",
  "backend",
];

/** Checked data, and what to do along which axes. */
interface Job {
  readonly data: Numbers;
  readonly precision: Precision;
  readonly shape: readonly number[];
  readonly axes: readonly number[];
  /** Real samples with a half spectrum, real samples with a full one, or complex samples. */
  readonly kind: "half" | "embedded" | "complex";
}

/** The plan of a job, as a Kronecker product. */
function planOf({ shape, axes, kind }: Job, norm: Norm, backward: boolean): Plan {
  const along = (n: number, axis: number): Plan =>
    kind === "half" && axis === axes.at(-1)
      ? realDft(n)
      : axes.includes(axis)
      ? dft(n)
      : identity(n);
  const factor = factorOf(norm, product(axes.map((axis) => shape[axis])), false);
  const forward = scale(factor, kron(...shape.map(along)));
  if (backward) return inverse(forward);
  return kind === "embedded" ? compose(forward, embedding(product(shape))) : forward;
}

/** A batch past the limit on lengths is done in parts of about this many points. */
const POINTS_IN_PART = 2 ** 20;

/** A job's batch, along the axes before the first that is transformed, as jobs that fit the limit. */
function partsOfBatch(job: Job): Job[] {
  const { data, shape, axes } = job;
  if (product(shape) <= limits.length) return product(shape) === 0 ? [] : [job];
  const first = Math.min(shape.length, ...axes);
  const [rows, rest] = [product(shape.slice(0, first)), shape.slice(first)];
  const [together, perRow] = [Math.ceil(POINTS_IN_PART / product(rest)), data.length / rows];
  const floats = toFloats("x", data);
  return tabulate(Math.ceil(rows / together), (part) => {
    const some = floats.subarray(part * together * perRow, (part + 1) * together * perRow);
    return {
      ...job,
      data: some,
      shape: [some.length / perRow, ...rest],
      axes: axes.map((axis) => axis - first + 1),
    };
  });
}

function run(job: Job, inverse: boolean, options: GridOptions): Floats {
  const { data, precision, shape, axes, kind } = job;
  const [norm, backend] = [checkNorm(options.norm), checkBackend(options.backend)];
  if (kind === "half" && axes.length === 0) {
    refuse("invalid-option", "the length of axes", "at least 1", 0);
  }
  const bins = product(storedShape(kind === "half" ? kind : "interleaved", shape, axes));
  const length = inverse && kind === "half" ? product(shape) : 2 * bins;
  const out = checkOut(options.out, precision, length) ?? zeros(precision, length);
  // One part's results must not overwrite a later part's input.
  const clashes = product(shape) > limits.length && precisionOf(data) &&
    mayOverlap(data as Floats, out);
  let done = 0;
  for (
    const part of partsOfBatch(
      clashes ? { ...job, data: allocating(() => (data as Floats).slice()) } : job,
    )
  ) {
    const detail = `${part.shape} along ${part.axes}`;
    const request = { job: kind, n: part.data.length, inverse, norm, precision, backend, detail };
    const runner = runnerOf(request, () => planOf(part, norm, inverse));
    apply(runner, part.data, runner.to === length ? out : out.subarray(done, done + runner.to));
    done += runner.to;
  }
  return out;
}

function extentOf(options: GridOptions): Pick<Job, "shape" | "axes"> {
  if (options.shape === undefined) {
    refuse("invalid-option", "shape", "given, such as { shape: [rows, columns] }", undefined);
  }
  const shape = checkShape("shape", options.shape);
  const axes = checkAxes("axes", options.axes, shape);
  for (const axis of axes) checkLength(`shape[${axis}]`, shape[axis]);
  const unbatched = shape.slice(Math.min(shape.length, ...axes));
  checkLimit("the product of shape from the first of axes on", product(unbatched), "length");
  return { shape, axes };
}

function ofSamples(x: Numbers, kind: Job["kind"], options: GridOptions): Job {
  const precision = checkNumbers("x", x);
  const extent = extentOf(options);
  checkFits(extent.shape, x.length);
  return { data: x, precision, kind, ...extent };
}

/** The extent of a grid, which the options may repeat but not contradict. */
function extentWith({ shape, axes }: Grid, options: GridOptions): Pick<Job, "shape" | "axes"> {
  const extent = extentOf({
    shape: options.shape === undefined ? shape : options.shape,
    axes: options.axes === undefined ? axes : options.axes,
  });
  if (`${extent.shape}` === `${shape}`) return extent;
  throw new FftError(
    "size-mismatch",
    `shape must be that of x, [${shape}], but got [${extent.shape}]`,
  );
}

function ofComplex(x: unknown, options: GridOptions): Job {
  checkTagged("x", x);
  if (isGrid(x)) {
    const full = fullGrid(checkGrid("x", x));
    return {
      data: full.data,
      precision: precisionOf(full.data)!,
      kind: "complex",
      ...extentWith(full, options),
    };
  }
  const flat = checkSpectrum(x);
  if (flat.layout !== "interleaved" && flat.layout !== "split") {
    refuse(
      "invalid-layout",
      "x.layout",
      '"interleaved" or "split", as flat data has no halved axis',
      flat.layout,
    );
  }
  const extent = extentOf(options);
  checkFits(extent.shape, flat.n);
  const { data } = flat.layout === "split" ? convert(flat, "interleaved") : flat;
  return { data, precision: precisionOf(data)!, kind: "complex", ...extent };
}

function ofHalf(x: unknown, options: GridOptions): Job {
  checkTagged("x", x);
  const { layout, data } = isGrid(x) ? x : checkSpectrum(x) as RealSpectrum;
  if (layout !== "half") {
    refuse("invalid-layout", "x.layout", '"half", as rfftn gives (ifftn takes the others)', layout);
  }
  const own = isGrid(x) ? checkGrid("x", x) : undefined;
  const extent = own ? extentWith(own, options) : extentOf(options);
  const halved = (own ?? extent).axes.at(-1);
  if (extent.axes.at(-1) !== halved) {
    refuse(
      "invalid-option",
      "the last of axes",
      `${halved}, the axis along which x is halved`,
      extent.axes.at(-1),
    );
  }
  checkGrid("x", grid(layout, extent.shape, extent.axes, data));
  return { data, precision: precisionOf(data)!, kind: "half", ...extent };
}

function toGrid<G>(x: unknown, job: Job, backward: boolean, options: GridOptions): G {
  const layout = job.kind === "half" ? "half" : "interleaved";
  const result = grid(layout, job.shape, job.axes, run(job, backward, options));
  return (isGrid(x) ? derivedFrom(x, result) : result) as G;
}

/**
 * The transform along some axes of flat row-major data, real or complex.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { fftn, magnitude } from "@kron/fft";
 *
 * const rows = fftn([1, 1, 1, -1], { shape: [2, 2], axes: [-1] }); // a batch of two
 * assert.deepEqual([...magnitude(rows)], [2, 0, 0, 2]);
 * ```
 */
export function fftn<X extends Numbers | Interleaved | Split | Grid>(
  x: X,
  options?: GridOptions<ResultFor<X>>,
): Grid<ResultFor<X>, "interleaved"> {
  const checked = checkOptions(optional(options, arguments, 2), GRID_OPTION_NAMES);
  return toGrid(
    x,
    isTagged(x) ? ofComplex(x, checked) : ofSamples(x as Numbers, "embedded", checked),
    false,
    checked,
  );
}

/** The inverse of {@linkcode fftn}. A grid carries its shape and axes; flat data needs `shape`. */
export function ifftn<X extends Interleaved | Split | Grid>(
  x: X,
  options?: GridOptions<ResultFor<X>>,
): Grid<ResultFor<X>, "interleaved"> {
  const checked = checkOptions(optional(options, arguments, 2), GRID_OPTION_NAMES);
  return toGrid(x, ofComplex(x, checked), true, checked);
}

/** The transform along some axes of real data. It keeps bins 0 … ⌊n/2⌋ along the last of `axes`. */
export function rfftn<X extends Numbers>(
  x: X,
  options: GridOptions<ResultFor<X>>,
): Grid<ResultFor<X>, "half"> {
  const checked = checkOptions(optional(options, arguments, 2), GRID_OPTION_NAMES);
  return toGrid(x, ofSamples(x, "half", checked), false, checked);
}

/** The inverse of {@linkcode rfftn}, as flat row-major samples. Flat `half` data needs `shape`. */
export function irfftn<X extends Grid<Floats, "half"> | RealSpectrum<Floats, "half">>(
  x: X,
  options?: GridOptions<ResultFor<X>>,
): ResultFor<X> {
  const checked = checkOptions(optional(options, arguments, 2), GRID_OPTION_NAMES);
  return run(ofHalf(x, checked), true, checked) as ResultFor<X>;
}
