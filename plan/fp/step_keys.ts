import type { Step } from "../pipelines/values.ts";
import { isPlan } from "../terms/is_plan.ts";
import { numbering } from "../terms/walk.ts";

/** A function that gives two steps the same text exactly when they are written alike. */
export function stepKeys(): (step: Step) => string {
  const numberOf = numbering();
  function canonical(_: string, value: unknown): unknown {
    if (isPlan(value)) return numberOf(value);
    if (typeof value !== "object" || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value!).sort(([a], [b]) => a < b ? -1 : 1));
  }
  return (step) => JSON.stringify(step, canonical);
}
