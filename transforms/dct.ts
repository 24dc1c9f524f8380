/** The cosine and sine transforms, with SciPy's definitions. */

import { optional } from "../core/arguments.ts";
import { checkChoice, checkOptions } from "../core/check.ts";
import type { Floats, Precision } from "../core/floats.ts";
import { product } from "../core/integers.ts";
import type { Numbers } from "../core/numbers.ts";
import { checkBackend } from "../core/options.ts";
import { isTagged } from "../layouts/check.ts";
import { grid } from "../layouts/grid.ts";
import { isShaped, shaped } from "../layouts/shaped.ts";
import type {
  Grid,
  Interleaved,
  ResultFor,
  Shaped,
  ShapedSamples,
  Split,
} from "../layouts/types.ts";
import { inverse } from "../plan/semantics/inverse.ts";
import { compose, interleave, kron, scale } from "../plan/terms/combinators.ts";
import { identity } from "../plan/terms/operators.ts";
import { cosineTransform, periodOf, sineTransform } from "../plan/terms/real_operators.ts";
import { widthOf } from "../plan/terms/sides.ts";
import type { Field, Plan, Term } from "../plan/terms/term.ts";
import { ofComplex, ofSamples } from "./fftn.ts";
import { checkNorm, type CommonOptions, factorOf, lengthFor } from "./options.ts";
import { type ExtentOptions, type OverAxes, resizing, runOverAxes } from "./over_axes.ts";
import { apply, checkOut, outputFor, type Request, runnerOf } from "./runner.ts";
import { inField, type LikeSignal, samplesOf, type Signal } from "./samples.ts";

/** What all the cosine and sine transforms take. */
export interface TrigonometricKind<F extends Floats = Floats> extends CommonOptions<F> {
  /** 2 by default. For an inverse, the type of the transform to undo. */
  readonly type?: 1 | 2 | 3 | 4;
  /** Whether to weight the end points so that the matrix is orthogonal: by default, under `"ortho"`. */
  readonly orthogonalize?: boolean;
}

/** The options of {@linkcode dct}, {@linkcode dst} and their inverses. */
export interface TrigonometricOptions<F extends Floats = Floats> extends TrigonometricKind<F> {
  /** The length of the transform. The input is cropped or padded with zeros to fit it. */
  readonly n?: number;
}

/** The options of {@linkcode dctn}, {@linkcode dstn} and their inverses. */
export interface TrigonometricGridOptions<F extends Floats = Floats>
  extends TrigonometricKind<F>, ExtentOptions {}

/** A grid for complex data. Real data gives flat numbers, with a shape if it came with its own. */
export type LikeArray<X> = X extends Interleaved | Split | Grid ? Grid<ResultFor<X>, "interleaved">
  : X extends ShapedSamples ? Shaped<ResultFor<X>>
  : ResultFor<X>;

type Family = typeof cosineTransform;

const NAMES = ["type", "orthogonalize", "norm", "out", "backend"] as const;

/** The transform along one axis, and the request that tells it from others. */
function checkKind(
  family: Family,
  way: "forward" | "inverse",
  options: TrigonometricKind,
  field: Field,
  precision: Precision,
): [Omit<Request, "n">, (n: number) => Plan] {
  const [norm, backend] = [checkNorm(options.norm), checkBackend(options.backend)];
  const type = checkChoice("type", options.type, [1, 2, 3, 4], 2);
  const orthogonalize = checkChoice(
    "orthogonalize",
    options.orthogonalize,
    [true, false],
    norm === "ortho",
  );
  function along(n: number): Plan {
    const term = family(n, type, { orthogonalize }) as Term<"cosineTransform">;
    const forward = scale(factorOf(norm, periodOf(term), false), term);
    return way === "forward" ? forward : inverse(forward);
  }
  const job = `${family === cosineTransform ? "dct" : "dst"} ${type} ${orthogonalize} ${field}`;
  return [{ job, inverse: way === "inverse", norm, precision, backend }, along];
}

function inOneDimension(
  family: Family,
  way: "forward" | "inverse",
  x: unknown,
  options: TrigonometricOptions | undefined,
): Floats | Interleaved {
  const given = checkOptions(options, [...NAMES, "n"]);
  const { data, field, n: length, precision } = samplesOf("x", x);
  const n = lengthFor(given, length);
  const [request, along] = checkKind(family, way, given, field, precision);
  const out = checkOut(given.out, precision, n * widthOf(field));
  // The two parts of complex data are one more axis.
  const runner = runnerOf({ ...request, n }, () => interleave(along(n), widthOf(field)));
  return inField(apply(runner, data, out), field);
}

