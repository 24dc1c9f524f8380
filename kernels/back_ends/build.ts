/** Runs the compiler for one back end, and lends it and the runtime what they cannot make themselves. */

import type { Precision } from "../../core/floats.ts";
import { LONGEST_ON_CLOSURES, OPERATION_BYTES } from "../../core/tuning.ts";
import type { Module } from "../../plan/modules/arithmetic.ts";
import { type Trace, trace } from "../../plan/modules/trace.ts";
import { createLists } from "../../plan/recipes/lists.ts";
import type { SpectrumOf } from "../../plan/recipes/recipe.ts";
import { dft } from "../../plan/terms/operators.ts";
import type { Work } from "../compiler/lowering/work.ts";
import type { BackEnd } from "./back_end.ts";
import { closures } from "./closures.ts";
import { routineFor } from "../compiler/passes.ts";
import type { Setup } from "../compiler/stages/setup.ts";
import type { Use } from "../compiler/targets/common/built.ts";
import { cached } from "../runtime/common/cache.ts";
import type { Loaded } from "../runtime/common/kernel.ts";

/** The trace of a module. Plans of different lengths mostly share their modules. */
function traceOf(module: Module, fused: boolean): Trace {
  if (module.singleUse) return trace(module, fused);
  return cached(
    { job: fused ? "fused trace" : "trace", n: module.inputs, detail: module.name },
    () => {
      const made = trace(module, fused);
      return { ...made, bytes: OPERATION_BYTES * made.operations.length };
    },
  );
}

/** The DFT that works out the spectrum in a convolution's table, for the back end that will run it. */
export function transformFor(runner: BackEnd): SpectrumOf {
  return (z) => {
    const n = z.length / 2;
    const backend = n <= LONGEST_ON_CLOSURES ? closures : runner;
    const { kernel } = cached({ job: "spectrum", n, backend }, () => {
      const { createKernel, bytes } = load(dft(n), "f64", backend);
      return { kernel: createKernel(), bytes };
    });
    kernel(z, z);
    return z;
  };
}

/** What the compiler is given for a back end. */
export function setupFor(backEnd: BackEnd, precision: Precision): Setup {
  return {
    machine: backEnd.machine,
    precision,
    lists: createLists(transformFor(backEnd)),
    traceOf,
  };
}

/** The program of a plan. */
export function programOf<Program>(
  plan: Work,
  precision: Precision,
  backEnd: BackEnd<Program>,
  use: Use,
): Program {
  const setup = setupFor(backEnd, precision);
  return backEnd.build(routineFor(plan, setup), setup, use).program;
}

/** A plan compiled, and loaded for the caller's arrays. */
export function load(plan: Work, precision: Precision, backEnd: BackEnd): Loaded {
  return backEnd.load(programOf(plan, precision, backEnd, "kernel"), transformFor(backEnd));
}
