import { product } from "../core/integers.ts";
import { hasField } from "./build.ts";
import { checkPlan } from "./is_plan.ts";
import type { Field, Plan, Term } from "./term.ts";

/** One side of a plan. */
export interface Side {
  /** How many real or complex elements it has. */
  readonly size: number;
  /** Whether they are real or complex. */
  readonly field: Field;
  /** The length of an array that holds them: complex elements are interleaved. */
  readonly length: number;
}

/** How many numbers hold one element. */
export function widthOf(field: Field | "either"): 1 | 2 {
  return field === "real" ? 1 : 2;
}

/** The numbers that a term takes, and those that it gives. */
export function lengthsOf({ rows, columns, input, output }: Plan): [from: number, to: number] {
  return [columns * widthOf(input), rows * widthOf(output)];
}

/**
 * The size and field of what a plan takes and gives.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { realDft, sides } from "@kron/fft/plan";
 *
 * assert.deepEqual(sides(realDft(6, "half")).output, { size: 4, field: "complex", length: 8 });
 * ```
 */
export function sides(plan: Plan): { readonly input: Side; readonly output: Side } {
  const { rows, columns, input, output } = checkPlan("plan", plan);
  const side = (size: number, field: Field | "either"): Side =>
    Object.freeze({
      size,
      field: field === "real" ? field : "complex",
      length: size * widthOf(field),
    });
  return Object.freeze({ input: side(columns, input), output: side(rows, output) });
}

/** The field that a term leaves its data in. */
export function fieldAfter(term: Plan, field: Field): Field {
  return term.output === "either" ? field : term.output;
}

/** I_outer ⊗ term ⊗ I_inner. */
export interface Axis {
  readonly outer: number;
  readonly term: Plan;
  readonly inner: number;
}

/**
 * A Kronecker product as a sequence, by A ⊗ B = (A ⊗ I)(I ⊗ B). Each term acts while the data has
 * its field; within that, terms that shrink the data act first, so it never outgrows both sides.
 */
export function axesOf({ terms, input }: Term<"kron">): Axis[] {
  const changing = terms.find((term) => term.input !== term.output);
  const turn = (term: Plan): number => {
    if (term === changing) return 1;
    const late = hasField(term) ? changing && term.input !== input : term.rows > term.columns;
    return late ? 2 : 0;
  };
  const growth = (term: Plan): number => Math.sign(term.rows - term.columns);
  const sizes = terms.map((term) => term.columns);
  return [...terms.entries()].reverse()
    .sort(([, a], [, b]) => turn(a) - turn(b) || growth(a) - growth(b))
    .map(([index, term]) => {
      sizes[index] = term.rows;
      return {
        outer: product(sizes.slice(0, index)),
        term,
        inner: product(sizes.slice(index + 1)),
      };
    });
}
