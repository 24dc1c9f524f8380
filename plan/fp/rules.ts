/** The rules of `simplify`, and one that expands, in the form that the strategies combine. */

import { fromNullable } from "npm:fp-ts@^2.16.11/lib/Option.js";
import { checkUnary } from "../../core/arguments.ts";
import { refuse } from "../../core/error.ts";
import { cooleyTukey } from "../algorithms/cooley_tukey.ts";
import { checkPlan } from "../terms/is_plan.ts";
import { checkSize } from "../terms/operators.ts";
import type { Plan } from "../terms/term.ts";
import type { Option } from "./foreign_types.ts";
import * as rewriting from "../algebra/rewriting.ts";
import * as rules from "../algebra/rules.ts";

/** Rewrites the top of a plan, or gives `none` where it does not apply. */
export type Rule = (plan: Plan) => Option<Plan>;

/** A rule from a function that gives nothing where it does not apply. */
export function ruleOf(change: rewriting.Rewrite): Rule {
  return function (plan): Option<Plan> {
    checkUnary(arguments);
    return fromNullable(change(checkPlan("plan", plan)));
  };
}

function lifted(rule: rewriting.Rewrite): Rule {
  return ruleOf((plan) => rewriting.tryRule(rule, plan));
}

/** (A B) C = A B C, and likewise for ⊗ and ⊕. */
export const flatten: Rule = lifted(rewriting.flatten);

/** I A = A I = A, I₁ ⊗ A = A ⊗ I₁ = A and 1 · A = A; and an operator that does nothing is I. */
export const dropIdentities: Rule = lifted(rules.dropIdentities);

/** I_a ⊗ I_b = I_ab, and I_a ⊕ I_b = I_{a+b}. */
export const mergeIdentities: Rule = lifted(rules.mergeIdentities);

/** D^a_b P^b_a = P^b_a D^b_a. */
export const commuteTwiddle: Rule = lifted(rules.commuteTwiddle);

/** A⁻¹ A = I for an operator A. That covers P^a_b P^b_a = I, and W̄_n W_n = n I. */
export const cancelInverses: Rule = lifted(rules.cancelInverses);

/** (A ⊗ B)(C ⊗ D) = AC ⊗ BD, and likewise for ⊕. */
export const mixedProduct: Rule = lifted(rules.mixedProduct);

/** The commutation theorem: P^a_b (A ⊗ B) P^d_c = B ⊗ A, where A is a × c and B is b × d. */
export const commuteKron: Rule = lifted(rules.commuteKron);

/** Two neighbouring stride permutations as one, where their product is one. */
export const mergeStrides: Rule = lifted(rules.mergeStrides);

/** Two ramps as one ramp, and a `diagonal` and any diagonal beside it as one `diagonal`. */
export const mergeDiagonals: Rule = lifted(rules.mergeDiagonals);

/** (a A)(b B) = ab · A B, and likewise in a Kronecker product. */
export const hoistScales: Rule = lifted(rules.hoistScales);

/** The rule W_ab = (W_b ⊗ I_a) P^a_b D^a_b (W_a ⊗ I_b), for each `dft` that a properly divides. */
export function splitDft(a: number): Rule {
  checkUnary(arguments);
  if (checkSize("a", a) === 1) refuse("invalid-argument", "a", "at least 2", a);
  return lifted((term) => {
    if (term.kind !== "dft" || term.rows === a || term.rows % a) return undefined;
    return cooleyTukey(a, term.rows / a, { sign: term.sign });
  });
}
