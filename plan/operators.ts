/** The operators on complex vectors. Throughout, ω_n = exp(-2πi/n). */

import { checkChoice, checkLength, checkList, unlessIndex } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import { TERM_SIZE, WORK } from "../core/limits.ts";
import * as build from "./build.ts";
import { seal } from "./seal.ts";
import type { Complex, Field, Plan, Sign } from "./term.ts";

/** The size of a term: a positive integer. */
export function checkSize(name: string, value: unknown): number {
  return checkLength(name, value, TERM_SIZE);
}

/** A size that is a power of two. */
export function checkPowerOfTwo(name: string, value: unknown): number {
  const n = checkSize(name, value);
  return n & (n - 1) ? refuse("invalid-length", name, "a power of two", n) : n;
}

/** The sign of an exponent, -1 by default. */
export function checkSign(value: unknown): Sign {
  return checkChoice("sign", value, [-1, 1], -1);
}

/** A finite number or `[re, im]`, as a new pair without negative zeros. */
export function checkComplex(name: string, value: unknown): Complex {
  const [re, im] = Array.isArray(value) && value.length === 2 ? value : [value, 0];
  if (Number.isFinite(re) && Number.isFinite(im)) return [re + 0, im + 0];
  return refuse("invalid-argument", name, "a finite number or [re, im]", value);
}

/** I_n: the identity. With a field, it also fixes that of the permutations around it. */
export function identity(n: number, field?: Field): Plan {
  const checked = checkChoice("field", unlessIndex(field), ["real", "complex", "either"], "either");
  return seal(build.identity(checkSize("n", n), checked));
}

/**
 * W_n(j, k) = ω_n^{jk}: the discrete Fourier transform, unscaled. The sign 1 gives its conjugate,
 * the backward transform. The compiler asks the planner for a fast formula.
 */
export function dft(n: number, sign: Sign = -1): Plan {
  checkSign(sign);
  return seal(build.dft(checkSize("n", n), sign));
}

/**
 * P^a_b: the stride permutation y[ra + s] = x[sb + r], which transposes an a × b matrix.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { stride, toMatrix } from "@kron/fft/plan";
 *
 * const sources = toMatrix(stride(2, 3)).map((row) => row.findIndex(([re]) => re === 1));
 * assert.deepEqual(sources, [0, 3, 1, 4, 2, 5]);
 * ```
 */
export function stride(a: number, b: number): Plan {
  return seal(build.stride(checkSize("a", a), checkSize("b", b)));
}

/** D^a_b: the diagonal of twiddle factors ω_ab^{sr} at sb + r. The sign 1 gives its conjugate. */
export function twiddle(a: number, b: number, sign: Sign = -1): Plan {
  return seal(build.twiddle(checkSize("a", a), checkSize("b", b), checkSign(sign)));
}

/** The diagonal ω_order^{step · k} for k < n: one row of twiddle factors. */
export function ramp(n: number, order: number, step: number = 1): Plan {
  checkLength("order", order, WORK);
  if (!Number.isSafeInteger(step * checkSize("n", n)) || !Number.isInteger(step)) {
    refuse("invalid-argument", "step", "an integer under 2^53 / n", step);
  }
  return seal(build.term({ kind: "ramp", order, step: step + 0 }, n, "complex"));
}

/** The permutation that reverses the bits of each index; n is a power of two. */
export function bitReversal(n: number): Plan {
  return seal(build.term({ kind: "bitReversal" }, checkPowerOfTwo("n", n), "either"));
}

/** The permutation y[j] = x[indices[j]]. */
export function permutation(indices: ArrayLike<number>): Plan {
  let seen: Uint8Array | undefined;
  const checked = checkList("indices", indices, (name, item) => {
    const index = item as number;
    seen ??= new Uint8Array(indices.length);
    if (!Number.isInteger(index) || seen[index] !== 0) {
      refuse("invalid-argument", name, `an integer from 0 to ${seen.length - 1}, used once`, item);
    }
    seen[index] = 1;
    return index + 0;
  });
  return seal(build.term({ kind: "permutation", indices: checked }, checked.length, "either"));
}

/** The diagonal matrix of some entries, each a number or `[re, im]`. */
export function diagonal(entries: ArrayLike<number | Complex>): Plan {
  return seal(build.diagonal(checkList("entries", entries, checkComplex)));
}

/** Crops a vector of `columns` elements to `rows`, or pads it with zeros. */
export function resize(rows: number, columns: number): Plan {
  return seal(build.resize(checkSize("rows", rows), checkSize("columns", columns)));
}
