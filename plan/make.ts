/** The one place where a term comes into being. */

import { checkLimit } from "../core/limits.ts";
import { show } from "./inspect/show.ts";
import { toLatex } from "./inspect/to_latex.ts";
import { BRAND } from "./is_plan.ts";
import type { Combination, Convolution, Derived, Field, Operator, Plan, Shape } from "./term.ts";

function inspect(this: Plan): string {
  return show(this);
}

function display(this: Plan): Record<string, string> {
  return { "text/plain": show(this), "text/latex": `$$${toLatex(this)}$$` };
}

// Not enumerable, so that plans compare and serialise as plain data.
const HIDDEN: PropertyDescriptorMap = {
  [BRAND]: { value: true },
  [Symbol.for("nodejs.util.inspect.custom")]: { value: Object.freeze(inspect) },
  [Symbol.for("Jupyter.display")]: { value: Object.freeze(display) },
  toString: { value: inspect },
};

/** The shape of an operator. */
export function shape(
  rows: number,
  columns: number,
  input: Field | "either",
  output: Field | "either" = input,
): Shape {
  return { rows, columns, input, output, viaReal: input === "real" || output === "real", depth: 1 };
}

/** Freezes a term whose arguments have been checked. Arrays in it must be frozen already. */
export function make(body: Operator | Combination | Convolution | Derived, sides: Shape): Plan {
  checkLimit("the size of a term", Math.max(sides.rows, sides.columns), "termSize");
  checkLimit("the depth of a term", sides.depth, "depth");
  const term = Object.defineProperties({ ...body, ...sides }, HIDDEN);
  // A formula follows from its term's other fields, and holds functions.
  if ("formula" in term) Object.defineProperty(term, "formula", { enumerable: false });
  return Object.freeze(term);
}
