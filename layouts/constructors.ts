/** Each constructor wraps a `Float32Array` or a `Float64Array` as it is, and copies anything else. */

import { checkUnary, optional } from "../core/arguments.ts";
import type { RealLayout } from "../core/bins.ts";
import { checkCount, checkFloats } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import { precisionOf, zeros } from "../core/floats.ts";
import { type Numbers, toFloats } from "../core/numbers.ts";
import { lengthOf, precisionOfData } from "./check.ts";
import type { Interleaved, RealSpectrum, ResultFor, Spectrum, Split } from "./types.ts";

function sealed<S extends Spectrum>(value: Spectrum): S {
  const length = lengthOf(value.layout, value.n);
  const [name, last] = value.layout === "split" ? ["im", value.im] : ["data", value.data];
  checkFloats(name, last, precisionOfData(value), length);
  return Object.freeze(value) as S;
}

function pairsIn(data: Numbers): number {
  if (data.length % 2 === 0) return data.length / 2;
  throw new FftError(
    "size-mismatch",
    `data must hold pairs of re and im, but got ${data.length} numbers`,
  );
}

/**
 * Complex numbers as re0 im0 re1 im1 …
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { fft, interleaved } from "@kron/fft";
 *
 * assert.deepEqual([...fft(interleaved([1, 2, 3, 4])).data], [4, 6, -2, -2]);
 * ```
 */
export function interleaved<X extends Numbers>(data: X): Interleaved<ResultFor<X>> {
  checkUnary(arguments);
  const floats = toFloats("data", data);
  return sealed({ layout: "interleaved", n: pairsIn(floats), data: floats });
}

/** Complex numbers as their real parts and their imaginary parts, which are zeros by default. */
export function split<X extends Numbers>(re: X, im?: Numbers): Split<ResultFor<X>> {
  const real = toFloats("re", re);
  const imaginary = optional(im, arguments, 2) === undefined
    ? zeros(precisionOf(real)!, real.length)
    : toFloats("im", im);
  return sealed({ layout: "split", n: real.length, re: real, im: imaginary });
}

/**
 * Bins 0 … ⌊n/2⌋ of a real signal's spectrum, interleaved, as numpy's `rfft` gives them. Two
 * lengths have as many bins: `n` is the even one by default, and 1 for a single bin.
 */
export function half<X extends Numbers>(data: X, n?: number): RealSpectrum<ResultFor<X>, "half"> {
  const floats = toFloats("data", data);
  const [bins, given] = [pairsIn(floats), optional(n, arguments, 2)];
  const usual = bins <= 1 ? bins : 2 * (bins - 1);
  return sealed({
    layout: "half",
    n: given === undefined ? usual : checkCount("n", given),
    data: floats,
  });
}

function packed<S extends Spectrum>(layout: RealLayout, data: Numbers): S {
  const floats = toFloats("data", data);
  return sealed({ layout, n: floats.length, data: floats });
}

/** A real signal's spectrum in FFTPACK's n numbers: r0 r1 i1 r2 i2 …, and r(n/2) last for even n. */
export function fftpack<X extends Numbers>(data: X): RealSpectrum<ResultFor<X>, "fftpack"> {
  checkUnary(arguments);
  return packed("fftpack", data);
}

/** A real signal's spectrum in n numbers, with re(k) at k and im(k) at n - k, for any n. */
export function radix2<X extends Numbers>(data: X): RealSpectrum<ResultFor<X>, "radix2"> {
  checkUnary(arguments);
  return packed("radix2", data);
}
