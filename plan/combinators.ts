/** Terms made of terms. Sizes and fields are checked as each is built. */

import { checkList } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import { PARTS } from "../core/limits.ts";
import * as build from "./build.ts";
import { show } from "./inspect/show.ts";
import { checkPlan } from "./is_plan.ts";
import { checkComplex } from "./operators.ts";
import { seal } from "./seal.ts";
import type { Complex, Plan } from "./term.ts";

function checkTerms(kind: string, terms: readonly Plan[]): void {
  checkList(`${kind}'s terms`, terms, checkPlan, PARTS);
}

function clash(kind: string, a: Plan, b: Plan): never {
  const [left, right] = [a, b].map((term) => `${show(term)} (${term.input} to ${term.output})`);
  throw new FftError("field-mismatch", `${kind} needs fields that fit, but got ${left}, ${right}`);
}

/** Whether a term is complex on both sides but real inside, and so need not commute with i. */
export function isOnlyRealLinear(term: Plan): boolean {
  return term.viaReal && term.input === "complex" && term.output === "complex";
}

/**
 * A ⊗ B ⊗ …: the Kronecker product. On row-major data, each term acts along its own axis.
 *
 * One term may go from real to complex or back; the other terms then act on the side whose field
 * they have, so `kron(dft(4), realDft(6, "half"))` is the real transform of a 4 × 6 array.
 */
export function kron(...terms: Plan[]): Plan {
  checkTerms("kron", terms);
  const typed = terms.filter(build.hasField);
  const crosses = (term: Plan): boolean => term.input !== term.output || isOnlyRealLinear(term);
  const lead = typed.find(crosses) ?? typed[0];
  for (const other of typed.toSpliced(typed.indexOf(lead), 1)) {
    const fits = other.input === lead.input || other.input === lead.output;
    if (!fits || crosses(other) || isOnlyRealLinear(lead)) clash("kron", lead, other);
  }
  return seal(build.kron(...terms));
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
  const typed = terms.filter(build.hasField);
  typed.slice(1).forEach((right, index) => {
    if (typed[index].input !== right.output) clash("compose", typed[index], right);
  });
  return seal(build.compose(...terms));
}

/** A ⊕ B ⊕ …: the block-diagonal matrix. Each term acts on its own stretch of the vector. */
export function directSum(...terms: Plan[]): Plan {
  checkTerms("directSum", terms);
  const lead = terms.find(build.hasField) ?? terms[0];
  const { input, output } = lead;
  for (const term of terms) {
    const same = term.input === input && term.output === output;
    if (!(term.input === "either" ? input === output : same)) clash("directSum", lead, term);
  }
  return seal(build.directSum(...terms));
}

/** A term times a number or `[re, im]`. A term with a real part takes only a real factor. */
export function scale(factor: number | Complex, term: Plan): Plan {
  const checked = checkComplex("factor", factor);
  const { rows, columns, viaReal } = checkPlan("term", term);
  if (checked[1] === 0) return seal(build.scale(checked[0], term));
  if (viaReal) {
    throw new FftError(
      "field-mismatch",
      `factor must be real to scale ${show(term)}, but got [${checked}]: compose with a diagonal`,
    );
  }
  return seal(build.term({ kind: "scale", factor: checked, term }, rows, "complex", columns));
}
