/** The one place where a term is made. */

import { checkLimit } from "../../core/limits.ts";
import { BRAND } from "./is_plan.ts";
import { show } from "./show.ts";
import { type Field, partsOf, type Plan, type TermBody } from "./term.ts";
import { toLatex } from "./to_latex.ts";

/** The size and field of what a term takes, or gives. */
export type End = readonly [size: number, field: Field | "either"];

/** The properties by which a value prints. None is enumerable, so that it compares and serialises as plain data. */
export function printedBy<T>(
  asText: (value: T) => string,
  asLatex: (value: T) => string,
): PropertyDescriptorMap {
  function inspect(this: T): string {
    return asText(this);
  }
  function display(this: T): Record<string, string> {
    return { "text/plain": asText(this), "text/latex": `$$${asLatex(this)}$$` };
  }
  return {
    [Symbol.for("nodejs.util.inspect.custom")]: { value: Object.freeze(inspect) },
    [Symbol.for("Jupyter.display")]: { value: Object.freeze(display) },
    toString: { value: inspect },
  };
}

const HIDDEN: PropertyDescriptorMap = { [BRAND]: { value: true }, ...printedBy(show, toLatex) };

/** Freezes a value, and all that it holds. */
export function freezeDeeply(value: unknown): void {
  if ((typeof value !== "object" && typeof value !== "function") || Object.isFrozen(value)) return;
  for (const item of Array.isArray(value) ? value : Object.values(value!)) freezeDeeply(item);
  Object.freeze(value);
}

/** Set while the library builds terms for itself. */
let isWrapping = false;

/**
 * Does some work in which the library puts a few levels of its own around a caller's plan. They do not
 * count towards `limits.depth`, so a plan that could be built can be run.
 */
export function wrapping<T>(work: () => T): T {
  const before = isWrapping;
  isWrapping = true;
  try {
    return work();
  } finally {
    isWrapping = before;
  }
}

/**
 * A term that is within the limits, prints, and is frozen. So is all that `body` holds, which must
 * therefore include no array of the caller's. It gives what it takes, unless `to` says otherwise.
 */
export function makeTerm(body: TermBody, from: End, to: End = from): Plan {
  const [[columns, input], [rows, output]] = [from, to];
  const parts = partsOf(body);
  const viaReal = input === "real" || output === "real" || parts.some((part) => part.viaReal);
  const depth = 1 + parts.reduce((deepest, part) => Math.max(deepest, part.depth), 0);
  checkLimit("the size of a term", Math.max(rows, columns), "termSize");
  if (!isWrapping) checkLimit("the depth of a term", depth, "depth");
  const term = { ...body, rows, columns, input, output, viaReal, depth };
  // A formula follows from its term's other fields, and holds functions.
  if ("formula" in term) Object.defineProperty(term, "formula", { enumerable: false });
  // Likewise the function that works out a recipe: without it, equal diagonals compare as equal.
  if (term.kind === "weights") {
    Object.defineProperty(term, "entries", {
      value: Object.freeze(term.entries),
      enumerable: false,
    });
  }
  freezeDeeply(Object.defineProperties(term, HIDDEN));
  return term;
}

/** What a term takes, and what it gives. */
export function endsOf({ rows, columns, input, output }: Plan): [from: End, to: End] {
  return [[columns, input], [rows, output]];
}
