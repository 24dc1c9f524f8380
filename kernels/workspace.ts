import { optional } from "../core/arguments.ts";
import type { FloatsOf, Owned, Precision } from "../core/floats.ts";
import { checkRunOptions, type RunOptions } from "../core/options.ts";
import { checkSized } from "../plan/pipelines/make.ts";
import type { Pipeline } from "../plan/pipelines/values.ts";
import type { Plan } from "../plan/terms/term.ts";
import { workOf } from "./compiler/lowering/steps.ts";
import { buildWorkspace } from "./kernel.ts";
import type { Workspace } from "./runtime/common/kernel.ts";

/**
 * The fastest way to run a plan or a pipeline many times: no copy and no allocation. The two arrays stay valid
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
  plan: Plan | Pipeline,
  options?: RunOptions<P>,
): Workspace<Owned<FloatsOf<P>>> {
  checkSized("plan", plan);
  const { precision, backend } = checkRunOptions(optional(options, arguments, 2));
  return Object.freeze(buildWorkspace(workOf(plan), precision, backend)) as Workspace<
    Owned<FloatsOf<P>>
  >;
}
