/** Other ways to write a plan, for timing to choose from. */

import { invertParts } from "../algebra/flip.ts";
import { tryRule } from "../algebra/rewriting.ts";
import { simplify } from "../algebra/simplify.ts";
import { realMixedRadix } from "../algorithms/real_mixed_radix.ts";
import type { Situation } from "../costs/passes.ts";
import { promisingRealPasses } from "../costs/radices.ts";
import { withParts } from "../terms/combinators.ts";
import { partsOf, type Plan } from "../terms/term.ts";
import { memoized } from "../terms/walk.ts";
import { type Candidate, candidates } from "./choose.ts";

/** The formulas for an operator whose formula is the planner's choice, the cheapest first. */
function formulasOf(term: Plan, situation: Situation): (() => Plan)[] {
  const byCost = (a: Pick<Candidate, "cost">, b: Pick<Candidate, "cost">): number =>
    a.cost - b.cost;
  if (term.kind === "dft" || "formula" in term) {
    return candidates(term.rows, situation).sort(byCost).map(({ build }) => () => build(term.sign));
  }
  if (
    term.kind !== "realDft" || term.layout !== "fftpack" || term.transposed || term.sign > 0 ||
    term.n === 1
  ) return [];
  return promisingRealPasses(term.n, situation).sort(byCost).map(({ radices }) => () =>
    term.inverted ? invertParts(realMixedRadix(radices)) : realMixedRadix(radices)
  );
}

/**
 * Plans of the same operator, the likeliest to be fast first: the plan, its simplest form, and that
 * with each transform's best formula, each one's second best, and so on. A bare DFT has only its formulas.
 */
export function* variantsOf(plan: Plan, situation: Situation): Generator<Plan, undefined> {
  if (plan.kind === "dft") {
    for (const build of formulasOf(plan, situation)) yield build();
    return;
  }
  yield plan;
  const simplest = simplify(plan);
  if (simplest !== plan) yield simplest;
  const known = memoized((term) => formulasOf(term, situation));
  for (let rank = 0;; rank++) {
    const variant = tryRule(
      memoized<Plan>((term, recur) =>
        known(term)[rank]?.() ?? withParts(term, partsOf(term).map(recur))
      ),
      simplest,
    );
    if (!variant || variant === simplest) return;
    yield variant;
  }
}
