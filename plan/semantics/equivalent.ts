import { checkArity } from "../../core/arguments.ts";
import { allocating } from "../../core/error.ts";
import { fillWithNoise } from "../../core/noise.ts";
import { checkPlan } from "../terms/is_plan.ts";
import { widthOf } from "../terms/sides.ts";
import type { Plan } from "../terms/term.ts";
import { evaluator } from "./evaluate.ts";

/** Far above the rounding of any plan within the limits, and far below any slip in a formula. */
const TOLERANCE = 1e-10;

/** One random vector tells two linear maps apart almost surely. Short ones are cheap to repeat. */
const probesFor = (columns: number): number => columns <= 4096 ? 3 : 1;

/**
 * Whether two plans are the same operator: the same sides, and the same results on seeded random
 * vectors to 1e-10 of the largest number in them. A term that takes either field is compared in
 * the field of the other.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { dft, equivalent, splitRadix } from "@kron/fft/plan";
 *
 * assert.ok(equivalent(splitRadix(4096), dft(4096)));
 * ```
 */
export function equivalent(a: Plan, b: Plan): boolean {
  checkArity(arguments, 2);
  checkPlan("a", a);
  checkPlan("b", b);
  const field = a.input === "real" || b.input === "real" ? "real" : "complex";
  const sidesOf = ({ rows, columns, input, output }: Plan): string =>
    [rows, columns, input, output].map((side) => side === "either" ? field : side).join();
  if (sidesOf(a) !== sidesOf(b)) return false;
  return allocating(() => {
    const actions = [a, b].map((plan) => evaluator(plan, probesFor(a.columns), field));
    for (let seed = 0; seed < probesFor(a.columns); seed++) {
      const x = fillWithNoise(new Float64Array(a.columns * widthOf(field)), seed);
      const [y, z] = actions.map((act) => act(x));
      const size = y.reduce(
        (most, value, at) => Math.max(most, Math.abs(value), Math.abs(z[at])),
        0,
      );
      if (!y.every((value, at) => Math.abs(value - z[at]) <= TOLERANCE * size)) return false;
    }
    return true;
  });
}
