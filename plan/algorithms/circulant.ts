/** Cyclic convolution by the convolution theorem, and the matrices that are one. */

import { invertParts } from "../algebra/flip.ts";
import type { Situation } from "../costs/passes.ts";
import { paddedLength } from "../costs/radices.ts";
import { compose } from "../terms/combinators.ts";
import { weights } from "../terms/derived.ts";
import { dft, resize } from "../terms/operators.ts";
import { realDft } from "../terms/real_operators.ts";
import type { Complex, Field, Plan, Term } from "../terms/term.ts";

/** The DFT that makes a cyclic convolution of n numbers diagonal: a real one for real numbers. */
export function fourierOf(n: number, field: Field): Plan {
  return field === "real" ? realDft(n) : dft(n);
}

/** F⁻¹ Λ F, for a diagonal Λ with an entry for each of F's bins. */
export function filter(F: Plan, Λ: Plan): Plan {
  return compose(invertParts(F), Λ, F);
}

/** The circulant of size n whose first column and row start so, or its inverse. */
function cyclic(
  n: number,
  column: readonly Complex[],
  row: readonly Complex[],
  inverted: boolean,
  field: Field,
): Plan {
  const F = fourierOf(n, field);
  const bins = F.rows;
  return filter(
    F,
    weights("Λ", bins, { kind: "circulantSpectrum", n, column, row, bins, inverted }),
  );
}

/** A circulant on data of a field. */
export function circulantFormula(
  { rows, column, inverted }: Term<"circulant">,
  field: Field,
): Plan {
  return cyclic(rows, column, [], inverted, field);
}

/** A Toeplitz matrix is the top left corner of a circulant, of a size that is fast. */
export function toeplitzFormula(
  { rows, columns, column, row }: Term<"toeplitz">,
  field: Field,
  situation: Situation,
): Plan {
  const m = paddedLength(rows + columns - 1, situation);
  return compose(resize(rows, m), cyclic(m, column, row, false, field), resize(m, columns));
}
