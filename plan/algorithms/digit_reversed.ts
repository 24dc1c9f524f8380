import { checkOptions } from "../../core/check.ts";
import { compose, dft, interleave, repeat, stride, twiddle } from "../build.ts";
import { checkSign } from "../operators.ts";
import { seal } from "../seal.ts";
import type { Plan, Sign } from "../term.ts";
import { checkFactors, levelsOf } from "./mixed_radix.ts";

/** I_q ⊗ (W_f ⊗ I_p) D^f_p: joins each f neighbouring transforms of length p into one. */
export function joiningPass(f: number, p: number, q: number, sign: Sign): Plan {
  const butterflies = interleave(dft(f, sign), p);
  return repeat(q, p === 1 ? butterflies : compose(butterflies, twiddle(f, p, sign)));
}

/**
 * The mixed-radix FFT in time that sorts its input first: W_n = T_last … T_1 R. With p the product
 * of the factors before f and q that of those after it, each pass T = I_q ⊗ (W_f ⊗ I_p) D^f_p works
 * in place, and the digit reversal R is the product of the permutations I_q ⊗ P^p_f.
 *
 * R folds into the first pass, which has no twiddle factors, and no other pass needs a second
 * buffer. That makes it the planner's usual choice.
 */
export function digitReversed(
  factors: readonly number[],
  options?: { readonly sign?: Sign },
): Plan {
  const sign = checkSign(checkOptions(options, ["sign"]).sign);
  return seal(bareDigitReversed(checkFactors(factors), sign));
}

/** The bare term of {@linkcode digitReversed}. */
export function bareDigitReversed(radices: readonly number[], sign: Sign): Plan {
  const levels = levelsOf(radices);
  return compose(
    ...levels.map(([f, p, q]) => joiningPass(f, p, q, sign)).reverse(),
    ...levels.slice(1).map(([f, p, q]) => repeat(q, stride(p, f))),
  );
}
