/**
 * Bare terms, for the formulas that the library writes itself. Nothing here is checked or frozen,
 * so the compiler neither spends time on that nor carries the code. A term that goes out to a caller
 * passes through `seal`, and only then has its `viaReal` and `depth`. Each builder is described at
 * the public function of its name.
 */

import { product, sum } from "../core/integers.ts";
import type {
  Combination,
  Complex,
  Convolution,
  Derived,
  Field,
  Operator,
  Plan,
  Sign,
} from "./term.ts";

/** A term of some size and field. It is square, and keeps its field, unless more is given. */
export function term(
  body: Operator | Combination | Convolution | Derived,
  rows: number,
  input: Field | "either",
  columns: number = rows,
  output: Field | "either" = input,
): Plan {
  return { ...body, rows, columns, input, output } as Plan;
}

/** The terms that a term is made of. */
export function partsOf(term: Plan): readonly Plan[] {
  return "terms" in term ? term.terms : "term" in term ? [term.term] : [];
}

/** A copy of a term with its two sides exchanged, and all else as it was. */
export function withSidesExchanged(term: Plan): Plan {
  return {
    ...term,
    rows: term.columns,
    columns: term.rows,
    input: term.output,
    output: term.input,
  };
}

/** I_n. */
export function identity(n: number, field: Field | "either" = "either"): Plan {
  return term({ kind: "identity" }, n, field);
}

/** W_n. */
export function dft(n: number, sign: Sign = -1): Plan {
  return term({ kind: "dft", sign }, n, "complex");
}

/** P^a_b. */
export function stride(a: number, b: number): Plan {
  return term({ kind: "stride", a, b }, a * b, "either");
}

/** D^a_b. */
export function twiddle(a: number, b: number, sign: Sign): Plan {
  return term({ kind: "twiddle", a, b, sign }, a * b, "complex");
}

/** The diagonal of some entries. */
export function diagonal(entries: readonly Complex[]): Plan {
  const field = entries.some(([, im]) => im) ? "complex" : "either";
  return term({ kind: "diagonal", entries }, entries.length, field);
}

/** I_{rows × columns}. */
export function resize(rows: number, columns: number): Plan {
  return term({ kind: "resize" }, rows, "either", columns);
}

/** Whether a term has fields of its own. */
export function hasField(term: Plan): boolean {
  return term.input !== "either";
}

/** A B …. */
export function compose(...terms: Plan[]): Plan {
  if (terms.length === 1) return terms[0];
  const typed = terms.filter(hasField);
  return term(
    { kind: "compose", terms },
    terms[0].rows,
    typed.at(-1)?.input ?? "either",
    terms.at(-1)!.columns,
    typed[0]?.output,
  );
}

function sideBySide(kind: "kron" | "directSum", total: typeof sum, terms: Plan[]): Plan {
  if (terms.length === 1) return terms[0];
  const lead = terms.find((term) => term.input !== term.output) ?? terms.find(hasField) ?? terms[0];
  return term(
    { kind, terms },
    total(terms.map((term) => term.rows)),
    lead.input,
    total(terms.map((term) => term.columns)),
    lead.output,
  );
}

/** A ⊗ B ⊗ …. */
export function kron(...terms: Plan[]): Plan {
  return sideBySide("kron", product, terms);
}

/** A ⊕ B ⊕ …. */
export function directSum(...terms: Plan[]): Plan {
  return sideBySide("directSum", sum, terms);
}

/** A term times a real number. */
export function scale(factor: number, part: Plan): Plan {
  const { rows, columns, input, output } = part;
  return term({ kind: "scale", factor: [factor, 0], term: part }, rows, input, columns, output);
}

/** I_count ⊗ term, without an I_1. */
export function repeat(count: number, term: Plan): Plan {
  return count === 1 ? term : kron(identity(count), term);
}

/** term ⊗ I_count, without an I_1. */
export function interleave(term: Plan, count: number): Plan {
  return count === 1 ? term : kron(term, identity(count));
}
