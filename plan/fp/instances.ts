import { partsOf, term } from "../build.ts";
import { directSum, kron } from "../combinators.ts";
import { show } from "../inspect/show.ts";
import { checkPlan, isPlan } from "../is_plan.ts";
import { identity } from "../operators.ts";
import { seal } from "../seal.ts";
import type { Plan } from "../term.ts";
import { numbering } from "../walk.ts";
import type { Eq as EqOf, Monoid, Show as ShowOf } from "./foreign_types.ts";

/** Plans are equal when they are written alike. For the same operator, see `equivalent`. */
export const Eq: EqOf<Plan> = Object.freeze({
  equals(a: Plan, b: Plan): boolean {
    const numberOf = numbering();
    return numberOf(isPlan(a) ? a : checkPlan("a", a)) ===
      numberOf(isPlan(b) ? b : checkPlan("b", b));
  },
});

/** A plan's formula. */
export const Show: ShowOf<Plan> = Object.freeze({ show: (plan: Plan) => show(plan) });

/** Joins the terms of both sides into one list, so that the laws hold under {@linkcode Eq}. */
function monoid(kind: Plan["kind"], join: (...terms: Plan[]) => Plan, empty: Plan): Monoid<Plan> {
  const termsOf = (plan: Plan): readonly Plan[] => plan.kind === kind ? partsOf(plan) : [plan];
  return Object.freeze({
    empty,
    concat: (a: Plan, b: Plan) =>
      Eq.equals(a, empty) ? b : Eq.equals(b, empty) ? a : join(...termsOf(a), ...termsOf(b)),
  });
}

/** Plans under ⊗, with the unit I₁. */
export const kronMonoid: Monoid<Plan> = monoid("kron", kron, identity(1));

/** Plans under ⊕. The unit is I₀, which has no size: every other function refuses it. */
export const directSumMonoid: Monoid<Plan> = monoid(
  "directSum",
  directSum,
  seal(term({ kind: "identity" }, 0, "either")),
);
