/** What the compiler takes: anything of fixed sizes, which can become one program. */

import type { Sided } from "../../../plan/terms/sides.ts";
import type { Field, Plan } from "../../../plan/terms/term.ts";
import type { Setup } from "../stages/setup.ts";
import type { Routine, Stage } from "../stages/stage.ts";

/** What lowering can do for whatever is made of plans. */
export interface Lowerer {
  readonly setup: Setup;
  /** The stages of a plan, on data of a field. */
  readonly lowerPlan: (plan: Plan, field: Field) => Stage[];
  /** Some stages as a routine that can be called. */
  readonly routineOf: (stages: readonly Stage[]) => Routine;
}

/**
 * A pipeline, or a block of a job. It brings the function that lowers it, so the bundle of a program that
 * runs only plans holds nothing of maps and blocks.
 */
export interface Composite extends Sided {
  readonly kind: "composite";
  readonly stagesWith: (lowerer: Lowerer) => Stage[];
}

/** A plan, or such a thing. */
export type Work = Plan | Composite;
