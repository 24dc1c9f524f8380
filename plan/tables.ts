/** What each permutation and each diagonal holds. */

import { product } from "../core/integers.ts";
import { roots } from "../core/roots.ts";
import type { Plan, Term } from "./term.ts";

/** The operators that only move elements. */
export type Permuting = Term<
  "identity" | "stride" | "bitReversal" | "residues" | "permutation" | "reorder"
>;

/** The operators that only multiply each element by a number of its own. */
export type Weighting = Term<"identity" | "twiddle" | "ramp" | "diagonal" | "weights">;

/** Whether an operator is I, or has sizes that make it so. */
export function isIdentity(term: Plan): boolean {
  if (term.kind === "stride" || term.kind === "twiddle") return term.a === 1 || term.b === 1;
  if (term.kind === "resize") return term.rows === term.columns;
  return term.kind === "identity" || (term.kind === "dft" && term.rows === 1);
}

/** Whether a term is one of the {@linkcode Permuting} operators. */
export function isPermuting(term: Plan): term is Permuting {
  return ["identity", "stride", "bitReversal", "residues", "permutation", "reorder"]
    .includes(term.kind);
}

/** Whether a term is one of the {@linkcode Weighting} operators. */
export function isWeighting(term: Plan): term is Weighting {
  return ["identity", "twiddle", "ramp", "diagonal", "weights"].includes(term.kind);
}

/** The indices of the inverse permutation. */
export function invertIndices(indices: ArrayLike<number>): Int32Array {
  const inverted = new Int32Array(indices.length);
  for (let j = 0; j < indices.length; j++) inverted[indices[j]] = j;
  return inverted;
}

/** The bit reversal of j + 1 among n indices, from that of j: adds one from the top bit down. */
export function nextReversed(reversed: number, n: number): number {
  let bit = n >> 1;
  for (; reversed & bit; bit >>= 1) reversed ^= bit;
  return reversed | bit;
}

/** The indices with y[j] = x[indices[j]]. */
export function indicesOf(term: Permuting): Int32Array {
  const n = term.rows;
  const table = (at: (j: number) => number): Int32Array => new Int32Array(n).map((_, j) => at(j));
  switch (term.kind) {
    case "identity":
      return table((j) => j);
    case "stride":
      return table((j) => j % term.a * term.b + Math.floor(j / term.a));
    case "bitReversal": {
      let reversed = 0;
      return table((j) => j && (reversed = nextReversed(reversed, n)));
    }
    case "residues": {
      const { factors, map, transposed } = term;
      const units = factors.map((_, i) => product(factors.slice(i + 1)));
      const good = (j: number): number =>
        factors.reduce((k, f, i) => k + Math.floor(j / units[i]) % f * (n / f), 0) % n;
      const remainders = (k: number): number =>
        factors.reduce((j, f, i) => j + k % f * units[i], 0);
      const indices = table(map === "good" ? good : remainders);
      return transposed === (map === "good") ? invertIndices(indices) : indices;
    }
    case "permutation":
      return Int32Array.from(term.indices);
    case "reorder":
      return term.indices();
  }
}

/** The diagonal's entries, interleaved. `transform` is any forward DFT of interleaved data. */
export function entriesOf(
  term: Weighting,
  transform: (z: Float64Array) => Float64Array,
): Float64Array {
  const n = term.rows;
  switch (term.kind) {
    case "identity":
      return roots(n, 1, () => 0);
    case "twiddle":
      return roots(n, n, (j) => -term.sign * Math.floor(j / term.b) * (j % term.b));
    case "ramp":
      return roots(n, term.order, (k) => term.step * k);
    case "diagonal":
      return new Float64Array(2 * n).map((_, at) => term.entries[at >> 1][at & 1]);
    case "weights":
      return term.entries(transform);
  }
}
