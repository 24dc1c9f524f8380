/** The operators on complex vectors. Throughout, ω_n = exp(-2πi/n). */

import { checkArity, checkUnary, optional, unlessIndex } from "../../core/arguments.ts";
import { checkChoice, checkLength, checkList, type OptionsOrIndex } from "../../core/check.ts";
import { FftError, refuse } from "../../core/error.ts";
import { gcd, product, tabulate } from "../../core/integers.ts";
import { binsOf, imaginary } from "../../layouts/bins.ts";
import { checkSpectrum, isTagged } from "../../layouts/check.ts";
import type { Spectrum } from "../../layouts/types.ts";
import { type End, makeTerm } from "./make.ts";
import type { Complex, Field, Plan, Sign } from "./term.ts";

/** The size of a term: a positive integer. */
export function checkSize(name: string, value: unknown): number {
  return checkLength(name, value, "termSize");
}

/** A size that is a power of two. */
export function checkPowerOfTwo(name: string, value: unknown): number {
  const n = checkSize(name, value);
  return n & (n - 1) ? refuse("invalid-length", name, "a power of two", n) : n;
}

/** A list of factors whose product is the size of a term. */
export function checkFactors(factors: unknown): number[] {
  const checked = checkList("factors", factors, checkSize, "steps");
  checkSize("the product of factors", product(checked));
  return checked;
}

/** The sign of an exponent, -1 by default. */
export function checkSign(value: unknown): Sign {
  return checkChoice("sign", value, [-1, 1], -1);
}

/** A finite number or `[re, im]`, as a new pair without negative zeros. */
export function checkComplex(name: string, value: unknown): Complex {
  const [re, im] = Array.isArray(value) && value.length === 2 ? [value[0], value[1]] : [value, 0];
  if (Number.isFinite(re) && Number.isFinite(im)) return [re + 0, im + 0];
  return refuse("invalid-argument", name, "a finite number or [re, im]", value);
}

/** I_n: the identity. With a field, it also fixes that of the permutations around it. */
export function identity<I extends number = number>(
  n: number,
  field?: OptionsOrIndex<Field, I>,
): Plan {
  const given = unlessIndex(field, arguments);
  const checked = checkChoice("field", given, ["real", "complex", "either"], "either");
  return makeTerm({ kind: "identity" }, [checkSize("n", n), checked]);
}

/**
 * W_n(j, k) = ω_n^{jk}: the discrete Fourier transform, unscaled. The sign 1 gives its conjugate,
 * the backward transform. The compiler asks the planner for a fast formula.
 */
export function dft(n: number, sign: Sign = -1): Plan {
  const checked = checkSign(optional(sign, arguments, 2));
  return makeTerm({ kind: "dft", sign: checked }, [checkSize("n", n), "complex"]);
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
  checkArity(arguments, 2);
  return makeTerm({ kind: "stride", a, b }, [checkSize("a", a) * checkSize("b", b), "either"]);
}

/** D^a_b: the diagonal of twiddle factors ω_ab^{sr} at sb + r. The sign 1 gives its conjugate. */
export function twiddle(a: number, b: number, sign: Sign = -1): Plan {
  checkArity(arguments, 3);
  const n = checkSize("a", a) * checkSize("b", b);
  return makeTerm({ kind: "twiddle", a, b, sign: checkSign(sign) }, [n, "complex"]);
}

/** The diagonal ω_order^{step · k} for k < n: one row of twiddle factors. */
export function ramp(n: number, order: number, step: number = 1): Plan {
  checkArity(arguments, 3);
  checkLength("order", order, "work");
  checkSize("n", n);
  if (!Number.isInteger(step) || !Number.isSafeInteger(step * n)) {
    refuse("invalid-argument", "step", "an integer under 2^53 / n", step);
  }
  return makeTerm({ kind: "ramp", order, step: step + 0 }, [n, "complex"]);
}

/** The permutation that reverses the bits of each index; n is a power of two. */
export function bitReversal(n: number): Plan {
  checkUnary(arguments);
  return makeTerm({ kind: "bitReversal" }, [checkPowerOfTwo("n", n), "either"]);
}

/**
 * The permutation that lays a vector out as a row-major array whose sizes are coprime factors.
 * Element (j_1, j_2, …) is x[Σ j_i n/f_i mod n] under Good's map, and under the Chinese remainder
 * map `"crt"` it is the x[k] with k mod f_i = j_i.
 */
export function residues(factors: readonly number[], map: "good" | "crt"): Plan {
  checkArity(arguments, 2);
  const checked = checkFactors(factors);
  const n = product(checked);
  if (checked.some((f) => gcd(f, n / f) > 1)) {
    throw new FftError(
      "invalid-argument",
      `factors must be coprime, but got ${checked.join(", ")}`,
    );
  }
  checkChoice("map", map, ["good", "crt"]);
  return makeTerm({ kind: "residues", factors: checked, map, transposed: false }, [n, "either"]);
}

/** The permutation y[j] = x[indices[j]]. */
export function permutation(indices: ArrayLike<number>): Plan {
  checkUnary(arguments);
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
  return makeTerm({ kind: "permutation", indices: checked }, [checked.length, "either"]);
}

/** Some numbers, each real or `[re, im]`. */
export type Entries = ArrayLike<number | readonly number[]>;

/** The field of a matrix: one of real entries takes that of its neighbours. */
export function fieldOfEntries(entries: readonly Complex[]): "complex" | "either" {
  return entries.some(([, im]) => im !== 0) ? "complex" : "either";
}

function storedBins(spectrum: unknown): Complex[] {
  const bins = binsOf(checkSpectrum(spectrum));
  return tabulate(bins.count, (k) => [bins.re[bins.reAt(k)], imaginary(bins, k)]);
}

/** The diagonal matrix of some entries, each a number or `[re, im]`; or of a spectrum's stored bins. */
export function diagonal(entries: Entries | Spectrum): Plan {
  checkUnary(arguments);
  const checked = checkList(
    "entries",
    isTagged(entries) ? storedBins(entries) : entries,
    checkComplex,
  );
  return makeTerm({ kind: "diagonal", entries: checked }, [
    checked.length,
    fieldOfEntries(checked),
  ]);
}

/** Crops a vector of `columns` elements to `rows`, or pads it with zeros. */
export function resize(rows: number, columns: number): Plan {
  checkArity(arguments, 2);
  const to: End = [checkSize("rows", rows), "either"];
  return makeTerm({ kind: "resize" }, [checkSize("columns", columns), "either"], to);
}
