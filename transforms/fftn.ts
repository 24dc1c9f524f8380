/** Transforms along any axes of row-major data, as Kronecker products. */

import { optional } from "../core/arguments.ts";
import { checkOptions } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import { type Floats, type Precision, precisionOf } from "../core/floats.ts";
import { product } from "../core/integers.ts";
import { lastOf } from "../core/lists.ts";
import { checkNotEmpty, checkNumbers, type Numbers } from "../core/numbers.ts";
import { checkBackend } from "../core/options.ts";
import { checkSpectrum, checkTagged, isTagged } from "../layouts/check.ts";
import { checkFits, checkGrid, fullGrid, grid, isGrid, storedShape } from "../layouts/grid.ts";
import { axesOf, checkShaped, isShaped } from "../layouts/shaped.ts";
import type {
  Grid,
  Interleaved,
  RealSpectrum,
  ResultFor,
  ShapedSamples,
  Split,
} from "../layouts/types.ts";
import { conjugate } from "../plan/algebra/flip.ts";
import { inverse } from "../plan/semantics/inverse.ts";
import { compose, kron, scale } from "../plan/terms/combinators.ts";
import { dft, identity } from "../plan/terms/operators.ts";
import { embed, realDft } from "../plan/terms/real_operators.ts";
import type { Plan } from "../plan/terms/term.ts";
import { derivedFrom } from "./frames.ts";
import type { Way } from "./one_dimension.ts";
import { checkNorm, type CommonOptions, factorOf, type Norm, OPPOSITE_NORMS } from "./options.ts";
import {
  type Extent,
  extentOf,
  type ExtentOptions,
  type OverAxes,
  resizing,
  runOverAxes,
} from "./over_axes.ts";
import { outputFor } from "./runner.ts";
import { samplesOf } from "./samples.ts";

/** The options of the transforms in several dimensions. */
export interface GridOptions<F extends Floats = Floats> extends CommonOptions<F>, ExtentOptions {}

/** The names of the {@linkcode GridOptions}. */
export const GRID_OPTION_NAMES: readonly (keyof GridOptions)[] = [
  "shape",
  "axes",
  "s",
  "norm",
  "out",
  "backend",
];

/** Checked data, and where to transform it. */
export interface GridJob extends Extent {
  readonly data: Numbers;
  readonly precision: Precision;
  /** Real samples with a half spectrum, real samples with a full one, or complex samples. */
  readonly kind: "half" | "embedded" | "complex";
}

const layoutOf = (kind: GridJob["kind"]): Grid["layout"] => kind === "half" ? kind : "interleaved";

function gridPlan(
  [[kind, way, norm], { shape, axes, sizes }]: OverAxes<readonly [GridJob["kind"], Way, Norm]>,
): Plan {
  const along = (n: number, axis: number): Plan =>
    kind === "half" && axis === lastOf(axes)
      ? realDft(n)
      : axes.includes(axis)
      ? dft(n)
      : identity(n);
  const hermitian = way === "hfft" || way === "ihfft";
  const factor = factorOf(
    hermitian ? OPPOSITE_NORMS[norm] : norm,
    product(axes.map((axis) => sizes[axis])),
    false,
  );
  const fourier = scale(factor, kron(...sizes.map(along)));
  const forward = hermitian ? conjugate(fourier) : fourier;
  if (way === "forward" || way === "ihfft") {
    return compose(
      forward,
      ...kind === "embedded" ? [embed(product(sizes))] : [],
      ...resizing(sizes, shape),
    );
  }
  const stored = (signal: readonly number[]): number[] => storedShape(layoutOf(kind), signal, axes);
  return compose(inverse(forward), ...resizing(stored(sizes), stored(shape)));
}

function run(job: GridJob, way: Way, options: GridOptions): Floats {
  const { data, precision, sizes, axes, kind } = job;
  const [norm, backend] = [checkNorm(options.norm), checkBackend(options.backend)];
  if (kind === "half" && axes.length === 0) {
    refuse("invalid-option", "the length of axes", "at least 1", 0);
  }
  const bins = product(storedShape(layoutOf(kind), sizes, axes));
  const length = kind === "half" && (way === "inverse" || way === "hfft")
    ? product(sizes)
    : 2 * bins;
  const out = outputFor(options.out, precision, length);
  const formula = { name: "fourier over axes", planOf: gridPlan };
  return runOverAxes(formula, [[kind, way, norm], job], backend, data, out);
}

/** Real samples, flat or with a shape of their own. */
export function ofSamples(x: unknown, kind: GridJob["kind"], options: ExtentOptions): GridJob {
  const own = isShaped(x) ? checkShaped("x", x) : undefined;
  const data = own?.data ?? x as Numbers;
  const precision = checkNumbers("x", data);
  const extent = extentOf(options, own && { shape: own.shape, axes: axesOf(own) });
  checkFits("x", extent.shape, data.length);
  return { data, precision, kind, ...extent };
}

