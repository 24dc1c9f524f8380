import type { Plan } from "../term.ts";

/** The formula of a plan. */
export function show(plan: Plan): string {
  return `${plan.kind}(${plan.rows})`;
}
