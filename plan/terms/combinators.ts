/** Terms made of terms. Sizes and fields are checked as each is built. */

import { checkArity } from "../../core/arguments.ts";
import { checkList } from "../../core/check.ts";
import { FftError } from "../../core/error.ts";
import { product, sum } from "../../core/integers.ts";
import { lastOf, spliced } from "../../core/lists.ts";
import { checkPlan, isPlan } from "./is_plan.ts";
import { endsOf, makeTerm } from "./make.ts";
import { checkComplex, identity } from "./operators.ts";
import { show } from "./show.ts";
import { hasField, partsOf, type Plan } from "./term.ts";

function checkTerms(kind: string, terms: readonly Plan[]): void {
  checkList(`${kind}'s terms`, terms, checkPlan, "parts");
}

function clash(kind: string, a: Plan, b: Plan): never {
  const [left, right] = [a, b].map((term) => `${show(term)} (${term.input} to ${term.output})`);
  throw new FftError("field-mismatch", `${kind} needs fields that fit, but got ${left}, ${right}`);
}

/** Whether a term is complex on both sides but real inside, and so need not commute with i. */
export function isOnlyRealLinear(term: Plan): boolean {
  return term.viaReal && term.input === "complex" && term.output === "complex";
}

function combined(kind: "kron" | "directSum", terms: readonly Plan[], lead: Plan): Plan {
  const total = kind === "kron" ? product : sum;
  return terms.length === 1 ? terms[0] : makeTerm(
    { kind, terms },
    [total(terms.map(({ columns }) => columns)), lead.input],
    [total(terms.map(({ rows }) => rows)), lead.output],
  );
}

/**
 * {@linkcode kron} without its guard against real and complex terms that nothing joins. There the
 * real ones act on the real parts and on the imaginary parts alike.
 */
export function kroneckerProduct(...terms: Plan[]): Plan {
  checkTerms("kron", terms);
  const typed = terms.filter(hasField);
  const crosses = (term: Plan): boolean => term.input !== term.output || isOnlyRealLinear(term);
  const lead = typed.find(crosses) ?? typed.find(({ input }) => input === "complex") ?? typed[0];
  for (const other of spliced(typed, typed.indexOf(lead), 1)) {
    if (crosses(other) || isOnlyRealLinear(lead)) clash("kron", lead, other);
  }
  return combined("kron", terms, lead ?? terms[0]);
}

/**
 * A ⊗ B ⊗ …: the Kronecker product. On row-major data, each term acts along its own axis.
 *
 * One term may go from real to complex or back; the other terms then act on the side whose field
 * they have, so `kron(dft(4), realDft(6, "half"))` is the real transform of a 4 × 6 array.
 */
export function kron(...terms: Plan[]): Plan {
  const whole = kroneckerProduct(...terms);
  const typed = terms.filter(hasField);
  const stray = whole.input === whole.output && typed.find(({ input }) => input !== typed[0].input);
  return stray ? clash("kron", typed[0], stray) : whole;
}

/**
 * A B …: the matrix product. The last term acts first.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compose, dft, equivalent, identity, kron, stride, twiddle } from "@kron/fft/plan";
 *
 * const w12 = compose(
 *   kron(dft(4), identity(3)),
 *   stride(3, 4),
 *   twiddle(3, 4),
 *   kron(dft(3), identity(4)),
 * );
 * assert.ok(equivalent(w12, dft(12)));
 * ```
 */
export function compose(...terms: Plan[]): Plan {
  checkTerms("compose", terms);
  terms.slice(1).forEach((right, index) => {
    const left = terms[index];
    if (left.columns === right.rows) return;
    throw new FftError(
      "size-mismatch",
      `compose needs sizes that fit, but ${show(left)} takes ${left.columns} elements ` +
        `and ${show(right)} gives ${right.rows}`,
    );
  });
  const typed = terms.filter(hasField);
  typed.slice(1).forEach((right, index) => {
    if (typed[index].input !== right.output) clash("compose", typed[index], right);
  });
  return terms.length === 1 ? terms[0] : makeTerm(
    { kind: "compose", terms },
    [lastOf(terms).columns, lastOf(typed)?.input ?? "either"],
    [terms[0].rows, typed[0]?.output ?? "either"],
  );
}

/** A ⊕ B ⊕ …: the block-diagonal matrix. Each term acts on its own stretch of the vector. */
export function directSum(...terms: Plan[]): Plan {
  checkTerms("directSum", terms);
  const lead = terms.find(hasField) ?? terms[0];
  const { input, output } = lead;
  for (const term of terms) {
    const same = term.input === input && term.output === output;
    if (!(term.input === "either" ? input === output : same)) clash("directSum", lead, term);
  }
  return combined("directSum", terms, lead);
}

/** A term times a number or `[re, im]`. Only a term with nothing real in it takes a complex one. */
export function scale(factor: number | readonly number[], term: Plan): Plan {
  checkArity(arguments, 2);
  if (isPlan(factor)) {
    throw new FftError("invalid-argument", "the factor must come first, as in scale(2, plan)");
  }
  const body = { kind: "scale", factor: checkComplex("factor", factor), term } as const;
  const { rows, columns, viaReal } = checkPlan("term", term);
  if (body.factor[1] === 0) return makeTerm(body, ...endsOf(term));
  if (viaReal) {
    throw new FftError(
      "field-mismatch",
      `factor must be real to scale ${show(term)}, but got [${factor}]: compose with a diagonal`,
    );
  }
  return makeTerm(body, [columns, "complex"], [rows, "complex"]);
}

/** I_count ⊗ term, without an I_1. */
export function repeat(count: number, term: Plan): Plan {
  return count === 1 ? term : kron(identity(count), term);
}

/** term ⊗ I_count, without an I_1. */
export function interleave(term: Plan, count: number): Plan {
  return count === 1 ? term : kron(term, identity(count));
}

/** A term with other parts; the term itself if they are the same. */
export function withParts(term: Plan, parts: readonly Plan[]): Plan {
  const old = partsOf(term);
  if (parts.length === old.length && parts.every((part, at) => part === old[at])) return term;
  if (term.kind === "scale") return scale(term.factor, parts[0]);
  if (term.kind === "kron") return kroneckerProduct(...parts);
  return term.kind === "compose" ? compose(...parts) : directSum(...parts);
}
