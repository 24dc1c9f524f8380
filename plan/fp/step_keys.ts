import type { Step } from "../pipelines/values.ts";
import { isPlan } from "../terms/is_plan.ts";
import { numbering } from "../terms/walk.ts";

/** A function that gives two steps the same text exactly when they are written alike. */
export function stepKeys(): (step: Step) => string {
  const numberOf = numbering();
  return (step) => JSON.stringify(step, (_, value) => isPlan(value) ? numberOf(value) : value);
}
