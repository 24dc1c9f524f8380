import { checkUnary } from "../../core/arguments.ts";
import { withParts } from "../terms/combinators.ts";
import { checkPlan } from "../terms/is_plan.ts";
import { partsOf, type Plan } from "../terms/term.ts";
import { numbering } from "../terms/walk.ts";
import { flatten, type Rewrite, tryRule } from "./rewriting.ts";
import {
  cancelInverses,
  commuteKron,
  commuteTwiddle,
  dropIdentities,
  hoistScales,
  mergeDiagonals,
  mergeIdentities,
  mergeStrides,
  mixedProduct,
} from "./rules.ts";

/** The rules of {@linkcode simplify}, in the order that it tries them. */
export const RULES: Readonly<Record<string, Rewrite>> = {
  hoistScales,
  flatten,
  dropIdentities,
  mergeIdentities,
  cancelInverses,
  commuteTwiddle,
  mixedProduct,
  commuteKron,
  mergeStrides,
  mergeDiagonals,
};

/**
 * The same operator, with these identities applied until none is left to apply:
 *
 * - (A ⊗ B)(C ⊗ D) = AC ⊗ BD, and likewise for ⊕;
 * - I_a ⊗ I_b = I_ab, and I A = A;
 * - D^a_b P^b_a = P^b_a D^b_a;
 * - A⁻¹ A = I, which covers P^a_b P^b_a = I;
 * - P (A ⊗ B) P′ = B ⊗ A;
 * - neighbouring stride permutations merge where their product is one, and so do diagonals;
 * - scalars move to the front.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compose, inverse, mixedRadix, show, simplify } from "@kron/fft/plan";
 *
 * const plan = mixedRadix([2, 3, 4]);
 * assert.equal(show(simplify(compose(inverse(plan), plan))), "I₂₄");
 * ```
 */
export function simplify(plan: Plan): Plan {
  checkUnary(arguments);
  // Keyed by how a term is written: rules build equal terms anew, which must not be done twice.
  const numberOf = numbering();
  const done = new Map<number, Plan>();
  function simplest(start: Plan): Plan {
    const known = done.get(numberOf(start));
    if (known) return known;
    let term = start;
    for (let next: Plan | undefined = start; next;) {
      term = withParts(next, partsOf(next).map(simplest));
      next = Object.values(RULES).reduce<Plan | undefined>(
        (found, rule) => found ?? tryRule(rule, term),
        undefined,
      );
    }
    done.set(numberOf(start), term).set(numberOf(term), term);
    return term;
  }
  return simplest(checkPlan("plan", plan));
}
