/** Operators given by a rule, for the formulas that the library derives. Nothing is checked. */

import { make, shape } from "./make.ts";
import type { Piece } from "./piece.ts";
import type { Field, Plan, Term } from "./term.ts";

/** The permutation y[j] = x[indices()[j]]. */
export function reorder(label: string, n: number, indices: () => Int32Array): Plan {
  return make({ kind: "reorder", label, indices: Object.freeze(indices) }, shape(n, n, "either"));
}

/** A complex diagonal whose entries are worked out when they are needed. */
export function weights(label: string, n: number, entries: Term<"weights">["entries"]): Plan {
  return make({ kind: "weights", label, entries: Object.freeze(entries) }, shape(n, n, "complex"));
}

/** Reads 2n real numbers as n complex ones. */
export function toComplex(n: number): Plan {
  return make({ kind: "cast" }, shape(n, 2 * n, "real", "complex"));
}

/** Reads n complex numbers as 2n real ones. */
export function toReal(n: number): Plan {
  return make({ kind: "cast" }, shape(2 * n, n, "complex", "real"));
}

/** The size and field of one side of a sweep. */
export type SweepSide = readonly [size: number, field: Field];

/**
 * One pass of small modules over the data. Between them the pieces must write each output and
 * read each input exactly once, even an input they ignore: then the transpose is a sweep as well.
 */
export function sweep(
  label: string,
  [columns, input]: SweepSide,
  [rows, output]: SweepSide,
  pieces: readonly Piece[],
): Plan {
  const running = freezeDeeply(pieces.filter(({ counts }) => counts.every((count) => count > 0)));
  return make({ kind: "sweep", label, pieces: running }, shape(rows, columns, input, output));
}

function freezeDeeply<T>(value: T): T {
  if (!Object.isFrozen(value)) Object.values(Object.freeze(value) as object).forEach(freezeDeeply);
  return value;
}
