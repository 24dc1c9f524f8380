import { checkArity } from "../../core/arguments.ts";
import { FftError } from "../../core/error.ts";
import { checkLimit } from "../../core/limits.ts";
import { checkNumbers } from "../../core/numbers.ts";
import { evaluator } from "../semantics/evaluate.ts";
import { sides } from "../pipelines/sides.ts";
import { checkPlan } from "../terms/is_plan.ts";
import { fieldAfter } from "../terms/sides.ts";
import type { Plan } from "../terms/term.ts";
import { factorsOf } from "./factors.ts";

/** One factor of a plan, and the data after it. */
export interface TraceStep {
  /** The factor. */
  readonly factor: Plan;
  /** The vector that it gives; a complex one is interleaved. */
  readonly vector: Float64Array;
}

/**
 * The vector after each factor of a plan, in the order they act. A complex input is interleaved.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { cooleyTukey, trace } from "@kron/fft/plan";
 *
 * const steps = trace(cooleyTukey(2, 2), [1, 0, 2, 0, 3, 0, 4, 0]);
 * assert.equal(steps.map(({ factor }) => factor).join(", "), "W₂ ⊗ I₂, D²₂, P²₂, W₂ ⊗ I₂");
 * assert.deepEqual([...steps[0].vector], [4, 0, 6, 0, -2, 0, -2, 0]);
 * ```
 */
export function trace(plan: Plan, input: ArrayLike<number>): readonly TraceStep[] {
  checkArity(arguments, 2);
  let { field, length } = sides(checkPlan("plan", plan)).input;
  checkNumbers("input", input);
  if (input.length !== length) {
    const needed = `${length} numbers${field === "complex" ? ", interleaved" : ""}`;
    throw new FftError("size-mismatch", `input must hold ${needed}, but got ${input.length}`);
  }
  const factors = factorsOf(plan);
  checkLimit("the elements in a trace", factors.reduce((all, { rows }) => all + rows, 0), "length");
  let vector: Float64Array = Float64Array.from(input);
  return Object.freeze(factors.map((factor) => {
    vector = evaluator(factor, factors.length, field)(vector);
    field = fieldAfter(factor, field);
    return Object.freeze({ factor, vector });
  }));
}
