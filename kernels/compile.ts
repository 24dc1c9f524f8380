import { optional } from "../core/arguments.ts";
import type { FloatsOf, Owned, Precision } from "../core/floats.ts";
import { checkRunOptions, type RunOptions } from "../core/options.ts";
import { sides } from "../plan/terms/sides.ts";
import type { Plan } from "../plan/terms/term.ts";
import { buildKernel } from "./kernel.ts";
import { checked } from "./runtime/common/checked.ts";

/** A compiled plan. It gives `output`, or a new array if there is none. */
export type Compiled<F> = (input: F, output?: F) => Owned<F>;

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
  const ends = sides(plan);
  const { precision, backend } = checkRunOptions(optional(options, arguments, 2));
  const run = checked(buildKernel(plan, precision, backend).run, precision, ends);
  return run as unknown as Compiled<FloatsOf<P>>;
}
