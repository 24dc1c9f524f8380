import { optional } from "../core/arguments.ts";
import type { FloatsOf, Owned, Precision } from "../core/floats.ts";
import { checkRunOptions, type RunOptions } from "../core/options.ts";
import { checkRunnable } from "../plan/pipelines/make.ts";
import { sides } from "../plan/pipelines/sides.ts";
import {
  hasWholeStep,
  isJob,
  type Job,
  type Part,
  partsOfJob,
  type Pipeline,
  tripsOf,
} from "../plan/pipelines/values.ts";
import type { Plan } from "../plan/terms/term.ts";
import { workOf } from "./compiler/lowering/steps.ts";
import { kernelsOf, loadTrip } from "./job.ts";
import { buildKernel } from "./kernel.ts";
import { checked } from "./runtime/common/checked.ts";
import {
  checkedJob,
  checkedTrips,
  type CompiledJob,
  loadParts,
  type PartKernels,
} from "./runtime/jobs/checked_job.ts";

/** A compiled plan. It gives `output`, or a new array if there is none. */
export type Compiled<F> = (input: F, output?: F) => Owned<F>;

/**
 * Turns a job into a function on signals of any length, which can also stream.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compile } from "@kron/fft";
 * import { framed, map, pipeline, realDft } from "@kron/fft/plan";
 *
 * const run = compile(framed(pipeline(realDft(2), map("power")), { hop: 2 }));
 * assert.deepEqual([...run(Float64Array.of(1, 2, 3, 5))], [9, 1, 64, 4]);
 * const { process } = run.stream();
 * assert.deepEqual([...process(Float64Array.of(1, 2, 3))], [9, 1]);
 * assert.deepEqual([...process(Float64Array.of(5))], [64, 4]);
 * ```
 */
export function compile<P extends Precision = "f64">(
  job: Job,
  options?: RunOptions<P>,
): CompiledJob<FloatsOf<P>>;
/**
 * Turns a plan or a pipeline into a function on typed arrays of its precision. Complex sides are interleaved.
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
  plan: Plan | Pipeline | Job,
  options?: RunOptions<P>,
): Compiled<FloatsOf<P>>;
export function compile(given: Plan | Pipeline | Job, options?: RunOptions): unknown {
  const plan = checkRunnable("plan", given);
  const { precision, backend } = checkRunOptions(optional(options, arguments, 2));
  if (!isJob(plan)) {
    return checked(buildKernel(workOf(plan), precision, backend).run, precision, sides(plan));
  }
  function kernelsFor(part: Part): PartKernels {
    const all = kernelsOf(part, precision, backend);
    // The usual block is compiled now, so that whatever is refused is refused here.
    all.kernels.find(({ isLarge }) => !isLarge)!.kernel();
    return all;
  }
  return hasWholeStep(plan)
    ? checkedTrips(tripsOf(plan).map((trip) => loadTrip(trip, precision, kernelsFor)), precision)
    : checkedJob(loadParts(partsOfJob(plan).map(kernelsFor), precision));
}
