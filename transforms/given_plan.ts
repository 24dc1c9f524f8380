/** The `plan` option: what a caller's plan computes is checked once, by trying it. */

import { REAL_LAYOUTS, type RealLayout } from "../core/bins.ts";
import { FftError } from "../core/error.ts";
import { zeros } from "../core/floats.ts";
import { fillWithNoise } from "../core/noise.ts";
import { buildKernel } from "../kernels/kernel.ts";
import type { Backend } from "../core/options.ts";
import { show } from "../plan/inspect/show.ts";
import { checkPlan } from "../plan/is_plan.ts";
import { dft } from "../plan/operators.ts";
import { realDft } from "../plan/real/operators.ts";
import { sides } from "../plan/sides.ts";
import type { Plan } from "../plan/term.ts";

/** A plan that is known to be a forward transform, the layout of its result, and its own number. */
export interface GivenPlan {
  readonly plan: Plan;
  readonly layout: RealLayout | "full";
  readonly id: number;
}

/** Loose enough for a formula whose constants were typed to seven digits. */
const TOLERANCE = 1e-6;

const verified = new WeakMap<Plan, GivenPlan>();
let plansSeen = 0;

/** Refuses all but a plan of the forward transform of n points, complex or real. */
export function checkGivenPlan(value: unknown, n: number, backend: Backend): GivenPlan {
  const plan = checkPlan("plan", value);
  if (plan.columns !== n) {
    throw new FftError(
      "size-mismatch",
      `plan must take ${n} points, but ${show(plan)} takes ${plan.columns}`,
    );
  }
  if (!verified.has(plan)) {
    verified.set(plan, { plan, layout: layoutOf(plan, backend), id: plansSeen++ });
  }
  return verified.get(plan)!;
}

function layoutOf(plan: Plan, backend: Backend): GivenPlan["layout"] {
  const { input, output } = sides(plan);
  const n = input.size;
  const x = fillWithNoise(zeros("f64", input.length), 0);
  const resultOf = (plan: Plan): ArrayLike<number> & Iterable<number> => {
    const y = zeros("f64", sides(plan).output.length);
    buildKernel(plan, "f64", backend).run(x, y);
    return y;
  };
  const y = resultOf(plan);
  const layouts = input.field === "real" ? REAL_LAYOUTS : ["full"] as const;
  const found = layouts.find((layout) => {
    const reference = layout === "full" ? dft(n) : realDft(n, layout);
    if (reference.rows !== output.size || reference.output !== output.field) return false;
    let at = 0;
    for (const value of resultOf(reference)) {
      if (!(Math.abs(value - y[at++]) <= TOLERANCE * Math.sqrt(n))) return false;
    }
    return true;
  });
  if (found) return found;
  throw new FftError(
    "invalid-plan",
    `plan must be the forward transform of ${n} points, but got ${
      show(plan)
    }: run other plans with compile`,
  );
}
