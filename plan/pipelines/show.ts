/** Pipelines and jobs as text. Their steps are written in the order in which they act, with arrows. */

import { unlessIndex } from "../../core/arguments.ts";
import type { OptionsOrIndex } from "../../core/check.ts";
import type { Placement } from "../../core/framing.ts";
import { formula, type FormulaOptions, type Notation, numberText } from "../terms/formula.ts";
import { isAbovePlans } from "../terms/is_plan.ts";
import { UNICODE } from "../terms/show.ts";
import type { Plan } from "../terms/term.ts";
import { LATEX } from "../terms/to_latex.ts";
import type { Step } from "./values.ts";

/** What sets a job of the library's own apart from the one that `framed` makes of the same step. */
function writtenPlacement(placement: Partial<Placement>, { word, bracket }: Notation): string[] {
  const numbers = (["lead", "resultHop", "resultLead", "rates"] as const).flatMap((name) =>
    placement[name] === undefined ? [] : word(name) + bracket([placement[name]].flat().join(", "))
  );
  return placement.ending ? [word(placement.ending), ...numbers] : numbers;
}

function written(step: Step, notation: Notation, options?: FormulaOptions): string {
  if (!isAbovePlans(step)) return formula(step as Plan, options, notation);
  const { word, bracket, arrow } = notation;
  const write = (part: Step): string => written(part, notation, options);
  const value = step as Exclude<Step, Plan>;
  switch (value.kind) {
    case "map":
      return word(value.name) +
        (value.value === undefined ? "" : bracket(numberText([value.value, 0])));
    case "pipeline":
      return value.steps.map(write).join(arrow);
    case "chain":
      return value.parts.map(write).join(arrow);
    case "whole":
      return word(value.name) + bracket(value.values.map((x) => numberText([x, 0])).join(", "));
    case "framed": {
      const { hop, boundary, extension, overlapAdd, placement = {} } = value;
      const all = [
        write(value.step),
        word("hop") + bracket(`${hop}`),
        ...boundary === "none"
          ? []
          : [word(boundary) + (extension ? bracket(extension.join(", ")) : "")],
        ...overlapAdd ? [word("overlapAdd")] : [],
        ...writtenPlacement(placement, notation),
      ];
      return word("framed") + bracket(all.join(", "));
    }
  }
}

/**
 * A formula on one line, as the REPL prints it. Products bind tighter than ⊗ and ⊕, and those tighter
 * than the arrows between the steps of a pipeline.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { cooleyTukey, dft, map, pipeline, show } from "@kron/fft/plan";
 *
 * assert.equal(show(cooleyTukey(3, 4)), "(W₄ ⊗ I₃) P³₄ D³₄ (W₃ ⊗ I₄)");
 * assert.equal(show(pipeline(dft(8), map("power"), map("log"))), "W₈ → power → log");
 * ```
 */
export function show<I extends number = number>(
  plan: Step,
  options?: OptionsOrIndex<FormulaOptions, I>,
): string {
  return written(plan, UNICODE, unlessIndex(options, arguments));
}

/**
 * A formula in LaTeX, without delimiters. Deno's Jupyter kernel displays plans this way.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { dft, identity, kron, toLatex } from "@kron/fft/plan";
 *
 * assert.equal(toLatex(kron(dft(4), identity(3))), "W_{4} \\otimes I_{3}");
 * ```
 */
export function toLatex<I extends number = number>(
  plan: Step,
  options?: OptionsOrIndex<FormulaOptions, I>,
): string {
  return written(plan, LATEX, unlessIndex(options, arguments));
}
