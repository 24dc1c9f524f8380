import { checkUnary } from "../../core/arguments.ts";
import { type Side, sideOf } from "../terms/sides.ts";
import type { Plan } from "../terms/term.ts";
import { checkSized } from "./make.ts";
import type { Pipeline } from "./values.ts";

/**
 * The size and field of what a plan or a pipeline takes and gives.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { realDft, sides } from "@kron/fft/plan";
 *
 * assert.deepEqual(sides(realDft(6, "half")).output, { size: 4, field: "complex", length: 8 });
 * ```
 */
export function sides(plan: Plan | Pipeline): { readonly input: Side; readonly output: Side } {
  checkUnary(arguments);
  const { rows, columns, input, output } = checkSized("plan", plan);
  return Object.freeze({ input: sideOf(columns, input), output: sideOf(rows, output) });
}
