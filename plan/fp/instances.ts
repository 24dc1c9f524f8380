import { checkArity, checkCallback, checkUnary } from "../../core/arguments.ts";
import { checkStep } from "../pipelines/make.ts";
import { show } from "../pipelines/show.ts";
import type { Step } from "../pipelines/values.ts";
import { directSum, kroneckerProduct } from "../terms/combinators.ts";
import { checkPlan, isPlan } from "../terms/is_plan.ts";
import { makeTerm } from "../terms/make.ts";
import { identity } from "../terms/operators.ts";
import { partsOf, type Plan } from "../terms/term.ts";
import type { Eq as EqOf, Monoid, Show as ShowOf } from "./foreign_types.ts";
import { stepKeys } from "./step_keys.ts";

// In the types of `Eq` and `Show`, `Plan` comes last, so that it is what fp-ts's functions infer.

/** Plans, maps, pipelines and jobs are equal when they are written alike. For the same operator, see `equivalent`. */
export const Eq: EqOf<Step> & EqOf<Plan> = Object.freeze({
  equals(a: Step, b: Step): boolean {
    checkArity(arguments, 2);
    const keyOf = stepKeys();
    return keyOf(isPlan(a) ? a : checkStep("a", a)) === keyOf(isPlan(b) ? b : checkStep("b", b));
  },
});

/** The formula of a plan, a map, a pipeline or a job. */
export const Show: ShowOf<Step> & ShowOf<Plan> = Object.freeze({
  show(plan: Step): string {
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
      const isEmpty = (name: string, plan: Plan): boolean =>
        Eq.equals(isPlan(plan) ? plan : checkPlan(name, plan), empty);
      const [first, second] = [isEmpty("a", a), isEmpty("b", b)];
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
