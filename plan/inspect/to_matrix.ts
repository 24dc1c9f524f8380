import { checkUnary } from "../../core/arguments.ts";
import { FftError } from "../../core/error.ts";
import { tabulate } from "../../core/integers.ts";
import { checkLimit } from "../../core/limits.ts";
import { evaluator } from "../semantics/evaluate.ts";
import { isOnlyRealLinear } from "../terms/combinators.ts";
import { checkPlan } from "../terms/is_plan.ts";
import { show } from "../terms/show.ts";
import { widthOf } from "../terms/sides.ts";
import type { Plan } from "../terms/term.ts";

/** A difference this small beside the largest entry is rounding. */
const ROUNDING = 1e-9;

/**
 * The matrix of a plan, as rows of `[re, im]`. A plan from complex to real is the real part of
 * its matrix's product. One that is real only in the middle may have no matrix, and is refused.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { dft, toMatrix } from "@kron/fft/plan";
 *
 * assert.deepEqual(toMatrix(dft(4))[1], [[1, 0], [0, -1], [-1, 0], [0, 1]]);
 * ```
 */
export function toMatrix(plan: Plan): [re: number, im: number][][] {
  checkUnary(arguments);
  const { rows, columns, input, output, viaReal } = checkPlan("plan", plan);
  checkLimit("the number of entries in plan's matrix", rows * columns, "matrixEntries");
  const [from, to] = [widthOf(input), widthOf(output)];
  const act = evaluator(plan, columns);
  const response = (part: number): Float64Array[] =>
    tabulate(
      columns,
      (column) =>
        act(
          new Float64Array(columns * from).fill(1, column * from + part, column * from + part + 1),
        ),
    );
  const ofOne = response(0);
  const ofI = viaReal && from === 2 ? response(1) : undefined;
  if (ofI && isOnlyRealLinear(plan)) {
    const size = ofOne.reduce((most, y) => y.reduce((a, b) => Math.max(a, Math.abs(b)), most), 0);
    const strays = (y: Float64Array, column: number): boolean =>
      y.some((value, at) =>
        Math.abs(value - (at % 2 ? 1 : -1) * ofOne[column][at ^ 1]) > ROUNDING * size
      );
    if (ofI.some(strays)) {
      throw new FftError(
        "field-mismatch",
        `plan must commute with i to have a matrix, but got ${show(plan)}`,
      );
    }
  }
  return tabulate(
    rows,
    (row) =>
      ofOne.map((
        y,
        column,
      ) => [y[row * to] + 0, to === 2 ? y[2 * row + 1] + 0 : 0 - (ofI?.[column][row] ?? 0)]),
  );
}
