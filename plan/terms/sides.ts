import { product } from "../../core/integers.ts";
import { type Field, hasField, type Plan, type Term } from "./term.ts";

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

/** The sizes and fields of anything that has two sides. */
export type Sided = Pick<Plan, "rows" | "columns" | "input" | "output">;

/** The numbers that a term takes, and those that it gives. */
export function lengthsOf({ rows, columns, input, output }: Sided): [from: number, to: number] {
  return [columns * widthOf(input), rows * widthOf(output)];
}

/** A side of some elements. Without a field of their own they are complex. */
export function sideOf(size: number, field: Field | "either"): Side {
  const length = size * widthOf(field);
  return Object.freeze({ size, field: field === "real" ? field : "complex", length });
}

/** The field of a plan's input, when it stands alone. */
export function fieldBefore({ input }: Pick<Plan, "input">): Field {
  return input === "real" ? "real" : "complex";
}

/** The field that a term leaves its data in. */
export function fieldAfter(term: Pick<Plan, "output">, field: Field): Field {
  return term.output === "either" ? field : term.output;
}

/** I_outer ⊗ term ⊗ I_inner, on data of a field. */
export interface Axis {
  readonly outer: number;
  readonly term: Plan;
  readonly inner: number;
  readonly field: Field;
}

/**
 * The places of a Kronecker product's terms, in the order they act. Each acts while the data has its
 * field; within that, terms that shrink the data act first, so it never outgrows both sides.
 */
function turnsOf({ terms, input }: Term<"kron">): number[] {
  const changing = terms.find((term) => term.input !== term.output);
  const turn = (term: Plan): number => {
    if (term === changing) return 1;
    const late = hasField(term) ? changing && term.input !== input : term.rows > term.columns;
    return late ? 2 : 0;
  };
  const growth = (term: Plan): number => Math.sign(term.rows - term.columns);
  return [...terms.keys()].reverse()
    .sort((a, b) => turn(terms[a]) - turn(terms[b]) || growth(terms[a]) - growth(terms[b]));
}

/** A product as a sequence, in the order it acts on data of a field: A ⊗ B is (A ⊗ I)(I ⊗ B). */
export function axesOf(whole: Term<"compose" | "kron">, field: Field): Axis[] {
  const { terms } = whole;
  const sizes = whole.kind === "kron" ? terms.map(({ columns }) => columns) : [];
  return (whole.kind === "kron" ? turnsOf(whole) : [...terms.keys()].reverse()).map((index) => {
    const term = terms[index];
    const [outer, inner] = [product(sizes.slice(0, index)), product(sizes.slice(index + 1))];
    if (whole.kind === "kron") sizes[index] = term.rows;
    // Complex data is real data with one more axis, of its two parts.
    if (term.input === "real" && field === "complex") {
      return { outer, term, inner: 2 * inner, field: "real" };
    }
    const axis = { outer, term, inner, field };
    field = fieldAfter(term, field);
    return axis;
  });
}
