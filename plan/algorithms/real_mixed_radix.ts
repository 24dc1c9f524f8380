import { compose, interleave } from "../build.ts";
import { hasModule } from "../modules/small_dft.ts";
import { realRadices } from "../planner/radices.ts";
import { realPass } from "../real/operators.ts";
import { seal } from "../seal.ts";
import type { Plan } from "../term.ts";
import { checkFactors, levelsOf } from "./mixed_radix.ts";

/**
 * The real self-sorting mixed-radix FFT, equal to `realDft(n, "fftpack")`: one pass R^f_p ⊗ I_q for
 * each factor f, with p the product of the factors before it and q that of those after it. After
 * each pass the vector holds q interleaved spectra of real signals, so half of each is enough.
 *
 * A composite factor too large for a module is split into several passes.
 */
export function realMixedRadix(factors: readonly number[]): Plan {
  const radices = checkFactors(factors).flatMap((f) => hasModule(f) ? [f] : realRadices(f).radices);
  return seal(realPasses(radices, (f, p) => realPass(f, p, "fftpack")));
}

/** The product of the passes pass(f, p) ⊗ I_q. */
export function realPasses(radices: readonly number[], pass: (f: number, p: number) => Plan): Plan {
  return compose(...levelsOf(radices).map(([f, p, q]) => interleave(pass(f, p), q)).reverse());
}
