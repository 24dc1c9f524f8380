/** Rules made from rules. Each gives `none` when nothing applied, and keeps shared terms shared. */

import { checkLimit, DEPTH, STEPS } from "../../core/limits.ts";
import { partsOf } from "../build.ts";
import { isNone, isSome, none, some } from "npm:fp-ts@^2.16.11/lib/Option.js";
import { checkPlan } from "../is_plan.ts";
import type { Plan } from "../term.ts";
import { memoized, withParts } from "../walk.ts";
import type { Rule } from "./rules.ts";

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
  return (plan) => {
    const result = rule(checkPlan("plan", plan));
    return isSome(result) ? checkPlan("the result of a rule", result.value) : plan;
  };
}

function changed(change: (plan: Plan) => Plan): Rule {
  return (plan) => {
    const result = change(checkPlan("plan", plan));
    return result === plan ? none : some(result);
  };
}

/** `pipe(first, orElse(second))` tries the second rule where the first does not apply. */
export function orElse(second: Rule): (first: Rule) => Rule {
  return (first) => (plan) => {
    const result = first(plan);
    return isNone(result) ? second(plan) : result;
  };
}

/** `pipe(first, andThen(second))` applies each rule in turn, wherever it applies. */
export function andThen(second: Rule): (first: Rule) => Rule {
  return (first) => changed((plan) => rewrite(second)(rewrite(first)(plan)));
}

/** Applies a rule until it no longer changes the plan. It refuses to go on past `limits.steps`. */
export function repeat(rule: Rule): Rule {
  return changed((plan) => {
    for (let round = 1;; round++) {
      const next = rewrite(rule)(plan);
      if (next === plan) return plan;
      checkLimit("the rounds of a repeated rule", round, STEPS);
      plan = next;
    }
  });
}

/** Applies a rule to a plan, then to each part of the result, and so on down. */
export function topDown(rule: Rule): Rule {
  return changed((plan) => {
    let depth = 0;
    return memoized<Plan>((term, recur) => {
      checkLimit("the depth of a term", ++depth, DEPTH);
      const next = rewrite(rule)(term);
      const result = withParts(next, partsOf(next).map(recur));
      depth--;
      return result;
    })(plan);
  });
}

/** Applies a rule to the deepest parts of a plan first, and to the plan itself last. */
export function bottomUp(rule: Rule): Rule {
  return changed((plan) =>
    memoized<Plan>((term, recur) => rewrite(rule)(withParts(term, partsOf(term).map(recur))))(plan)
  );
}
