import { checkChoice } from "../../core/check.ts";
import { FftError } from "../../core/error.ts";
import { gcd, product } from "../../core/integers.ts";
import { transpose } from "../algebra/flip.ts";
import { term } from "../build.ts";
import { compose, kron } from "../combinators.ts";
import { dft } from "../operators.ts";
import { seal } from "../seal.ts";
import type { Plan } from "../term.ts";
import { checkFactors } from "./mixed_radix.ts";

/**
 * The permutation that lays a vector out as a row-major array whose sizes are coprime factors.
 * Element (j_1, j_2, …) is x[Σ j_i n/f_i mod n] under Good's map, and under the Chinese remainder
 * map `"crt"` it is the x[k] with k mod f_i = j_i.
 */
export function residues(factors: readonly number[], map: "good" | "crt"): Plan {
  const checked = checkFactors(factors);
  const n = product(checked);
  if (checked.some((f) => gcd(f, n / f) > 1)) {
    throw new FftError(
      "invalid-argument",
      `factors must be coprime, but got ${checked.join(", ")}`,
    );
  }
  checkChoice("map", map, ["good", "crt"]);
  return seal(term({ kind: "residues", factors: checked, map, transposed: false }, n, "either"));
}

/**
 * The prime-factor algorithm of Good and Thomas, for coprime factors. It has no twiddle factors:
 * W_n = Cᵀ (W_f1 ⊗ W_f2 ⊗ …) G, with G and C the two maps of {@linkcode residues}.
 */
export function primeFactor(factors: readonly number[]): Plan {
  const back = transpose(residues(factors, "crt"));
  return compose(back, kron(...Array.from(factors, (f) => dft(f))), residues(factors, "good"));
}
