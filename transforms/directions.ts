/** The plan behind each transform in one dimension, forward and backward. */

import type { RealLayout } from "../core/bins.ts";
import { FftError } from "../core/error.ts";
import { adjoint, inverse } from "../plan/algebra/flip.ts";
import { compose, dft, scale } from "../plan/build.ts";
import { embedding, realPart, relayout } from "../plan/real/conversions.ts";
import { bareRealDft } from "../plan/real/operators.ts";
import { seal } from "../plan/seal.ts";
import type { Plan } from "../plan/term.ts";
import type { Transform } from "./given_plan.ts";
import { factorOf, type Norm } from "./options.ts";

/** A complex signal, or a real one and the layout of its spectrum. */
export type Job = "complex" | "full" | RealLayout;

/** The plan of a job, on a caller's transform if there is one. */
export type Direction = (job: Job, n: number, norm: Norm, given?: Transform) => Plan;

function transformFor(job: Job, n: number, given?: Transform): Transform {
  if (job !== "complex") {
    const layout = job === "full" ? "half" : job;
    return given ?? { plan: bareRealDft(n, layout), layout };
  }
  if (!given || given.layout === "full") return given ?? { plan: dft(n), layout: "full" };
  throw new FftError(
    "field-mismatch",
    "plan must be complex to give or take complex samples, but it is real",
  );
}

/** From samples to their spectrum. */
export const forward: Direction = (job, n, norm, given) => {
  let { plan, layout } = transformFor(job, n, given);
  if (job !== "complex") {
    if (layout === "full") plan = compose(plan, embedding(n));
    if (layout !== job) plan = compose(relayout(n, layout, job), plan);
  }
  return scale(factorOf(norm, n, false), plan);
};

/** From a spectrum to its samples. */
export const backward: Direction = (job, n, norm, given) => {
  let { plan, layout } = transformFor(job, n, given);
  plan = (layout === "full" ? adjoint : inverse)(seal(plan));
  if (job !== "complex") {
    if (layout === "full") plan = compose(realPart(n), plan);
    if (layout !== job) plan = compose(plan, relayout(n, job, layout));
  }
  // A real plan goes back by its inverse, which is already divided by n.
  return scale(layout === "full" ? factorOf(norm, n, true) : 1 / factorOf(norm, n, false), plan);
};
