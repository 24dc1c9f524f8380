/** What each permutation and each diagonal holds. */

import { stridesOf } from "../../core/loops.ts";
import { roots } from "../../core/roots.ts";
import type { Plan, SpectrumOf, Term } from "./term.ts";
import { memoized } from "./walk.ts";

/** The operators besides I that only move elements. */
export type Permuting = Term<"stride" | "bitReversal" | "residues" | "permutation" | "reorder">;

/** The operators besides I that only multiply each element by a number of its own. */
export type Weighting = Term<"twiddle" | "ramp" | "diagonal" | "weights" | "parameter">;

/** Whether an operator is I, or has sizes that make it so. */
export function isIdentity(term: Plan): boolean {
  if (term.kind === "stride" || term.kind === "twiddle") return term.a === 1 || term.b === 1;
  if (term.kind === "resize") return term.rows === term.columns;
  return term.kind === "identity" || (term.kind === "dft" && term.rows === 1);
}

/** Whether a term is one of the {@linkcode Permuting} operators. */
export function isPermuting(term: Plan): term is Permuting {
  return ["stride", "bitReversal", "residues", "permutation", "reorder"].includes(term.kind);
}

/** Whether a term is one of the {@linkcode Weighting} operators. */
export function isWeighting(term: Plan): term is Weighting {
  return ["twiddle", "ramp", "diagonal", "weights", "parameter"].includes(term.kind);
}

/** The indices of the inverse permutation. */
export function invertIndices(indices: ArrayLike<number>): Int32Array {
  const inverted = new Int32Array(indices.length);
  for (let j = 0; j < indices.length; j++) inverted[indices[j]] = j;
  return inverted;
}

/** Each index below a power of two, with its bits reversed. */
export function bitsReversed(n: number): Int32Array {
  const indices = new Int32Array(n);
  for (let j = 1; j < n; j++) indices[j] = (indices[j >> 1] + j % 2 * n) >> 1;
  return indices;
}

/** The indices with y[j] = x[indices[j]]. */
export function indicesOf(term: Permuting): Int32Array {
  const n = term.rows;
  const table = (at: (j: number) => number): Int32Array => new Int32Array(n).map((_, j) => at(j));
  switch (term.kind) {
    case "stride":
      return table((j) => j % term.a * term.b + Math.floor(j / term.a));
    case "bitReversal":
      return bitsReversed(n);
    case "residues": {
      const { factors, map, transposed } = term;
      const good = map === "good";
      const units = stridesOf(factors);
      // From a place in the array to one in the vector under Good's map; the other way under "crt".
      const indices = table((j) =>
        factors.reduce(
          (k, f, i) => k + (good ? Math.floor(j / units[i]) % f * (n / f) : j % f * units[i]),
          0,
        ) % n
      );
      return transposed === good ? invertIndices(indices) : indices;
    }
    case "permutation":
      return Int32Array.from(term.indices);
    case "reorder":
      return term.indices();
  }
}

/** Whether a term is made of permutations alone. */
export function onlyPermutes(whole: Plan): boolean {
  return memoized<boolean>((term, recur) =>
    "terms" in term ? term.terms.every(recur) : term.kind === "identity" || isPermuting(term)
  )(whole);
}

/** {@linkcode indicesOf}, for such a term. */
export function sourcesOf(whole: Plan): Int32Array {
  return memoized<Int32Array>((term, recur) => {
    if (isPermuting(term)) return indicesOf(term);
    if (!("terms" in term)) return new Int32Array(term.rows).map((_, j) => j);
    return term.terms.map(recur).reduce((a, b) => {
      if (term.kind === "compose") return a.map((j) => b[j]);
      const [m, n] = [a.length, b.length];
      return term.kind === "kron"
        ? new Int32Array(m * n).map((_, j) => a[Math.floor(j / n)] * n + b[j % n])
        : new Int32Array(m + n).map((_, j) => j < m ? a[j] : m + b[j - m]);
    });
  })(whole);
}

/** The diagonal's entries, interleaved. For a parameter, their places among its values, from 1. */
export function entriesOf(
  term: Weighting,
  transform: SpectrumOf,
): Float64Array {
  const n = term.rows;
  switch (term.kind) {
    case "twiddle":
      return roots(n, n, (j) => -term.sign * Math.floor(j / term.b) * (j % term.b));
    case "ramp":
      return roots(n, term.order, (k) => term.step * k);
    case "diagonal":
      return new Float64Array(2 * n).map((_, at) => term.entries[at >> 1][at & 1]);
    case "weights":
      return term.entries(transform);
    case "parameter": {
      const real = term.input === "either";
      return new Float64Array(2 * n).map((_, at) =>
        !real ? term.offset + at + 1 : at % 2 ? 0 : term.offset + at / 2 + 1
      );
    }
  }
}
