/** The operators on real vectors. */

import { checkArity, checkUnary, optional } from "../../core/arguments.ts";
import { REAL_LAYOUTS, type RealLayout } from "../../core/bins.ts";
import { checkChoice, checkOptions } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import { isPrime } from "../../core/integers.ts";
import { hasModule } from "../modules/small_dft.ts";
import { makeTerm } from "./make.ts";
import { checkSize } from "./operators.ts";
import { spectrumEnd } from "./ports.ts";
import type { Direction, Plan, Term, Trigonometric } from "./term.ts";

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

/** n real numbers as complex ones. */
export function embed(n: number): Plan {
  checkUnary(arguments);
  return makeTerm({ kind: "embed" }, [checkSize("n", n), "real"], [n, "complex"]);
}

/** The real parts of n complex numbers. */
export function realPart(n: number): Plan {
  checkUnary(arguments);
  return makeTerm({ kind: "realPart" }, [checkSize("n", n), "complex"], [n, "real"]);
}

/** The options of {@linkcode cosineTransform} and {@linkcode sineTransform}. */
export interface OrthogonalizeOptions {
  /** Whether to weight the end points, so that the matrix is a multiple of an orthogonal one. */
  readonly orthogonalize?: boolean;
}

/** The length of the DFT that a cosine or sine transform is a part of. */
export function periodOf({ kind, type, rows }: Term<"cosineTransform" | "sineTransform">): number {
  return 2 * (type > 1 ? rows : kind === "cosineTransform" ? rows - 1 : rows + 1);
}

function trigonometricTerm(
  kind: "cosineTransform" | "sineTransform",
  n: number,
  type: Trigonometric["type"] | undefined,
  options: OrthogonalizeOptions | undefined,
): Plan {
  const { orthogonalize } = checkOptions(options, ["orthogonalize"]);
  const orthogonal = checkChoice("orthogonalize", orthogonalize, [true, false], false);
  const body = {
    kind,
    type: checkChoice("type", type, [1, 2, 3, 4], 2),
    orthogonal,
    transposed: false,
  };
  if (checkSize("n", n) === 1 && kind === "cosineTransform" && type === 1) {
    refuse("invalid-length", "the length of a type 1 cosine transform", "at least 2", n);
  }
  return makeTerm(body, [n, "real"]);
}

/** The matrix of `dct` under the default norm, on real numbers. The type is 2 by default. */
export function cosineTransform(
  n: number,
  type?: 1 | 2 | 3 | 4,
  options?: OrthogonalizeOptions,
): Plan {
  return trigonometricTerm("cosineTransform", n, type, optional(options, arguments, 3));
}

/** The matrix of `dst` under the default norm, on real numbers. The type is 2 by default. */
export function sineTransform(
  n: number,
  type?: 1 | 2 | 3 | 4,
  options?: OrthogonalizeOptions,
): Plan {
  return trigonometricTerm("sineTransform", n, type, optional(options, arguments, 3));
}
