/** The operators on real vectors. */

import { checkArity, optional } from "../../core/arguments.ts";
import { REAL_LAYOUTS, type RealLayout } from "../../core/bins.ts";
import { checkChoice } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import { isPrime } from "../../core/integers.ts";
import { hasModule } from "../modules/small_dft.ts";
import { makeTerm } from "./make.ts";
import { checkSize } from "./operators.ts";
import { spectrumEnd } from "./ports.ts";
import type { Direction, Plan } from "./term.ts";

const FORWARD: Direction = { inverted: false, transposed: false };

/**
 * The DFT of n real samples, in a layout (`"half"` by default). The output of `"half"` is a complex
 * side of ⌊n/2⌋ + 1 bins; that of `"fftpack"` and `"radix2"` is n real numbers. Its `inverse` goes
 * back to the samples, and ignores the imaginary parts of bins 0 and n/2.
 */
export function realDft(n: number, layout: RealLayout = "half"): Plan {
  const checked = checkChoice("layout", optional(layout, arguments, 2), REAL_LAYOUTS, "half");
  return makeTerm(
    { kind: "realDft", n, layout: checked, sign: -1, ...FORWARD },
    [checkSize("n", n), "real"],
    spectrumEnd(checked, n),
  );
}

/**
 * R^f_p: one real pass. It takes the spectra Y_λ of the f signals x[λ], x[λ + f], … of length p,
 * and gives the spectrum of x: X[μ + κp] = Σ_λ ω_f^{λκ} ω_pf^{λμ} Y_λ[μ], for μ ≤ p/2 only.
 *
 * In the `"fftpack"` layout the f spectra are interleaved, as a self-sorting algorithm leaves
 * them. In the `"radix2"` layout they follow one another, and the pass can run in place.
 * The factor f is a prime or at most 32.
 */
export function realPass(f: number, p: number, layout: "fftpack" | "radix2"): Plan {
  checkArity(arguments, 3);
  const n = checkSize("f", f) * checkSize("p", p);
  if (!hasModule(f) && !isPrime(f)) refuse("invalid-length", "f", "a prime or at most 32", f);
  checkChoice("layout", layout, ["fftpack", "radix2"]);
  return makeTerm({ kind: "realPass", f, p, layout, ...FORWARD }, [n, "real"]);
}
