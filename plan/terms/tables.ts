/** What each permutation and each diagonal holds. */

import { stridesOf } from "../../core/loops.ts";
import { roots } from "../../core/roots.ts";
import type { Plan, SpectrumOf, Term } from "./term.ts";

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

/** The bit reversal of j among n indices, from that of j - 1: the bits that j changes, reversed. */
export function nextReversed(reversed: number, j: number, n: number): number {
  const changed = 32 - Math.clz32(j ^ (j - 1));
  return reversed ^ (n - (n >> changed));
}

/** The indices with y[j] = x[indices[j]]. */
export function indicesOf(term: Permuting): Int32Array {
  const n = term.rows;
  const table = (at: (j: number) => number): Int32Array => new Int32Array(n).map((_, j) => at(j));
  switch (term.kind) {
    case "stride":
      return table((j) => j % term.a * term.b + Math.floor(j / term.a));
    case "bitReversal": {
      const indices = new Int32Array(n);
      for (let j = 1; j < n; j++) indices[j] = nextReversed(indices[j - 1], j, n);
      return indices;
    }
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
