/** What each permutation and each diagonal holds. */

import type { EntryRecipe, IndexRecipe } from "../recipes/recipe.ts";
import type { Plan, Term } from "./term.ts";
import { memoized } from "./walk.ts";

/** The operators besides I that only move elements. */
export type Permuting = Term<"stride" | "bitReversal" | "residues" | "permutation" | "reorder">;

/** The operators besides I that only multiply each element by a number of its own. */
export type Weighting = Term<"twiddle" | "ramp" | "diagonal" | "weights" | "parameter">;

/** Whether an operator is I, or has sizes that make it so. */
export function isIdentity(term: Plan): boolean {
  if (term.kind === "stride" || term.kind === "twiddle") return term.a === 1 || term.b === 1;
  if (term.kind === "frames") return term.count === 1 || term.hop === term.size;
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

/** Whether a term is made of permutations alone. */
export function onlyPermutes(whole: Plan): boolean {
  return memoized<boolean>((term, recur) =>
    "terms" in term ? term.terms.every(recur) : term.kind === "identity" || isPermuting(term)
  )(whole);
}

/** The recipe for the indices of such a term, with y[j] = x[indices[j]]. */
export function indicesOf(whole: Plan): IndexRecipe {
  return memoized<IndexRecipe>((term, recur) => {
    switch (term.kind) {
      case "stride":
        return { kind: "stride", a: term.a, b: term.b };
      case "bitReversal":
        return { kind: "bitReversal", n: term.rows };
      case "residues": {
        const of: IndexRecipe = { kind: "residues", factors: term.factors, map: term.map };
        return term.transposed === (term.map === "good") ? { kind: "inverse", of } : of;
      }
      case "permutation":
        return { kind: "givenIndices", indices: term.indices };
      case "reorder":
        return term.recipe;
      case "compose":
      case "kron":
      case "directSum":
        return { kind: term.kind, parts: term.terms.map(recur) };
      default:
        return { kind: "runs", runs: [{ first: 0, step: 1, count: term.rows }] };
    }
  })(whole);
}

/** The recipe for a diagonal's entries. */
export function entriesOf(term: Weighting): EntryRecipe {
  const n = term.rows;
  switch (term.kind) {
    case "twiddle":
      return { kind: "twiddle", a: term.a, b: term.b, order: n, sign: term.sign };
    case "ramp":
      return { kind: "ramp", n, order: term.order, step: term.step };
    case "diagonal":
      return { kind: "givenEntries", entries: term.entries };
    case "weights":
      return term.recipe;
    case "parameter":
      return { kind: "places", name: term.label, n, real: term.input === "either" };
  }
}
