import { optional } from "../../core/arguments.ts";
import { product } from "../../core/integers.ts";
import { compose, interleave } from "../terms/combinators.ts";
import { checkFactors, dft, stride, twiddle } from "../terms/operators.ts";
import type { Plan } from "../terms/term.ts";
import { checkDecimation, type DecimationOptions, signed } from "./options.ts";

/** For each factor f, the product p of those before it and the product q of those after it. */
export function levelsOf(factors: readonly number[]): [f: number, p: number, q: number][] {
  return factors.map((f, at) => [f, product(factors.slice(0, at)), product(factors.slice(at + 1))]);
}

/**
 * The self-sorting mixed-radix FFT: W_n = T_last … T_1, one pass for each factor f. With p the
 * product of the factors before f, q that of those after it, and m = n/f,
 *
 * - in frequency (the default), T = (P^f_q D^f_q ⊗ I_p)(W_f ⊗ I_m);
 * - in time, T = (W_f ⊗ I_m)(P^p_f D^p_f ⊗ I_q).
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mixedRadix, show } from "@kron/fft/plan";
 *
 * assert.equal(show(mixedRadix([3, 4])), "(W₄ ⊗ I₃) P³₄ D³₄ (W₃ ⊗ I₄)");
 * ```
 */
export function mixedRadix(factors: readonly number[], options?: DecimationOptions): Plan {
  const { decimation, sign } = checkDecimation(optional(options, arguments, 2), "frequency");
  const shuffle = (a: number, b: number, count: number): Plan[] =>
    a === 1 || b === 1 ? [] : [interleave(compose(stride(a, b), twiddle(a, b)), count)];
  const passes = levelsOf(checkFactors(factors).filter((f) => f > 1)).map(([f, p, q]) => {
    const butterflies = interleave(dft(f), p * q);
    return decimation === "time"
      ? compose(butterflies, ...shuffle(p, f, q))
      : compose(...shuffle(f, q, p), butterflies);
  });
  return signed(passes.length ? compose(...passes.reverse()) : dft(1), { sign });
}
