import { checkFloats } from "../core/check.ts";
import { type FloatsOf, type Precision, zeros } from "../core/floats.ts";
import { checkPlan } from "../plan/is_plan.ts";
import { lengthsOf } from "../plan/sides.ts";
import type { Plan } from "../plan/term.ts";
import { buildKernel } from "./kernel.ts";
import { checkRunOptions, type RunOptions } from "../core/options.ts";

/** A compiled plan. It gives `output`, or a new array if there is none. */
export type Compiled<F> = (input: F, output?: F) => F;

/**
 * Turns a plan into a function on typed arrays of its precision. Complex sides are interleaved.
 * `output` may be `input`, or overlap it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compile } from "@kron/fft";
 * import { mixedRadix } from "@kron/fft/plan";
 *
 * const run = compile(mixedRadix([2, 2]));
 * assert.deepEqual([...run(Float64Array.of(1, 0, 1, 0, 1, 0, 1, 0))], [4, 0, 0, 0, 0, 0, 0, 0]);
 * ```
 */
export function compile<P extends Precision = "f64">(
  plan: Plan,
  options?: RunOptions<P>,
): Compiled<FloatsOf<P>> {
  const [from, to] = lengthsOf(checkPlan("plan", plan));
  const { precision, backend } = checkRunOptions(options);
  const { run } = buildKernel(plan, precision, backend);
  return (input, output) => {
    const x = checkFloats("input", input, precision, from);
    const y = output === undefined
      ? zeros(precision, to)
      : checkFloats("output", output, precision, to);
    run(x, y);
    return y as FloatsOf<P>;
  };
}
