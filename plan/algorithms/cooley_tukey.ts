import { compose, kron } from "../combinators.ts";
import { checkSize, dft, identity, stride, twiddle } from "../operators.ts";
import type { Plan } from "../term.ts";

/** W_ab = (W_b ⊗ I_a) P^a_b D^a_b (W_a ⊗ I_b): the two-factor step that all the rest repeat. */
export function cooleyTukey(a: number, b: number): Plan {
  checkSize("a · b", checkSize("a", a) * checkSize("b", b));
  return compose(kron(dft(b), identity(a)), stride(a, b), twiddle(a, b), kron(dft(a), identity(b)));
}
