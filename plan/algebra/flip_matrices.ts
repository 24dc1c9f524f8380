/** The flips of the operators that are given by their entries. */

import { FftError } from "../../core/error.ts";
import { cheapest, tabulate } from "../../core/integers.ts";
import { limits } from "../../core/limits.ts";
import { modulus } from "../../core/roots.ts";
import { complex, NUMBERS } from "../modules/arithmetic.ts";
import { endsOf, makeTerm } from "../terms/make.ts";
import { matrix, toeplitz } from "../terms/matrices.ts";
import { show } from "../terms/show.ts";
import type { Complex, Plan, Term } from "../terms/term.ts";

type Tabular = Term<"matrix" | "toeplitz" | "circulant">;

/** Refuses to invert a part of a plan. */
export function singular(part: Plan, reason: string): never {
  throw new FftError("singular", `plan must be invertible, but its part ${show(part)} ${reason}`);
}

/** The transpose, the conjugate, or both. */
export function flippedMatrix(term: Tabular, transposes: boolean, conjugates: boolean): Plan {
  const bar = (entries: readonly Complex[]): Complex[] =>
    entries.map(([re, im]) => [re, conjugates ? 0 - im : im]);
  switch (term.kind) {
    case "matrix": {
      const { entries } = term;
      return matrix(
        (transposes ? entries[0].map((_, k) => entries.map((row) => row[k])) : entries).map(bar),
      );
    }
    case "toeplitz":
      return transposes
        ? toeplitz(bar(term.row), bar(term.column))
        : toeplitz(bar(term.column), bar(term.row));
    case "circulant": {
      const column = bar(
        transposes
          ? term.column.map((_, j) => term.column[(term.rows - j) % term.rows])
          : term.column,
      );
      return makeTerm({ ...term, column }, ...endsOf(term));
    }
  }
}

/** Beside the largest entry of its row, a pivot this small is rounding. */
const ROUNDING = 1e-14;

/** By Gauss-Jordan elimination with partial pivoting, on rows scaled to a largest entry of 1. */
function eliminated(term: Plan, entries: readonly (readonly Complex[])[]): Complex[][] {
  const { scale, subtract, multiply, conjugate } = complex(NUMBERS);
  const n = entries.length;
  const size = (z: Complex): number => modulus(...z);
  const rows = entries.map((row, j) => {
    const factor = 1 / Math.max(...row.map(size));
    return [...row, ...tabulate(n, (k): Complex => [j === k ? 1 : 0, 0])].map((z) =>
      scale(factor, z)
    );
  });
  for (let k = 0; k < n; k++) {
    const best = cheapest(tabulate(n - k, (j) => k + j), (j) => -size(rows[j][k]));
    const pivot = rows[best][k];
    if (!(size(pivot) > ROUNDING)) singular(term, "has dependent rows");
    const unit = rows[best].map((z) =>
      multiply(scale(1 / (size(pivot) * size(pivot)), conjugate(pivot)), z)
    );
    rows[best] = rows[k];
    rows.forEach((row, j) =>
      rows[j] = j === k ? unit : row.map((z, at) => subtract(z, multiply(row[k], unit[at])))
    );
  }
  return rows.map((row) => row.slice(n));
}

function entryOf(term: Term<"toeplitz" | "banded">, j: number, k: number): Complex {
  if (term.kind === "toeplitz") return j < k ? term.row[k - j] : term.column[j - k];
  const [{ start, weights }, column] = term.transposed ? [term.bands[k], j] : [term.bands[j], k];
  return [weights[column - start] ?? 0, 0];
}

/** The inverse. That of a circulant is only marked: `inverse` looks at its spectrum. */
export function invertedMatrix(term: Tabular | Term<"banded">): Plan {
  if (term.kind === "circulant") {
    return makeTerm({ ...term, inverted: !term.inverted }, ...endsOf(term));
  }
  if (term.rows !== term.columns) singular(term, "is not square");
  if (term.kind === "matrix") return matrix(eliminated(term, term.entries));
  if (term.rows > limits.matrixSize) singular(term, "is too large to invert as a dense matrix");
  const n = term.rows;
  return matrix(eliminated(term, tabulate(n, (j) => tabulate(n, (k) => entryOf(term, j, k)))));
}
