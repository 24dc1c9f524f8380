/** Rewriting one step at a time, to be watched. */

import { optional } from "../../core/arguments.ts";
import { refuse } from "../../core/error.ts";
import { checkLimit } from "../../core/limits.ts";
import { lastOf, withItem } from "../../core/lists.ts";
import { type Rewrite, tryRule } from "../algebra/rewriting.ts";
import { RULES } from "../algebra/simplify.ts";
import { withParts } from "../terms/combinators.ts";
import { checkPlan } from "../terms/is_plan.ts";
import { show } from "../terms/show.ts";
import { partsOf, type Plan } from "../terms/term.ts";
import { toLatex } from "../terms/to_latex.ts";
import { memoized } from "../terms/walk.ts";
import type { Rule } from "./rules.ts";
import { checkRule } from "./strategies.ts";

/** One use of a rule. */
export interface DerivationStep {
  /** The rule's name. */
  readonly rule: string;
  /** The whole plan after it. */
  readonly plan: Plan;
}

/** The way from a plan to one that no rule changes. It prints as a chain of equations. */
export interface Derivation {
  /** The plan that was given. */
  readonly start: Plan;
  /** The steps, in order. */
  readonly steps: readonly DerivationStep[];
  /** The plan after the last of them. */
  readonly result: Plan;
  /** A line for each step, with its rule. */
  readonly toString: () => string;
  /** The same as an `aligned` environment of LaTeX. */
  readonly toLatex: () => string;
}

type NamedRules = readonly (readonly [name: string, rule: Rewrite])[];

function checkRules(rules: Readonly<Record<string, Rule>> | undefined): NamedRules {
  if (rules === undefined) {
    return Object.entries(RULES).map(([name, rule]) => [name, (term) => tryRule(rule, term)]);
  }
  if (typeof rules !== "object" || rules === null || Array.isArray(rules)) {
    refuse(
      "invalid-argument",
      "rules",
      "rules by their names, as in { flatten, mixedProduct }",
      rules,
    );
  }
  return Object.entries(rules).map(([name, rule]) => [name, checkRule(rule, [rule])]);
}

/** What finds a plan's next step: the first rule that applies, at the leftmost of the deepest parts. */
function stepper(rules: NamedRules): (plan: Plan) => DerivationStep | false {
  return memoized<DerivationStep | false>((term, recur) => {
    const parts = partsOf(term);
    for (const [at, part] of parts.entries()) {
      const step = recur(part);
      if (step) return { rule: step.rule, plan: withParts(term, withItem(parts, at, step.plan)) };
    }
    for (const [rule, apply] of rules) {
      const plan = apply(term) ?? term;
      if (plan !== term) return { rule, plan };
    }
    return false;
  });
}

function textOf(start: Plan, steps: readonly DerivationStep[]): string {
  return [`  ${show(start)}`, ...steps.map(({ rule, plan }) => `= ${show(plan)}    [${rule}]`)]
    .join("\n");
}

function latexOf(start: Plan, steps: readonly DerivationStep[]): string {
  // A rule's name is the caller's, so whatever LaTeX would act on is left out.
  const lines = steps.map(({ rule, plan }) =>
    `&= ${toLatex(plan)} && \\text{${rule.replace(/[\\{}$&#^_%~]/g, " ")}}`
  );
  return `\\begin{aligned}\n${[`& ${toLatex(start)}`, ...lines].join(" \\\\\n")}\n\\end{aligned}`;
}

/**
 * Applies some rules, by default those of `simplify`, at one place at a time until none applies. It
 * refuses to go on past `limits.parts` steps.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { derivation, splitDft } from "@kron/fft/fp";
 * import { dft } from "@kron/fft/plan";
 *
 * const steps = derivation(dft(6), { halve: splitDft(2) });
 * assert.equal(`${steps}`, "  W₆\n= (W₃ ⊗ I₂) P²₃ D²₃ (W₂ ⊗ I₃)    [halve]");
 * ```
 */
export function derivation(plan: Plan, rules?: Readonly<Record<string, Rule>>): Derivation {
  const start = checkPlan("plan", plan);
  const next = stepper(checkRules(optional(rules, arguments, 2)));
  const steps: DerivationStep[] = [];
  for (let step = next(start); step; step = next(step.plan)) {
    checkLimit("the steps of a derivation", steps.push(Object.freeze(step)), "parts");
  }
  const toString = (): string => textOf(start, steps);
  return Object.freeze({
    start,
    steps: Object.freeze(steps),
    result: lastOf(steps)?.plan ?? start,
    toString,
    toLatex: () => latexOf(start, steps),
    [Symbol.for("nodejs.util.inspect.custom")]: toString,
  });
}
