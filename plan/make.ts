/** The one place where a term comes into being, and the test that a value did. */

import { refuse } from "../core/error.ts";
import { checkLimit } from "../core/limits.ts";
import { show } from "./inspect/show.ts";
import type { Combination, Convolution, Derived, Field, Operator, Plan, Shape } from "./term.ts";

const BRAND = Symbol.for("@kron/fft/plan");

function inspect(this: Plan): string {
  return show(this);
}

// Not enumerable, so that plans compare and serialise as plain data.
const HIDDEN: PropertyDescriptorMap = {
  [BRAND]: { value: true },
  [Symbol.for("nodejs.util.inspect.custom")]: { value: Object.freeze(inspect) },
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

/** Whether a value is a plan built by this package. */
export function isPlan(value: unknown): value is Plan {
  return typeof value === "object" && value !== null && Object.hasOwn(value, BRAND);
}

/** Refuses all but a plan built by this package, whose sizes can be trusted. */
export function checkPlan(name: string, value: unknown): Plan {
  if (isPlan(value)) return value;
  const needed = "a plan from @kron/fft/plan (a copied or stored one needs PlanCodec)";
  return refuse("invalid-plan", name, needed, value);
}
