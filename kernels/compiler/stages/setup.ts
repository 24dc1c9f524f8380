import type { Machine } from "../../../core/machine.ts";
import type { Situation } from "../../../plan/costs/passes.ts";
import type { Module } from "../../../plan/modules/arithmetic.ts";
import type { Trace } from "../../../plan/modules/trace.ts";
import type { Lists } from "../../../plan/recipes/recipe.ts";
import type { Stage } from "./stage.ts";

/** All that the compiler is given besides the plan. It asks the host nothing, and keeps nothing. */
export interface Setup<M extends Machine = Machine> extends Situation<M> {
  /** Works out recipes, for the few numbers that go into the code itself. */
  readonly lists: Lists;
  /** The function `trace`, or one that remembers its results. */
  readonly traceOf: (module: Module, fused: boolean) => Trace;
  /** Is shown the stages of each routine after lowering, and after each pass. The main one is last. */
  readonly watch?: (pass: string, stages: readonly Stage[]) => void;
}
