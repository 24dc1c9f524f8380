import { optional } from "../../core/arguments.ts";
import { compose, kron } from "../terms/combinators.ts";
import { checkSize, dft, identity, stride, twiddle } from "../terms/operators.ts";
import type { Plan } from "../terms/term.ts";
import { signed, type SignOptions } from "./options.ts";

/** W_ab = (W_b ⊗ I_a) P^a_b D^a_b (W_a ⊗ I_b): the two-factor step that all the rest repeat. */
export function cooleyTukey(a: number, b: number, options?: SignOptions): Plan {
  checkSize("a · b", checkSize("a", a) * checkSize("b", b));
  return signed(
    compose(kron(dft(b), identity(a)), stride(a, b), twiddle(a, b), kron(dft(a), identity(b))),
    optional(options, arguments, 3),
  );
}
