/** The adjoint and the conjugate of the operators that are given by a rule. */

import { refuse } from "../../core/error.ts";
import { signedModule } from "../modules/arithmetic.ts";
import { transposedModule } from "../modules/transposed.ts";
import { piecesOf, sweep, weights } from "../terms/derived.ts";
import { endsOf, makeTerm } from "../terms/make.ts";
import type { Affine } from "../terms/piece.ts";
import { invertIndices } from "../terms/tables.ts";
import type { Derived, Field, Plan, Term } from "../terms/term.ts";

type DerivedTerm = Term<Derived["kind"]>;

function conjugateEntries({ entries }: Term<"weights">): Term<"weights">["entries"] {
  return (transform) => {
    const table = entries(transform);
    for (let at = 1; at < table.length; at += 2) table[at] = -table[at];
    return table;
  };
}

/** The adjoint, which is how each backward real transform follows from the forward one. */
export function derivedAdjoint(term: DerivedTerm): DerivedTerm {
  const [to, from] = endsOf(term);
  const turned = (body: Derived): DerivedTerm =>
    makeTerm(
      "label" in body ? { ...body, label: `${body.label}ᵀ` } : body,
      from,
      to,
    ) as DerivedTerm;
  switch (term.kind) {
    case "cast":
      return turned(term);
    case "parameter":
      return refuse("invalid-plan", "plan", "without a parameter", term.label);
    case "reorder":
      return turned({ ...term, indices: () => invertIndices(term.indices()) });
    case "weights":
      return turned({ ...term, entries: conjugateEntries(term) });
    case "sweep": {
      const pieces = term.pieces.map(({ reads, writes, module, ...rest }) => ({
        ...rest,
        reads: writes,
        writes: reads,
        module: transposedModule(module, writes.length),
      }));
      return turned({ ...term, pieces });
    }
  }
}

/** The conjugate: each imaginary part that goes in or comes out changes its sign. */
export function derivedConjugate(term: DerivedTerm): Plan {
  if (term.kind === "reorder") return term;
  if (term.kind === "parameter") {
    return refuse("invalid-plan", "plan", "without a parameter", term.label);
  }
  if (term.kind === "weights") return weights(term.label, term.rows, conjugateEntries(term));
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
