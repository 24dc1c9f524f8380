import { checkUnary } from "../../core/arguments.ts";
import { tabulate } from "../../core/integers.ts";
import { compose, repeat } from "../terms/combinators.ts";
import { bitReversal, checkPowerOfTwo } from "../terms/operators.ts";
import { realDft, realPass } from "../terms/real_operators.ts";
import type { Plan } from "../terms/term.ts";

/**
 * The in-place real radix-2 FFT of a power of two, equal to `realDft(n, "radix2")`: the bit
 * reversal, then the passes I_{n/2p} ⊗ R^2_p for p = 1, 2, …, n/2. Each butterfly writes the four
 * places that it reads. Its `inverse` runs the passes backwards, also in place.
 */
export function realRadix2(n: number): Plan {
  checkUnary(arguments);
  if (checkPowerOfTwo("n", n) === 1) return realDft(1, "radix2");
  const passes = tabulate(
    Math.log2(n),
    (level) => repeat(2 ** level, realPass(2, n / 2 ** (level + 1), "radix2")),
  );
  return compose(...passes, bitReversal(n));
}
