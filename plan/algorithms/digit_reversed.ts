import { optional } from "../../core/arguments.ts";
import { compose, interleave, repeat } from "../terms/combinators.ts";
import { checkFactors, dft, stride, twiddle } from "../terms/operators.ts";
import type { Plan } from "../terms/term.ts";
import { levelsOf } from "./mixed_radix.ts";
import { signed, type SignOptions } from "./options.ts";

/** I_q ⊗ (W_f ⊗ I_p) D^f_p: joins each f neighbouring transforms of length p into one. */
export function joiningPass(f: number, p: number, q: number): Plan {
  const butterflies = interleave(dft(f), p);
  return repeat(q, p === 1 ? butterflies : compose(butterflies, twiddle(f, p)));
}

/**
 * The mixed-radix FFT in time that sorts its input first: W_n = T_last … T_1 R. With p the product
 * of the factors before f and q that of those after it, each pass T = I_q ⊗ (W_f ⊗ I_p) D^f_p works
 * in place, and the digit reversal R is the product of the permutations I_q ⊗ P^p_f.
 *
 * R folds into the first pass, which has no twiddle factors, and no other pass needs a second
 * buffer. That makes it the planner's usual choice.
 */
export function digitReversed(factors: readonly number[], options?: SignOptions): Plan {
  const levels = levelsOf(checkFactors(factors));
  const forward = compose(
    ...levels.map(([f, p, q]) => joiningPass(f, p, q)).reverse(),
    ...levels.slice(1).map(([f, p, q]) => repeat(q, stride(p, f))),
  );
  return signed(forward, optional(options, arguments, 2));
}
