/** The cosine and sine transforms, with SciPy's definitions. */

import { optional } from "../core/arguments.ts";
import { checkChoice, checkOptions } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { checkNumbers, type Numbers } from "../core/numbers.ts";
import { checkBackend } from "../core/options.ts";
import type { ResultFor } from "../layouts/types.ts";
import { periodOf, trigonometric } from "../plan/algorithms/trigonometric.ts";
import { checkNorm, type CommonOptions, factorOf, lengthFor } from "./options.ts";
import { apply, checkOut, runnerOf } from "./runner.ts";

/** The options of {@linkcode dct}, {@linkcode dst} and their inverses. */
export interface TrigonometricOptions<F extends Floats = Floats> extends CommonOptions<F> {
  /** 2 by default. For an inverse, the type of the transform to undo. */
  readonly type?: 1 | 2 | 3 | 4;
  /** The length of the transform. The input is cropped or padded with zeros to fit it. */
  readonly n?: number;
}

/** Types 2 and 3 undo each other, and types 1 and 4 undo themselves. */
const INVERSE_TYPES = { 1: 1, 2: 3, 3: 2, 4: 4 } as const;

function transform(
  family: "dct" | "dst",
  inverse: boolean,
  x: Numbers,
  options?: TrigonometricOptions,
): Floats {
  const given = checkOptions(options, ["type", "norm", "n", "out", "backend"]);
  const precision = checkNumbers("x", x);
  const named = checkChoice("type", given.type, [1, 2, 3, 4], 2);
  const type = inverse ? INVERSE_TYPES[named] : named;
  const n = lengthFor(given, x.length);
  const period = periodOf(family, type, n);
  if (period === 0) {
    refuse("invalid-length", "the length of a type 1 cosine transform", "at least 2", n);
  }
  const [norm, backend] = [checkNorm(given.norm), checkBackend(given.backend)];
  const out = checkOut(given.out, precision, n);
  const runner = runnerOf(
    { job: family, n, inverse, norm, precision, backend, detail: type },
    () => trigonometric(family, type, n, norm === "ortho", factorOf(norm, period, inverse)),
  );
  return apply(runner, x, out);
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
): ResultFor<X> {
  return transform("dct", false, x, optional(options, arguments, 2)) as ResultFor<X>;
}

/** The inverse of {@linkcode dct} with the same options. */
export function idct<X extends Numbers>(
  x: X,
  options?: TrigonometricOptions<ResultFor<X>>,
): ResultFor<X> {
  return transform("dct", true, x, optional(options, arguments, 2)) as ResultFor<X>;
}

/** The discrete sine transform. Type 2 is y[k] = 2 Σ x[j] sin(π(k + 1)(2j + 1)/2n). */
export function dst<X extends Numbers>(
  x: X,
  options?: TrigonometricOptions<ResultFor<X>>,
): ResultFor<X> {
  return transform("dst", false, x, optional(options, arguments, 2)) as ResultFor<X>;
}

/** The inverse of {@linkcode dst} with the same options. */
export function idst<X extends Numbers>(
  x: X,
  options?: TrigonometricOptions<ResultFor<X>>,
): ResultFor<X> {
  return transform("dst", true, x, optional(options, arguments, 2)) as ResultFor<X>;
}
