/** Operators given by a rule, for the formulas that the library derives. They are bare terms. */

import { term, withSidesExchanged } from "./build.ts";
import { transposedModule } from "./modules/transposed.ts";
import type { Piece } from "./piece.ts";
import { invertIndices } from "./tables.ts";
import type { Field, Plan, Sign, Term } from "./term.ts";

/** The permutation y[j] = x[indices()[j]]. */
export function reorder(label: string, n: number, indices: () => Int32Array): Plan {
  return term({ kind: "reorder", label, indices }, n, "either");
}

/** A complex diagonal whose entries are worked out when they are needed. */
export function weights(label: string, n: number, entries: Term<"weights">["entries"]): Plan {
  return term({ kind: "weights", label, entries }, n, "complex");
}

/** Reads 2n real numbers as n complex ones. */
export function toComplex(n: number): Plan {
  return term({ kind: "cast" }, n, "real", 2 * n, "complex");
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
  const running = pieces.filter(({ counts }) => counts.every((count) => count > 0));
  return term({ kind: "sweep", label, pieces: running }, rows, input, columns, output);
}

/**
 * The adjoint of a derived formula, which is how each backward real transform follows from the
 * forward one. It knows only the terms that such formulas hold; `adjoint` takes any plan.
 */
export function backwards(term: Plan): Plan {
  const turned = withSidesExchanged("label" in term ? { ...term, label: `${term.label}ᵀ` } : term);
  switch (turned.kind) {
    case "identity":
    case "resize":
    case "cast":
      return turned;
    case "dft":
      return { ...turned, sign: -turned.sign as Sign };
    case "realDft":
      return { ...turned, transposed: !turned.transposed };
    case "reorder":
      return { ...turned, indices: () => invertIndices(turned.indices()) };
    case "weights":
      return { ...turned, entries: (fft) => turned.entries(fft).map((x, at) => at % 2 ? -x : x) };
    case "sweep": {
      const pieces = turned.pieces.map((piece) => ({
        ...piece,
        reads: piece.writes,
        writes: piece.reads,
        module: transposedModule(piece.module, piece.writes.length),
      }));
      return { ...turned, pieces };
    }
    default: {
      const terms = (turned as Term<"compose">).terms.map(backwards);
      return { ...turned, terms: turned.kind === "compose" ? terms.reverse() : terms } as Plan;
    }
  }
}
