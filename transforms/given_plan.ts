/** The `plan` option: what a caller's plan computes is checked once, by trying it. */

import { REAL_LAYOUTS, type RealLayout } from "../core/bins.ts";
import { remembered } from "../core/cache.ts";
import { FftError } from "../core/error.ts";
import { type Floats, zeros } from "../core/floats.ts";
import { fillWithNoise } from "../core/noise.ts";
import type { Backend } from "../core/options.ts";
import { buildKernel } from "../kernels/kernel.ts";
import { checkPlan } from "../plan/terms/is_plan.ts";
import { dft } from "../plan/terms/operators.ts";
import { realDft } from "../plan/terms/real_operators.ts";
import { lengthsOf, widthOf } from "../plan/terms/sides.ts";
import type { Plan } from "../plan/terms/term.ts";

/** A plan of a forward transform, and the layout of its result. */
export interface Transform {
  readonly plan: Plan;
  readonly layout: RealLayout | "full";
}

/** A caller's plan that is known to be a transform, and its own number, from 1. */
export interface GivenPlan extends Transform {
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
      `plan must take ${n} points, but ${plan} takes ${plan.columns}`,
    );
  }
  return remembered(
    verified,
    plan,
    () => ({ plan, layout: layoutOf(plan, backend), id: ++plansSeen }),
  );
}

function layoutOf(plan: Plan, backend: Backend): GivenPlan["layout"] {
  const n = plan.columns;
  const resultOf = (plan: Plan): Floats => {
    const [x, y] = lengthsOf(plan).map((length) => zeros("f64", length));
    buildKernel(plan, "f64", backend).run(fillWithNoise(x, 0), y);
    return y;
  };
  const y = resultOf(plan);
  const layouts = plan.input === "real" ? REAL_LAYOUTS : ["full"] as const;
  const found = layouts.find((layout) => {
    const reference = layout === "full" ? dft(n) : realDft(n, layout);
    return reference.rows === plan.rows && widthOf(reference.output) === widthOf(plan.output) &&
      resultOf(reference).every((value, at) => Math.abs(value - y[at]) <= TOLERANCE * Math.sqrt(n));
  });
  if (found) return found;
  throw new FftError(
    "invalid-plan",
    `plan must be the forward transform of ${n} points, but got ${plan}: run other plans with compile`,
  );
}
