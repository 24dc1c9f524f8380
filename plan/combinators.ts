/** Terms made of terms. Sizes and fields are checked as each is built. */

import { checkList } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import { product, sum } from "../core/integers.ts";
import { show } from "./inspect/show.ts";
import { checkPlan } from "./is_plan.ts";
import { make } from "./make.ts";
import { checkComplex } from "./operators.ts";
import type { Complex, Plan, Shape } from "./term.ts";

type Sides = Pick<Shape, "rows" | "columns" | "input" | "output">;

function combine(
  kind: "kron" | "compose" | "directSum",
  given: readonly Plan[],
  sidesOf: (terms: readonly Plan[]) => Sides,
): Plan {
  const terms = Object.freeze(checkList(`${kind}'s terms`, given, checkPlan, "parts"));
  if (terms.length === 1) return terms[0];
  const depth = 1 + terms.reduce((deepest, term) => Math.max(deepest, term.depth), 0);
  const viaReal = terms.some((term) => term.viaReal);
  return make({ kind, terms }, { ...sidesOf(terms), viaReal, depth });
}

function clash(kind: string, a: Plan, b: Plan): never {
  const [left, right] = [a, b].map((term) => `${show(term)} (${term.input} to ${term.output})`);
  throw new FftError("field-mismatch", `${kind} needs fields that fit, but got ${left}, ${right}`);
}

function fixed(terms: readonly Plan[]): Plan[] {
  return terms.filter((term) => term.input !== "either");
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
  return combine("kron", terms, (terms) => {
    const typed = fixed(terms);
    const crosses = (term: Plan): boolean => term.input !== term.output || isOnlyRealLinear(term);
    const lead = typed.find(crosses) ?? typed[0] ?? terms[0];
    for (const other of typed.toSpliced(typed.indexOf(lead), 1)) {
      const fits = other.input === lead.input || other.input === lead.output;
      if (!fits || crosses(other) || isOnlyRealLinear(lead)) clash("kron", lead, other);
    }
    return {
      rows: product(terms.map((term) => term.rows)),
      columns: product(terms.map((term) => term.columns)),
      input: lead.input,
      output: lead.output,
    };
  });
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
  return combine("compose", terms, (terms) => {
    terms.slice(1).forEach((right, index) => {
      const left = terms[index];
      if (left.columns === right.rows) return;
      throw new FftError(
        "size-mismatch",
        `compose needs sizes that fit, but ${show(left)} takes ${left.columns} elements ` +
          `and ${show(right)} gives ${right.rows}`,
      );
    });
    const typed = fixed(terms);
    typed.slice(1).forEach((right, index) => {
      if (typed[index].input !== right.output) clash("compose", typed[index], right);
    });
    return {
      rows: terms[0].rows,
      columns: terms.at(-1)!.columns,
      input: typed.at(-1)?.input ?? "either",
      output: typed[0]?.output ?? "either",
    };
  });
}

/** A ⊕ B ⊕ …: the block-diagonal matrix. Each term acts on its own stretch of the vector. */
export function directSum(...terms: Plan[]): Plan {
  return combine("directSum", terms, (terms) => {
    const lead = fixed(terms)[0] ?? terms[0];
    const { input, output } = lead;
    for (const term of terms) {
      const same = term.input === input && term.output === output;
      if (!(term.input === "either" ? input === output : same)) clash("directSum", lead, term);
    }
    return {
      rows: sum(terms.map((term) => term.rows)),
      columns: sum(terms.map((term) => term.columns)),
      input,
      output,
    };
  });
}

/** A term times a number or `[re, im]`. A term with a real part takes only a real factor. */
export function scale(factor: number | Complex, term: Plan): Plan {
  const checked = checkComplex("factor", factor);
  const { rows, columns, input, output, viaReal, depth } = checkPlan("term", term);
  const real = checked[1] === 0;
  if (viaReal && !real) {
    throw new FftError(
      "field-mismatch",
      `factor must be real to scale ${show(term)}, but got [${checked}]: compose with a diagonal`,
    );
  }
  return make({ kind: "scale", factor: checked, term }, {
    rows,
    columns,
    input: real ? input : "complex",
    output: real ? output : "complex",
    viaReal,
    depth: depth + 1,
  });
}
