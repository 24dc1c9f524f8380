import { checkArity, checkCallback, checkUnary } from "../../core/arguments.ts";
import { directSum, kroneckerProduct } from "../terms/combinators.ts";
import { checkPlan, isPlan } from "../terms/is_plan.ts";
import { makeTerm } from "../terms/make.ts";
import { identity } from "../terms/operators.ts";
import { show } from "../terms/show.ts";
import { partsOf, type Plan } from "../terms/term.ts";
import { numbering } from "../terms/walk.ts";
import type { Eq as EqOf, Monoid, Show as ShowOf } from "./foreign_types.ts";

/** Plans are equal when they are written alike. For the same operator, see `equivalent`. */
export const Eq: EqOf<Plan> = Object.freeze({
  equals(a: Plan, b: Plan): boolean {
    checkArity(arguments, 2);
    const numberOf = numbering();
    return numberOf(isPlan(a) ? a : checkPlan("a", a)) ===
      numberOf(isPlan(b) ? b : checkPlan("b", b));
  },
});

/** A plan's formula. */
export const Show: ShowOf<Plan> = Object.freeze({
  show(plan: Plan): string {
    checkUnary(arguments);
    return show(plan);
  },
});

/** Joins the terms of both sides into one list, so that the laws hold under {@linkcode Eq}. */
function monoid(kind: Plan["kind"], join: (...terms: Plan[]) => Plan, empty: Plan): Monoid<Plan> {
  const termsOf = (plan: Plan): readonly Plan[] => plan.kind === kind ? partsOf(plan) : [plan];
  return Object.freeze({
    empty,
    concat(a: Plan, b: Plan): Plan {
      checkCallback(arguments, 2);
      const [first, second] = [Eq.equals(a, empty), Eq.equals(b, empty)];
      return first ? b : second ? a : join(...termsOf(a), ...termsOf(b));
    },
  });
}

/**
 * Plans under ⊗, with the unit I₁. Unlike `kron` it joins a real term to a complex one, since a later
 * term may go between the two fields, and the brackets must not matter.
 */
export const kronMonoid: Monoid<Plan> = monoid("kron", kroneckerProduct, identity(1));

/** Plans under ⊕. The unit is I₀, which has no size: every other function refuses it. */
export const directSumMonoid: Monoid<Plan> = monoid(
  "directSum",
  directSum,
  makeTerm({ kind: "identity" }, [0, "either"]),
);
