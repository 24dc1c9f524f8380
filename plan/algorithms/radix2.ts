import { optional } from "../../core/arguments.ts";
import { tabulate } from "../../core/integers.ts";
import { transpose } from "../algebra/flip.ts";
import { compose } from "../terms/combinators.ts";
import { bitReversal, checkPowerOfTwo, dft } from "../terms/operators.ts";
import type { Plan } from "../terms/term.ts";
import { joiningPass } from "./digit_reversed.ts";
import { checkDecimation, type DecimationOptions, signed } from "./options.ts";

/**
 * The in-place radix-2 FFT of a power of two. In time (the default), W_n = T_{n/2} … T_2 T_1 B_n,
 * where B_n is the bit reversal and T_p = I_{n/2p} ⊗ (W_2 ⊗ I_p) D^2_p. In frequency it is the
 * transpose of that, which reverses the bits last.
 *
 * On the closures back end it needs no buffer but the data when `output` is `input`.
 */
export function radix2(n: number, options?: DecimationOptions): Plan {
  const { decimation, sign } = checkDecimation(optional(options, arguments, 2), "time");
  const levels = Math.log2(checkPowerOfTwo("n", n));
  const passes = tabulate(levels, (level) => joiningPass(2, n / 2 ** (level + 1), 2 ** level));
  const inTime = n === 1 ? dft(1) : compose(...passes, bitReversal(n));
  return signed(decimation === "time" ? inTime : transpose(inTime), { sign });
}
