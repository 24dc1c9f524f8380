import { optional } from "../core/arguments.ts";
import { checkFloats } from "../core/check.ts";
import { type FloatsOf, type Owned, type Precision, zeros } from "../core/floats.ts";
import { checkRunOptions, type RunOptions } from "../core/options.ts";
import { sides } from "../plan/terms/sides.ts";
import type { Plan } from "../plan/terms/term.ts";
import { buildKernel } from "./kernel.ts";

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
  const { input: from, output: to } = sides(plan);
  const { precision, backend } = checkRunOptions(optional(options, arguments, 2));
  const { run } = buildKernel(plan, precision, backend);
  const [inputHint, outputHint] = [from, to].map(({ size, field }) =>
    field === "complex" ? `: its ${size} complex numbers are interleaved, as re0 im0 re1 im1 …` : ""
  );
  return function (input, output): Owned<FloatsOf<P>> {
    const x = checkFloats("input", input, precision, from.length, inputHint);
    const given = optional(output, arguments, 2);
    const y = given === undefined
      ? zeros(precision, to.length)
      : checkFloats("output", given, precision, to.length, outputHint);
    run(x, y);
    return y as Owned<FloatsOf<P>>;
  };
}
