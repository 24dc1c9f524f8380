import { tabulate } from "../../core/integers.ts";
import { transpose } from "../algebra/flip.ts";
import { compose } from "../build.ts";
import { bitReversal, checkPowerOfTwo, dft } from "../operators.ts";
import { seal } from "../seal.ts";
import type { Plan } from "../term.ts";
import { joiningPass } from "./digit_reversed.ts";
import { checkDecimation, type DecimationOptions } from "./mixed_radix.ts";

/**
 * The in-place radix-2 FFT of a power of two. In time (the default), W_n = T_{n/2} … T_2 T_1 B_n,
 * where B_n is the bit reversal and T_p = I_{n/2p} ⊗ (W_2 ⊗ I_p) D^2_p. In frequency it is the
 * transpose of that, which reverses the bits last.
 *
 * On the closures back end it needs no buffer but the data when `output` is `input`.
 */
export function radix2(n: number, options?: DecimationOptions): Plan {
  const { decimation, sign } = checkDecimation(options, "time");
  if (checkPowerOfTwo("n", n) === 1) return dft(1, sign);
  const passes = tabulate(
    Math.log2(n),
    (level) => joiningPass(2, n >> level + 1, 2 ** level, sign),
  );
  const inTime = seal(compose(...passes, bitReversal(n)));
  return decimation === "time" ? inTime : transpose(inTime);
}
