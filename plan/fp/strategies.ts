/** Rules made from rules. Each gives `none` when nothing applied, and keeps shared terms shared. */

import { checkUnary } from "../../core/arguments.ts";
import { describe, FftError, refuse } from "../../core/error.ts";
import { checkLimit } from "../../core/limits.ts";
import type { Rewrite } from "../algebra/rewriting.ts";
import { withParts } from "../terms/combinators.ts";
import { checkPlan, isPlan } from "../terms/is_plan.ts";
import { partsOf, type Plan } from "../terms/term.ts";
import { memoized } from "../terms/walk.ts";
import { type Rule, ruleOf } from "./rules.ts";
import { isSome } from "npm:fp-ts@^2.16.11/lib/Option.js";

const WHAT_A_RULE_IS = "a rule is a function from a plan to O.some(plan) or O.none";

/** A strategy's one argument, as a function that gives nothing where the rule does not apply. */
export function checkRule(rule: Rule, given: ArrayLike<unknown>): Rewrite {
  if (typeof given[1] === "function") {
    const usage = "one at a time, as in pipe(first, orElse(second))";
    throw new FftError("invalid-argument", `rules must come ${usage}: ${WHAT_A_RULE_IS}`);
  }
  checkUnary(given);
  if (typeof rule !== "function") {
    refuse("invalid-argument", "rule", `a function (${WHAT_A_RULE_IS})`, rule);
  }
  return (plan) => {
    const result = rule(plan);
    if (result?._tag !== "Some" && result?._tag !== "None") {
      const found = isPlan(result) ? "a bare plan" : describe(result);
      throw new FftError("invalid-argument", `${WHAT_A_RULE_IS}, but this one returned ${found}`);
    }
    return isSome(result) ? checkPlan("the result of a rule", result.value) : undefined;
  };
}

/** A rule from a function that gives the plan itself where it does not apply. */
function changed(change: (plan: Plan) => Plan): Rule {
  return ruleOf((plan) => {
    const result = change(plan);
    return result === plan ? undefined : result;
  });
}

/**
 * Applies a rule, and keeps the plan where it does not apply.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { pipe } from "npm:fp-ts@^2.16.11/lib/function.js";
 * import { orElse, rewrite, splitDft, topDown } from "@kron/fft/fp";
 * import { dft, equivalent } from "@kron/fft/plan";
 *
 * const radix4 = pipe(splitDft(4), orElse(splitDft(2)), topDown);
 * assert.ok(equivalent(pipe(dft(128), rewrite(radix4)), dft(128)));
 * ```
 */
export function rewrite(rule: Rule): (plan: Plan) => Plan {
  const apply = checkRule(rule, arguments);
  return function (plan): Plan {
    checkUnary(arguments);
    return apply(checkPlan("plan", plan)) ?? plan;
  };
}

/** `pipe(first, orElse(second))` tries the second rule where the first does not apply. */
export function orElse(second: Rule): (first: Rule) => Rule {
  const otherwise = checkRule(second, arguments);
  return function (first): Rule {
    const apply = checkRule(first, arguments);
    return ruleOf((plan) => apply(plan) ?? otherwise(plan));
  };
}

/** `pipe(first, andThen(second))` applies each rule in turn, wherever it applies. */
export function andThen(second: Rule): (first: Rule) => Rule {
  const next = checkRule(second, arguments);
  return function (first): Rule {
    const apply = checkRule(first, arguments);
    return changed((plan) => {
      const halfway = apply(plan) ?? plan;
      return next(halfway) ?? halfway;
    });
  };
}

/** Applies a rule until it no longer changes the plan. It refuses to go on past `limits.steps`. */
export function repeat(rule: Rule): Rule {
  const apply = checkRule(rule, arguments);
  return changed((plan) => {
    for (let round = 1;; round++) {
      const next = apply(plan) ?? plan;
      if (next === plan) return plan;
      checkLimit("the rounds of a repeated rule", round, "steps");
      plan = next;
    }
  });
}

/** Applies a rule to a plan, then to each part of the result, and so on down. */
export function topDown(rule: Rule): Rule {
  const apply = checkRule(rule, arguments);
  return changed((plan) => {
    let depth = 0;
    return memoized<Plan>((term, recur) => {
      checkLimit("the depth of a term", ++depth, "depth");
      const next = apply(term) ?? term;
      const result = withParts(next, partsOf(next).map(recur));
      depth--;
      return result;
    })(plan);
  });
}

/** Applies a rule to the deepest parts of a plan first, and to the plan itself last. */
export function bottomUp(rule: Rule): Rule {
  const apply = checkRule(rule, arguments);
  return changed((plan) =>
    memoized<Plan>((term, recur) => {
      const next = withParts(term, partsOf(term).map(recur));
      return apply(next) ?? next;
    })(plan)
  );
}
