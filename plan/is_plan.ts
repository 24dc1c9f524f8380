import { refuse } from "../core/error.ts";
import type { Plan } from "./term.ts";

/** The hidden key that marks a term as built here. */
export const BRAND: symbol = Symbol.for("@kron/fft/plan");

/** Whether a value is a plan built by this package. */
export function isPlan(value: unknown): value is Plan {
  return typeof value === "object" && value !== null && Object.hasOwn(value, BRAND);
}

/** Refuses all but a plan built by this package, whose sizes can be trusted. */
export function checkPlan(name: string, value: unknown): Plan {
  if (isPlan(value)) {
    // The unit of the direct-sum monoid is the only term without a size.
    return value.rows ? value : refuse("invalid-length", `the size of ${name}`, "positive", 0);
  }
  const needed = "a plan from @kron/fft/plan (a copied or stored one needs PlanCodec)";
  return refuse("invalid-plan", name, needed, value);
}
