import { checkAttached } from "../core/check.ts";
import { allocating } from "../core/error.ts";
import { type Floats, type FloatsOf, type Precision, zeros } from "../core/floats.ts";
import { checkPlan } from "../plan/is_plan.ts";
import { lengthsOf } from "../plan/sides.ts";
import type { Plan } from "../plan/term.ts";
import { closuresKernel } from "./closures/kernel.ts";
import { prepare } from "./kernel.ts";
import { checkRunOptions, type RunOptions } from "../core/options.ts";
import { wasmWorkspace, workspaceBytes } from "./wasm/workspace.ts";

/** A compiled plan with buffers of its own. */
export interface Workspace<F> {
  /** Write the data here. It may be a view of a larger buffer. */
  readonly input: F;
  /** Read the result here. */
  readonly output: F;
  /** Transforms `input` into `output`, and leaves `input` as it was. */
  readonly run: () => void;
}

/**
 * The fastest way to run a plan many times: no copy and no allocation. The two arrays stay valid
 * for as long as anything refers to them, and nothing needs freeing.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { workspace } from "@kron/fft";
 * import { realDft } from "@kron/fft/plan";
 *
 * const { input, output, run } = workspace(realDft(1024), { precision: "f32" });
 * input.fill(1);
 * run();
 * assert.equal(output[0], 1024);
 * ```
 */
export function workspace<P extends Precision = "f64">(
  plan: Plan,
  options?: RunOptions<P>,
): Workspace<FloatsOf<P>> {
  const [from, to] = lengthsOf(checkPlan("plan", plan));
  const { precision, backend } = checkRunOptions(options);
  const { routine, emitted } = prepare(plan, precision, backend, workspaceBytes);
  const made = allocating(() =>
    emitted
      ? wasmWorkspace(emitted, precision)
      : onArrays(closuresKernel(routine, precision).runApart, precision, from, to)
  );
  return Object.freeze(made) as Workspace<FloatsOf<P>>;
}

function onArrays(
  run: (input: Floats, output: Floats) => void,
  precision: Precision,
  from: number,
  to: number,
): Workspace<Floats> {
  const [input, output] = [zeros(precision, from), zeros(precision, to)];
  return {
    input,
    output,
    run(): void {
      // Unlike WebAssembly's memory, these buffers can be transferred away.
      if (input.length === 0) checkAttached("input", input);
      if (output.length === 0) checkAttached("output", output);
      run(input, output);
    },
  };
}
