/** The one place where a bare term becomes a plan that a caller may hold. */

import { checkLimit, DEPTH, TERM_SIZE } from "../core/limits.ts";
import { partsOf } from "./build.ts";
import { show } from "./inspect/show.ts";
import { toLatex } from "./inspect/to_latex.ts";
import { BRAND, isPlan } from "./is_plan.ts";
import type { Plan } from "./term.ts";

function inspect(this: Plan): string {
  return show(this);
}

function display(this: Plan): Record<string, string> {
  return { "text/plain": show(this), "text/latex": `$$${toLatex(this)}$$` };
}

/** None of these is enumerable, so that plans compare and serialise as plain data. */
function hiddenProperties(): PropertyDescriptorMap {
  return {
    [BRAND]: { value: true },
    [Symbol.for("nodejs.util.inspect.custom")]: { value: Object.freeze(inspect) },
    [Symbol.for("Jupyter.display")]: { value: Object.freeze(display) },
    toString: { value: inspect },
  };
}

const HIDDEN = /* @__PURE__ */ hiddenProperties();

function freezeDeeply(value: unknown): void {
  if ((typeof value !== "object" && typeof value !== "function") || Object.isFrozen(value)) return;
  (Array.isArray(value) ? value : Object.values(value!)).forEach(freezeDeeply);
  Object.freeze(value);
}

/**
 * Holds a term and all its parts to the limits, marks them as plans, teaches them to print, and
 * freezes them. It does so in place, so the term must hold no array of the caller's.
 */
export function seal(term: Plan): Plan {
  if (isPlan(term as unknown)) return term;
  const parts = partsOf(term).map(seal);
  const viaReal = [term.input, term.output].includes("real") || parts.some((part) => part.viaReal);
  const depth = 1 + Math.max(0, ...parts.map((part) => part.depth));
  checkLimit("the size of a term", Math.max(term.rows, term.columns), TERM_SIZE);
  checkLimit("the depth of a term", depth, DEPTH);
  Object.assign(term, { viaReal, depth });
  // A formula follows from its term's other fields, and holds functions.
  if ("formula" in term) {
    Object.defineProperty(term, "formula", { value: seal(term.formula), enumerable: false });
  }
  freezeDeeply(Object.defineProperties(term, HIDDEN));
  return term;
}
