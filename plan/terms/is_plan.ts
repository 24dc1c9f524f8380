import { checkUnary } from "../../core/arguments.ts";
import { FftError, refuse } from "../../core/error.ts";
import type { Plan } from "./term.ts";

/** The hidden key that marks a term as built here. */
export const BRAND: symbol = Symbol.for("@kron/fft/plan");

/** The hidden key that marks a map, a pipeline or a job. Its value says why that is no plan. */
export const NO_PLAN: symbol = Symbol.for("@kron/fft/pipeline");

/** Whether a value is a map, a pipeline or a job built by this package. */
export function isAbovePlans(value: unknown): boolean {
  return typeof value === "object" && value !== null && Object.hasOwn(value, NO_PLAN);
}

/** Whether a value is a plan built by this package. */
export function isPlan(value: unknown): value is Plan {
  checkUnary(arguments);
  return typeof value === "object" && value !== null && Object.hasOwn(value, BRAND);
}

function remedyFor(value: unknown): string {
  if (Array.isArray(value)) return "spread a list of plans, as in compose(...list)";
  if (typeof value === "number") return `the identity of that size is identity(${value})`;
  if (typeof value === "function") return "call it, as in dft(4); a compiled function is no plan";
  return "a copied or stored one needs PlanCodec";
}

/** Refuses all but a plan built by this package, whose sizes can be trusted. */
export function checkPlan(name: string, value: unknown): Plan {
  if (isAbovePlans(value)) {
    const reason = (value as Record<symbol, string>)[NO_PLAN];
    throw new FftError("invalid-plan", `${name} must be a plan, but ${reason}`);
  }
  if (!isPlan(value)) {
    refuse("invalid-plan", name, `a plan from @kron/fft/plan (${remedyFor(value)})`, value);
  }
  // The unit of the direct-sum monoid is the only term without a size.
  return value.rows ? value : refuse("invalid-length", `the size of ${name}`, "positive", 0);
}
