import { checkUnary } from "../../core/arguments.ts";
import { realRadices } from "../costs/radices.ts";
import { hasModule } from "../modules/small_dft.ts";
import { compose, interleave } from "../terms/combinators.ts";
import { checkFactors } from "../terms/operators.ts";
import { realPass } from "../terms/real_operators.ts";
import type { Plan } from "../terms/term.ts";
import { levelsOf } from "./mixed_radix.ts";

/**
 * The real self-sorting mixed-radix FFT, equal to `realDft(n, "fftpack")`: one pass R^f_p ⊗ I_q for
 * each factor f, with p the product of the factors before it and q that of those after it. After
 * each pass the vector holds q interleaved spectra of real signals, so half of each is enough.
 *
 * A composite factor too large for a module is split into several passes.
 */
export function realMixedRadix(factors: readonly number[]): Plan {
  checkUnary(arguments);
  const radices = checkFactors(factors).flatMap((f) => hasModule(f) ? [f] : realRadices(f).radices);
  return realPasses(radices, (f, p) => realPass(f, p, "fftpack"));
}

/** The product of the passes pass(f, p) ⊗ I_q. */
export function realPasses(radices: readonly number[], pass: (f: number, p: number) => Plan): Plan {
  return compose(...levelsOf(radices).map(([f, p, q]) => interleave(pass(f, p), q)).reverse());
}
