import { checkUnary } from "../../core/arguments.ts";
import { checkLimit } from "../../core/limits.ts";
import { checkPlan } from "../terms/is_plan.ts";
import type { Complex, Plan } from "../terms/term.ts";
import { toMatrix } from "./to_matrix.ts";

/** The matrix of a term that is small enough to draw, with what is only rounding set to 0 or ±1. */
export function tidyMatrix(plan: Plan): Complex[][] {
  checkLimit("the size of a term to draw", Math.max(plan.rows, plan.columns), "pictureSize");
  const matrix = toMatrix(plan);
  const rounding = 1e-12 * matrix.flat(2).reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const tidy = (x: number): number =>
    [0, 1, -1].find((whole) => Math.abs(x - whole) <= rounding) ?? x;
  return matrix.map((row) => row.map(([re, im]) => [tidy(re), tidy(im)]));
}

/**
 * A picture of a small plan's matrix for the terminal: `·` is zero, `1` is one, `-` is minus one
 * and `●` is any other number.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { dft, identity, kron, sparsity } from "@kron/fft/plan";
 *
 * assert.equal(sparsity(kron(dft(2), identity(2))), "1 · 1 ·\n· 1 · 1\n1 · - ·\n· 1 · -");
 * ```
 */
export function sparsity(plan: Plan): string {
  checkUnary(arguments);
  const mark = ([re, im]: Complex): string => (im === 0 && "-·1"[[-1, 0, 1].indexOf(re)]) || "●";
  return tidyMatrix(checkPlan("plan", plan)).map((row) => row.map(mark).join(" ")).join("\n");
}