/** A grid, or flat complex data. */
export function ofComplex(x: unknown, options: ExtentOptions): GridJob {
  checkTagged("x", x);
  if (isGrid(x)) {
    const full = fullGrid(checkGrid("x", x));
    return {
      data: full.data,
      precision: precisionOf(full.data)!,
      kind: "complex",
      ...extentOf(options, full),
    };
  }
  const [{ data, precision, n }, extent] = [samplesOf("x", x), extentOf(options)];
  checkFits("x", extent.shape, n);
  return { data, precision, kind: "complex", ...extent };
}

function ofHalf(x: unknown, options: GridOptions): GridJob {
  checkTagged("x", x);
  const { layout, data } = isGrid(x) ? x : checkSpectrum(x) as RealSpectrum;
  if (layout !== "half") {
    refuse("invalid-layout", "x.layout", '"half", as rfftn gives (ifftn takes the others)', layout);
  }
  const own = isGrid(x) ? checkGrid("x", x) : undefined;
  const extent = extentOf(options, own);
  const halved = lastOf((own ?? extent).axes);
  if (lastOf(extent.axes) !== halved) {
    refuse(
      "invalid-option",
      "the last of axes",
      `${halved}, the axis along which x is halved`,
      lastOf(extent.axes),
    );
  }
  if (product(extent.shape) > 0) checkNotEmpty("x", data);
  if (!own) checkGrid("x", grid(layout, extent.shape, extent.axes, data));
  return { data, precision: precisionOf(data)!, kind: "half", ...extent };
}

function toGrid<G>(x: unknown, job: GridJob, way: Way, options: GridOptions): G {
  const result = grid(layoutOf(job.kind), job.sizes, job.axes, run(job, way, options));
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
export function fftn<X extends Numbers | ShapedSamples | Interleaved | Split | Grid>(
  x: X,
  options?: GridOptions<ResultFor<X>>,
): Grid<ResultFor<X>, "interleaved"> {
  const checked = checkOptions(optional(options, arguments, 2), GRID_OPTION_NAMES);
  return toGrid(
    x,
    isTagged(x) ? ofComplex(x, checked) : ofSamples(x, "embedded", checked),
    "forward",
    checked,
  );
}

/** The inverse of {@linkcode fftn}. A grid carries its shape and axes; flat data needs `shape`. */
export function ifftn<X extends Interleaved | Split | Grid>(
  x: X,
  options?: GridOptions<ResultFor<X>>,
): Grid<ResultFor<X>, "interleaved"> {
  const checked = checkOptions(optional(options, arguments, 2), GRID_OPTION_NAMES);
  return toGrid(x, ofComplex(x, checked), "inverse", checked);
}

/** The transform along some axes of real data. It keeps bins 0 … ⌊n/2⌋ along the last of `axes`. */
export function rfftn<X extends Numbers | ShapedSamples>(
  x: X,
  options?: GridOptions<ResultFor<X>>,
): Grid<ResultFor<X>, "half"> {
  const checked = checkOptions(optional(options, arguments, 2), GRID_OPTION_NAMES);
  return toGrid(x, ofSamples(x, "half", checked), "forward", checked);
}

/** The inverse of {@linkcode rfftn}, as flat row-major samples. Flat `half` data needs `shape`. */
export function irfftn<X extends Grid<Floats, "half"> | RealSpectrum<Floats, "half">>(
  x: X,
  options?: GridOptions<ResultFor<X>>,
): ResultFor<X> {
  const checked = checkOptions(optional(options, arguments, 2), GRID_OPTION_NAMES);
  return run(ofHalf(x, checked), "inverse", checked) as ResultFor<X>;
}

/** The inverse of {@linkcode hfftn}. */
export function ihfftn<X extends Numbers | ShapedSamples>(
  x: X,
  options?: GridOptions<ResultFor<X>>,
): Grid<ResultFor<X>, "half"> {
  const checked = checkOptions(optional(options, arguments, 2), GRID_OPTION_NAMES);
  return toGrid(x, ofSamples(x, "half", checked), "ihfft", checked);
}

/** The transform along some axes of Hermitian data, given by its half: flat real numbers. */
export function hfftn<X extends Grid<Floats, "half"> | RealSpectrum<Floats, "half">>(
  x: X,
  options?: GridOptions<ResultFor<X>>,
): ResultFor<X> {
  const checked = checkOptions(optional(options, arguments, 2), GRID_OPTION_NAMES);
  return run(ofHalf(x, checked), "hfft", checked) as ResultFor<X>;
}
