import { unlessIndex } from "../../core/arguments.ts";
import type { OptionsOrIndex } from "../../core/check.ts";
import { compose, directSum, kron } from "../terms/combinators.ts";
import { checkPowerOfTwo, dft, identity, ramp, stride } from "../terms/operators.ts";
import type { Plan } from "../terms/term.ts";
import { signed, type SignOptions } from "./options.ts";

/**
 * The split-radix FFT of a power of two, which takes 4n log₂n - 6n + 8 real operations. The even
 * samples get one transform of half the size, and the odd ones two of a quarter:
 *
 * W_n = (W_2 ⊗ I_{n/2}) (W_{n/2} ⊕ O) P^{n/2}_2, with
 * O = (diag(1, -i) W_2 ⊗ I_{n/4}) (Ω W_{n/4} ⊕ Ω³ W_{n/4}) P^{n/4}_2 and Ω = diag(ω_n^k).
 *
 * Each size occurs once in the plan, however often it is used.
 */
export function splitRadix<I extends number = number>(
  n: number,
  options?: OptionsOrIndex<SignOptions, I>,
): Plan {
  let [quarter, half] = [dft(1), dft(Math.min(checkPowerOfTwo("n", n), 2))];
  for (let size = 4; size <= n; size *= 2) [quarter, half] = [half, step(size, half, quarter)];
  return signed(half, unlessIndex(options, arguments));
}

function step(n: number, half: Plan, quarter: Plan): Plan {
  const odd = compose(
    kron(compose(ramp(2, 4), dft(2)), identity(n / 4)),
    directSum(compose(ramp(n / 4, n, 1), quarter), compose(ramp(n / 4, n, 3), quarter)),
    stride(n / 4, 2),
  );
  return compose(kron(dft(2), identity(n / 2)), directSum(half, odd), stride(n / 2, 2));
}
