import { tabulate } from "../../core/integers.ts";
import { checkLimit } from "../../core/limits.ts";
import { reversed } from "../../core/lists.ts";
import { directSum, interleave, repeat, scale } from "../terms/combinators.ts";
import { identity } from "../terms/operators.ts";
import { axesOf, fieldBefore } from "../terms/sides.ts";
import { isIdentity } from "../terms/tables.ts";
import type { Plan } from "../terms/term.ts";
import { memoized } from "../terms/walk.ts";

/**
 * A plan as a product of simple factors, in the order they act. Products inside Kronecker products
 * and direct sums are multiplied out, and identities dropped; a `dft` stays whole.
 */
export function factorsOf(plan: Plan): readonly Plan[] {
  const split = memoized<readonly Plan[]>((term, recur) => {
    const factors = splitOnce(term, recur);
    checkLimit("the number of factors in plan", factors.length, "steps");
    return factors;
  });
  return split(plan).length ? split(plan) : [plan];
}

function splitOnce(term: Plan, recur: (term: Plan) => readonly Plan[]): readonly Plan[] {
  switch (term.kind) {
    case "identity":
    case "dft":
    case "stride":
    case "twiddle":
      return isIdentity(term) ? [] : [term];
    case "ramp":
      return term.rows === 1 ? [] : [term];
    case "rader":
    case "bluestein":
      return recur(term.formula);
    case "scale":
      return [...recur(term.term), scale(term.factor, identity(term.rows))];
    case "compose":
      return reversed(term.terms).flatMap(recur);
    case "kron": {
      // A real term on complex data is no factor on its own.
      if (
        term.input === term.output &&
        term.terms.some(({ input }) => input === "real" && input !== term.input)
      ) {
        return [term];
      }
      return axesOf(term, fieldBefore(term)).flatMap(({ outer, term, inner }) =>
        recur(term).map((factor) => repeat(outer, interleave(factor, inner)))
      );
    }
    case "directSum": {
      // Summands that change field may do so at different steps, which no direct sum can show.
      if (term.viaReal) return [term];
      const lists = term.terms.map(recur);
      return tabulate(
        Math.max(...lists.map((list) => list.length)),
        (step) =>
          directSum(...lists.map((list, at) => list[step] ?? identity(term.terms[at].rows))),
      );
    }
    default:
      return [term];
  }
}
