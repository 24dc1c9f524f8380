/** What `fft`, `ifft`, `rfft` and `irfft` share: their options, and the runner that those call for. */

import type { RealLayout } from "../core/bins.ts";
import { FftError } from "../core/error.ts";
import type { Floats, Precision } from "../core/floats.ts";
import { checkBackend } from "../core/options.ts";
import { adjoint, conjugate } from "../plan/algebra/flip.ts";
import { inverse } from "../plan/semantics/inverse.ts";
import { compose, scale } from "../plan/terms/combinators.ts";
import { relayout } from "../plan/terms/conversions.ts";
import { dft } from "../plan/terms/operators.ts";
import { embed, realDft, realPart } from "../plan/terms/real_operators.ts";
import type { Plan } from "../plan/terms/term.ts";
import { checkGivenPlan, type Transform } from "./given_plan.ts";
import { checkNorm, type CommonOptions, factorOf, type Norm, OPPOSITE_NORMS } from "./options.ts";
import { type Request, type Runner, runnerOf } from "./runner.ts";
import { onSplit } from "./split.ts";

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
type Job = "complex" | "full" | RealLayout;

/** `hfft` is the inverse of a real transform, conjugated and scaled as a forward one; `ihfft` undoes it. */
export type Way = "forward" | "inverse" | "hfft" | "ihfft";

/** The runner for a job in one direction. `"split"` is the complex job on split data. */
export function runnerFor(
  job: Job | "split",
  direction: Way,
  n: number,
  precision: Precision,
  options: TransformOptions,
): Runner {
  const norm = checkNorm(options.norm);
  const backend = checkBackend(options.backend);
  const given = options.plan === undefined ? undefined : checkGivenPlan(options.plan, n, backend);
  const request = {
    job,
    n,
    inverse: direction === "inverse" || direction === "hfft",
    norm,
    precision,
    backend,
    detail: given?.id,
    given,
  };
  if (direction === "forward" || direction === "inverse") return runnerOf(request, planOf);
  return runnerOf({ ...request, detail: `hermitian ${given?.id}` }, hermitianPlanOf);
}

type OneDimension = Request & {
  readonly job: Job | "split";
  readonly norm: Norm;
  readonly given?: Transform;
};

function planOf(request: OneDimension): Plan {
  const { job, n, inverse, norm, given } = request;
  if (job === "split") return onSplit(planOf({ ...request, job: "complex" }));
  const transform = transformFor(job, n, given);
  return inverse ? backward(job, norm, transform) : forward(job, norm, transform);
}

function hermitianPlanOf(request: OneDimension): Plan {
  const { job, n, inverse, norm } = request;
  const plan = conjugate(planOf({ ...request, job: "half", norm: OPPOSITE_NORMS[norm] }));
  if (job === "half") return plan;
  const layout = job as RealLayout;
  return inverse
    ? compose(plan, relayout(n, layout, "half"))
    : compose(relayout(n, "half", layout), plan);
}

function transformFor(job: Job, n: number, given?: Transform): Transform {
  if (job !== "complex") {
    const layout = job === "full" ? "half" : job;
    return given ?? { plan: realDft(n, layout), layout };
  }
  if (!given || given.layout === "full") return given ?? { plan: dft(n), layout: "full" };
  throw new FftError(
    "field-mismatch",
    "plan must be complex to give or take complex samples, but it is real",
  );
}

/** From samples to their spectrum. */
function forward(job: Job, norm: Norm, { plan, layout }: Transform): Plan {
  const n = plan.columns;
  if (job !== "complex") {
    if (layout === "full") plan = compose(plan, embed(n));
    if (layout !== job) plan = compose(relayout(n, layout, job), plan);
  }
  return scale(factorOf(norm, n, false), plan);
}

/** From a spectrum to its samples. */
function backward(job: Job, norm: Norm, { plan, layout }: Transform): Plan {
  const n = plan.columns;
  plan = layout === "full" ? adjoint(plan) : inverse(plan);
  if (job !== "complex") {
    if (layout === "full") plan = compose(realPart(n), plan);
    if (layout !== job) plan = compose(plan, relayout(n, job, layout));
  }
  // A real plan goes back by its inverse, which is already divided by n.
  return scale(layout === "full" ? factorOf(norm, n, true) : 1 / factorOf(norm, n, false), plan);
}
