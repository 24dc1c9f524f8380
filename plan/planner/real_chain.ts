/**
 * Runs the in-place real radix-2 FFT in self-sorting order. The bit reversal is then gone, and the
 * butterflies of several passes lie together in one module. The arithmetic stays the same.
 */

import { spliced } from "../../core/lists.ts";
import { adjoint } from "../algebra/flip.ts";
import { realPasses } from "../algorithms/real_mixed_radix.ts";
import { smallPass } from "../algorithms/real_pass.ts";
import type { Situation } from "../costs/passes.ts";
import { realRadices } from "../costs/radices.ts";
import { compose, scale } from "../terms/combinators.ts";
import type { Plan, Term } from "../terms/term.ts";

/** The pass in a term, if that is I ⊗ R²_p in the radix-2 layout. */
function passIn(term: Plan | undefined, p: number): Term<"realPass"> | undefined {
  const repeats = term?.kind === "kron" && term.terms.length === 2 &&
    term.terms[0].kind === "identity";
  const pass = repeats ? term.terms[1] : term;
  const fits = pass?.kind === "realPass" && pass.layout === "radix2" && pass.f === 2 &&
    pass.p === p;
  return fits ? pass : undefined;
}

/** A product with a bit reversal and all the real passes beside it joined, if it has them. */
export function selfSorted(term: Plan, situation: Situation): Plan | undefined {
  if (term.kind !== "compose" || situation.machine.prefersInPlace) return undefined;
  const { terms } = term;
  const at = terms.findIndex(({ kind }) => kind === "bitReversal");
  if (at < 0) return undefined;
  const n = terms[at].rows, levels = Math.log2(n);
  const first = passIn(terms[at - 1], 1) ?? passIn(terms[at + 1], 1);
  if (!first) return undefined;
  const { inverted, transposed } = first;
  const backward = inverted !== transposed;
  for (let level = 0; level < levels; level++) {
    const pass = passIn(terms[backward ? at + 1 + level : at - 1 - level], 2 ** level);
    if (pass?.inverted !== inverted || pass.transposed !== transposed) return undefined;
  }
  const weight = inverted ? 2 : 1;
  const forward = realPasses(realRadices(n, situation).radices, (f, p) => {
    const to = f * p === n ? "radix2" : "fftpack";
    return smallPass({ f, p, from: "fftpack", to, weight, inTwos: true });
  });
  const joined = scale(inverted ? 1 / n : 1, backward ? adjoint(forward) : forward);
  return compose(...spliced(terms, backward ? at : at - levels, levels + 1, joined));
}
