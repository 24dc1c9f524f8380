/** Operators given by a rule, for the formulas that the library derives. */

import { type End, makeTerm } from "./make.ts";
import { complexAt, moving, type Piece } from "./piece.ts";
import type { Plan, Term } from "./term.ts";

/** The permutation y[j] = x[indices()[j]]. */
export function reorder(label: string, n: number, indices: () => Int32Array): Plan {
  return makeTerm({ kind: "reorder", label, indices }, [n, "either"]);
}

/** A complex diagonal whose entries are worked out when they are needed. */
export function weights(label: string, n: number, entries: Term<"weights">["entries"]): Plan {
  return makeTerm({ kind: "weights", label, entries }, [n, "complex"]);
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

/** The pieces of a sweep, or the one that does what a cast does. */
export function piecesOf(term: Term<"sweep" | "cast">): readonly Piece[] {
  if (term.kind === "sweep") return term.pieces;
  return [moving([Math.min(term.rows, term.columns)], complexAt(0, 1), complexAt(0, 1))];
}
