/** The operators that only the library makes, for the formulas that it derives. */

import { tabulate } from "../../core/integers.ts";
import { createLists, listIndices } from "../recipes/lists.ts";
import type { EntryRecipe, IndexRecipe, SpectrumOf } from "../recipes/recipe.ts";
import { type End, makeTerm } from "./make.ts";
import { type Affine, affine, complexAt, moving, type Piece } from "./piece.ts";
import type { Field, Plan, Term } from "./term.ts";

/** The permutation of n elements whose indices a recipe gives. */
export function reorder(label: string, n: number, recipe: IndexRecipe): Plan {
  const indices = (): Int32Array => listIndices(recipe);
  return makeTerm({ kind: "reorder", label, indices, recipe }, [n, "either"]);
}

/** The complex diagonal whose n entries a recipe gives. */
export function weights(label: string, n: number, recipe: EntryRecipe): Plan {
  const entries = (transform: SpectrumOf): Float64Array => createLists(transform).entries(recipe);
  return makeTerm({ kind: "weights", label, entries, recipe }, [n, "complex"]);
}

/** Reads 2n real numbers as n complex ones. */
export function toComplex(n: number): Plan {
  return makeTerm({ kind: "cast" }, [2 * n, "real"], [n, "complex"]);
}

/**
 * One pass of small modules over the data. Between them the pieces must write each output and
 * read each input exactly once, even an input they ignore: then the transpose is a sweep as well.
 */
export function sweep(
  label: string,
  from: End,
  to: End,
  pieces: readonly Piece[],
): Plan {
  const running = pieces.filter(({ counts }) => counts.every((count) => count > 0));
  return makeTerm({ kind: "sweep", label, pieces: running }, from, to);
}

/** A diagonal, real or complex, whose entries come with each run, by its name. Only the library runs one. */
export function parameter(name: string, n: number, field: Field): Plan {
  const body = { kind: "parameter", label: name, offset: 0 } as const;
  return makeTerm(body, [n, field === "real" ? "either" : field]);
}

/**
 * A banded matrix whose weights come with each run, row after row. Each row has `length` of them. Only
 * the library runs one, and never its transpose.
 */
export function bandedParameter(
  name: string,
  starts: readonly number[],
  length: number,
  columns: number,
): Plan {
  const weights = tabulate(length, () => 1);
  const bands = starts.map((start) => ({ start, weights }));
  const body = { kind: "banded", bands, transposed: false, parameter: name } as const;
  return makeTerm(body, [columns, "either"], [bands.length, "either"]);
}

/** The terms that are one sweep. */
export type Sweeping = Term<"sweep" | "cast" | "embed" | "realPart">;

/** The pieces of such a term. */
export function piecesOf(term: Sweeping): readonly Piece[] {
  if (term.kind === "sweep") return term.pieces;
  const portsOf = (field: Field | "either"): Affine[] =>
    field === "real" && term.kind !== "cast" ? [affine(0, 1)] : complexAt(0, 1);
  return [moving([Math.min(term.rows, term.columns)], portsOf(term.input), portsOf(term.output))];
}