function overAxes(
  family: Family,
  way: "forward" | "inverse",
  x: unknown,
  options: TrigonometricGridOptions | undefined,
): Floats | Shaped | Grid {
  const given = checkOptions(options, [...NAMES, "shape", "axes", "s"]);
  const field = isTagged(x) ? "complex" : "real";
  const job = isTagged(x) ? ofComplex(x, given) : ofSamples(x, "half", given);
  const [request, along] = checkKind(family, way, given, field, job.precision);
  function planOf([, { shape, axes, sizes }]: OverAxes<unknown>): Plan {
    const terms = sizes.map((n, axis) => axes.includes(axis) ? along(n) : identity(n, "real"));
    return interleave(compose(kron(...terms), ...resizing(sizes, shape)), widthOf(field));
  }
  const length = product(job.sizes) * widthOf(field);
  const out = outputFor(given.out, job.precision, length);
  const { backend, ...kind } = request;
  runOverAxes({ name: "cosine or sine over axes", planOf }, [kind, job], backend, job.data, out);
  const { sizes, axes } = job;
  if (field === "complex") return grid("interleaved", sizes, axes, out);
  return isShaped(x) ? shaped(sizes, axes.length === 1 ? axes[0] : undefined, out) : out;
}

/**
 * The discrete cosine transform. Type 2 is y[k] = 2 Σ x[j] cos(πk(2j + 1)/2n). With `norm: "ortho"`
 * each type is an orthogonal matrix.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { dct } from "@kron/fft";
 *
 * assert.deepEqual([...dct([1, 1, 1, 1], { norm: "ortho" })].map(Math.round), [2, 0, 0, 0]);
 * ```
 */
export function dct<X extends Numbers>(
  x: X,
  options?: TrigonometricOptions<ResultFor<X>>,
): ResultFor<X> & LikeSignal<X>;
/** Of complex data, each part is transformed. */
export function dct<X extends Signal>(
  x: X,
  options?: TrigonometricOptions<ResultFor<X>>,
): LikeSignal<X>;
export function dct(x: Signal, options?: TrigonometricOptions): Floats | Interleaved {
  return inOneDimension(cosineTransform, "forward", x, optional(options, arguments, 2));
}

/** The inverse of {@linkcode dct} with the same options. */
export function idct<X extends Numbers>(
  x: X,
  options?: TrigonometricOptions<ResultFor<X>>,
): ResultFor<X> & LikeSignal<X>;
/** Of complex data, each part is transformed. */
export function idct<X extends Signal>(
  x: X,
  options?: TrigonometricOptions<ResultFor<X>>,
): LikeSignal<X>;
export function idct(x: Signal, options?: TrigonometricOptions): Floats | Interleaved {
  return inOneDimension(cosineTransform, "inverse", x, optional(options, arguments, 2));
}

/** The discrete sine transform. Type 2 is y[k] = 2 Σ x[j] sin(π(k + 1)(2j + 1)/2n). */
export function dst<X extends Numbers>(
  x: X,
  options?: TrigonometricOptions<ResultFor<X>>,
): ResultFor<X> & LikeSignal<X>;
/** Of complex data, each part is transformed. */
export function dst<X extends Signal>(
  x: X,
  options?: TrigonometricOptions<ResultFor<X>>,
): LikeSignal<X>;
export function dst(x: Signal, options?: TrigonometricOptions): Floats | Interleaved {
  return inOneDimension(sineTransform, "forward", x, optional(options, arguments, 2));
}

/** The inverse of {@linkcode dst} with the same options. */
export function idst<X extends Numbers>(
  x: X,
  options?: TrigonometricOptions<ResultFor<X>>,
): ResultFor<X> & LikeSignal<X>;
/** Of complex data, each part is transformed. */
export function idst<X extends Signal>(
  x: X,
  options?: TrigonometricOptions<ResultFor<X>>,
): LikeSignal<X>;
export function idst(x: Signal, options?: TrigonometricOptions): Floats | Interleaved {
  return inOneDimension(sineTransform, "inverse", x, optional(options, arguments, 2));
}

/** {@linkcode dct} along some axes of flat row-major data. A batch is `axes: [-1]`. */
export function dctn<X extends Signal | ShapedSamples | Grid>(
  x: X,
  options?: TrigonometricGridOptions<ResultFor<X>>,
): LikeArray<X> {
  return overAxes(cosineTransform, "forward", x, optional(options, arguments, 2)) as LikeArray<X>;
}

/** {@linkcode idct} along some axes of flat row-major data. A batch is `axes: [-1]`. */
export function idctn<X extends Signal | ShapedSamples | Grid>(
  x: X,
  options?: TrigonometricGridOptions<ResultFor<X>>,
): LikeArray<X> {
  return overAxes(cosineTransform, "inverse", x, optional(options, arguments, 2)) as LikeArray<X>;
}

/** {@linkcode dst} along some axes of flat row-major data. A batch is `axes: [-1]`. */
export function dstn<X extends Signal | ShapedSamples | Grid>(
  x: X,
  options?: TrigonometricGridOptions<ResultFor<X>>,
): LikeArray<X> {
  return overAxes(sineTransform, "forward", x, optional(options, arguments, 2)) as LikeArray<X>;
}

/** {@linkcode idst} along some axes of flat row-major data. A batch is `axes: [-1]`. */
export function idstn<X extends Signal | ShapedSamples | Grid>(
  x: X,
  options?: TrigonometricGridOptions<ResultFor<X>>,
): LikeArray<X> {
  return overAxes(sineTransform, "inverse", x, optional(options, arguments, 2)) as LikeArray<X>;
}
