import { unlessIndex } from "../../core/arguments.ts";
import type { OptionsOrIndex } from "../../core/check.ts";
import { transpose } from "../algebra/flip.ts";
import { compose, kron } from "../terms/combinators.ts";
import { dft, residues } from "../terms/operators.ts";
import type { Plan } from "../terms/term.ts";
import { signed, type SignOptions } from "./options.ts";

/**
 * The prime-factor algorithm of Good and Thomas, for coprime factors. It has no twiddle factors:
 * W_n = Cᵀ (W_f1 ⊗ W_f2 ⊗ …) G, with G and C the two maps of {@linkcode residues}.
 */
export function primeFactor<I extends number = number>(
  factors: readonly number[],
  options?: OptionsOrIndex<SignOptions, I>,
): Plan {
  const [G, C] = [residues(factors, "good"), residues(factors, "crt")];
  const forward = compose(transpose(C), kron(...Array.from(factors, (f) => dft(f))), G);
  return signed(forward, unlessIndex(options, arguments));
}
