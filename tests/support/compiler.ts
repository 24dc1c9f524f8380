// The compiler's steps one at a time, with the verifier after each pass.

import { isDeepStrictEqual } from "node:util";
import * as P from "@kron/fft/plan";
import { routineFor } from "../../kernels/compiler/passes.ts";
import { verify } from "../../kernels/compiler/stages/verify.ts";
import { vectorize } from "../../kernels/compiler/vector/vectorize.ts";
import { trace } from "../../plan/modules/trace.ts";
import { createLists } from "../../plan/recipes/lists.ts";
import { evaluator } from "../../plan/semantics/evaluate.ts";

/** The DFT for tables that hold a spectrum. It is the interpreter's, so it needs no compiler. */
export const transform = (z) => evaluator(P.dft(z.length / 2), 1)(z);

/** What the compiler is given. It verifies the stages after each pass. */
export function setupOn(machine, precision = "f64") {
  const lists = createLists(transform);
  let verified = [];
  function watch(_, stages) {
    // Most passes leave most stages alone.
    if (!isDeepStrictEqual(stages, verified)) verify(verified = stages, lists);
  }
  return { machine, precision, lists, traceOf: trace, watch };
}

export function vectorCodeOf(plan, machine, precision, writesOutputOnce = false) {
  const setup = setupOn(machine, precision);
  return vectorize(routineFor(plan, setup), setup, writesOutputOnce);
}
