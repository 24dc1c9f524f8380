/** What `fft`, `ifft`, `rfft` and `irfft` share: their options, and the plan that those call for. */

import type { RealLayout } from "../core/bins.ts";
import { placeIn } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import type { Floats, Precision } from "../core/floats.ts";
import { BACKENDS, checkBackend } from "../core/options.ts";
import { adjoint, inverse } from "../plan/algebra/flip.ts";
import { compose, scale } from "../plan/combinators.ts";
import { dft } from "../plan/operators.ts";
import { embedding, realPart, relayout } from "../plan/real/conversions.ts";
import { realDft } from "../plan/real/operators.ts";
import type { Plan } from "../plan/term.ts";
import { checkGivenPlan, type GivenPlan } from "./given_plan.ts";
import { checkNorm, type CommonOptions, factorOf, type Norm, NORMS } from "./options.ts";
import { knownRunner, type Runner, runnerOf } from "./runner.ts";

/** The options of `fft`, `ifft` and `irfft`. */
export interface TransformOptions<F extends Floats = Floats> extends CommonOptions<F> {
  /** The length of the transform. The input is cropped or padded with zeros to fit it. */
  readonly n?: number;
  /** A plan of the forward transform of this length, to use in place of the planner's. */
  readonly plan?: Plan;
}

/** The names of the {@linkcode TransformOptions}. */
export const OPTION_NAMES: readonly (keyof TransformOptions)[] = [
  "n",
  "norm",
  "out",
  "plan",
  "backend",
];

/** A complex signal, or a real one and the layout of its spectrum. */
export type Job = "complex" | "full" | RealLayout;

const JOBS: readonly Job[] = ["complex", "half", "full", "fftpack", "radix2"];

/** The runner for a job. Its key is a number, which is quickest to look up. */
export function runnerFor(
  job: Job,
  backward: boolean,
  n: number,
  precision: Precision,
  options: TransformOptions,
): Runner {
  const norm = checkNorm(options.norm);
  const backend = checkBackend(options.backend);
  const given = options.plan === undefined ? undefined : checkGivenPlan(options.plan, n, backend);
  const engine = placeIn(BACKENDS, backend);
  const variant = ((placeIn(JOBS, job) * 3 + placeIn(NORMS, norm)) * 3 + engine) * 4 +
    +backward * 2 +
    +(precision === "f32");
  const key = n * 256 + variant;
  const fullKey = given ? `plan ${given.id} ${key}` : key;
  return knownRunner(fullKey) ??
    runnerOf(fullKey, precision, backend, scaledPlan(job, backward, n, norm, given));
}

/** A function of its own, so that a call which finds its runner makes no closure. */
function scaledPlan(
  job: Job,
  backward: boolean,
  n: number,
  norm: Norm,
  given?: GivenPlan,
): () => Plan {
  // A real plan goes back by its inverse, which is already divided by n.
  const divided = backward && job !== "complex" && given?.layout !== "full";
  const factor = divided ? 1 / factorOf(norm, n, false) : factorOf(norm, n, backward);
  return () => scale(factor, planFor(job, backward, n, given));
}

function planFor(job: Job, backward: boolean, n: number, given: GivenPlan | undefined): Plan {
  if (job === "complex") {
    if (given && given.layout !== "full") {
      throw new FftError(
        "field-mismatch",
        "plan must be complex to give or take complex samples, but it is real",
      );
    }
    const forward = given?.plan ?? dft(n);
    return backward ? adjoint(forward) : forward;
  }
  const layout = given?.layout ?? (job === "full" ? "half" : job);
  const forward = given?.plan ?? realDft(n, layout as RealLayout);
  if (backward) {
    const back = layout === "full" ? compose(realPart(n), adjoint(forward)) : inverse(forward);
    return layout === job ? back : compose(back, relayout(n, job, layout));
  }
  const onSamples = layout === "full" ? compose(forward, embedding(n)) : forward;
  return layout === job ? onSamples : compose(relayout(n, layout, job), onSamples);
}
