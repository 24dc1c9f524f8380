/**
 * Most lengths have a large prime factor, and so run as Bluestein's convolution at one of a few sizes.
 * All lengths of one size can share a formula, whose diagonals are parameters. It is compiled once,
 * and a new length only works out their values.
 */

import { isModerateGain } from "../../core/floats.ts";
import { bluesteinTemplate, bluesteinValues } from "../algorithms/bluestein.ts";
import type { Situation } from "../costs/passes.ts";
import type { Lists } from "../recipes/recipe.ts";
import type { Plan } from "../terms/term.ts";
import { asConvolution } from "./choose.ts";

/** A formula that serves many plans, and what makes it one of them. */
export interface Template {
  /** The size that it convolves at. Its input and output have as many real numbers, and start with the plan's. */
  readonly size: number;
  readonly formula: () => Plan;
  readonly values: (lists: Lists) => Record<string, Float64Array>;
}

/** The template of a whole plan, if that is a real multiple of a DFT that is best run by one. */
export function templateFor(plan: Plan, situation: Situation): Template | undefined {
  const isScaled = plan.kind === "scale" && plan.factor[1] === 0;
  const [factor, bare] = isScaled ? [plan.factor[0], plan.term] : [1, plan];
  const term = isModerateGain(factor) && asConvolution(bare, situation);
  if (!term) return undefined;
  return {
    size: term.size,
    formula: () => bluesteinTemplate(term.size),
    values: (lists) => bluesteinValues(term, factor, lists),
  };
}
