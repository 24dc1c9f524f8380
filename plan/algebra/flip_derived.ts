/** The adjoint and the conjugate of the operators that only the library makes. */

import { refuse } from "../../core/error.ts";
import { signedModule } from "../modules/arithmetic.ts";
import { transposedModule } from "../modules/transposed.ts";
import { piecesOf, reorder, sweep, weights } from "../terms/derived.ts";
import { endsOf, makeTerm } from "../terms/make.ts";
import type { Affine } from "../terms/piece.ts";
import type { Derived, Field, Plan, Term } from "../terms/term.ts";

/** A term that only the library makes. */
export type DerivedTerm = Term<Derived["kind"]>;

/** The adjoint, which is how each backward real transform follows from the forward one. */
export function derivedAdjoint(term: DerivedTerm): Plan {
  const [to, from] = endsOf(term);
  switch (term.kind) {
    case "cast":
      return makeTerm({ kind: "cast" }, from, to);
    case "parameter":
      return refuse("invalid-plan", "plan", "without a parameter", term.label);
    case "reorder":
      return reorder(`${term.label}ᵀ`, term.rows, { kind: "inverse", of: term.recipe });
    case "weights":
      return weights(`${term.label}ᵀ`, term.rows, { kind: "conjugate", of: term.recipe });
    case "sweep": {
      const pieces = term.pieces.map(({ reads, writes, module, ...rest }) => ({
        ...rest,
        reads: writes,
        writes: reads,
        module: transposedModule(module, writes.length),
      }));
      return sweep(`${term.label}ᵀ`, from, to, pieces);
    }
  }
}

/** The conjugate: each imaginary part that goes in or comes out changes its sign. */
export function derivedConjugate(term: DerivedTerm): Plan {
  if (term.kind === "reorder") return term;
  if (term.kind === "parameter") {
    return refuse("invalid-plan", "plan", "without a parameter", term.label);
  }
  if (term.kind === "weights") {
    return weights(term.label, term.rows, { kind: "conjugate", of: term.recipe });
  }
  const signsOf = (ports: readonly Affine[], field: Field | "either"): number[] =>
    ports.map(({ offset }) => field === "complex" && offset % 2 ? -1 : 1);
  const pieces = piecesOf(term).map((piece) => ({
    ...piece,
    module: signedModule(
      piece.module,
      signsOf(piece.reads, term.input),
      signsOf(piece.writes, term.output),
    ),
  }));
  return sweep("label" in term ? term.label : term.kind, ...endsOf(term), pieces);
}
