/**
 * The stages of plans and maps in a row. Each stretch of plans is lowered by itself, so its gains,
 * diagonals and permutations stay on their own side of the maps around it.
 */

import { isModerateGain } from "../../../core/floats.ts";
import { lastOf } from "../../../core/lists.ts";
import { MOST_MAPS } from "../../../core/tuning.ts";
import type { Mapping, Pipeline } from "../../../plan/pipelines/values.ts";
import { compose } from "../../../plan/terms/combinators.ts";
import { identity } from "../../../plan/terms/operators.ts";
import { affine, complexAt } from "../../../plan/terms/piece.ts";
import { fieldAfter, widthOf } from "../../../plan/terms/sides.ts";
import { isIdentity } from "../../../plan/terms/tables.ts";
import type { Field, Plan } from "../../../plan/terms/term.ts";
import { type Elementwise, wordOf } from "../../program/maps.ts";
import type { Mapped, Stage } from "../stages/stage.ts";
import { traceMaps } from "./trace_maps.ts";
import type { Lowerer, Work } from "./work.ts";

/** The c of a plan that is just c · I, if c is real, and neither huge nor tiny. */
export function factorOf(plan: Plan): number | undefined {
  const isScaled = plan.kind === "scale" && plan.factor[1] === 0;
  const [factor, bare] = isScaled ? [plan.factor[0], plan.term] : [1, plan];
  return isIdentity(bare) && isModerateGain(factor) ? factor : undefined;
}

/** Some steps, with each stretch of plans as one product. */
export function inStretches(steps: readonly (Plan | Mapping)[]): (Plan | Mapping)[] {
  const stretches: (Plan[] | Mapping)[] = [];
  for (const step of steps) {
    const last = lastOf(stretches);
    if (step.kind === "map") stretches.push(step);
    else if (Array.isArray(last)) last.unshift(step);
    else stretches.push([step]);
  }
  return stretches.map((stretch) => Array.isArray(stretch) ? compose(...stretch) : stretch);
}

function mapStage(steps: readonly Elementwise[], size: number, field: Field): Stage {
  const real = [affine(0, 1)];
  const [reads, writes] = [{ at: field === "real" ? real : complexAt(0, 1) }, { at: real }];
  const body: Mapped = {
    kind: "maps",
    steps,
    trace: (...how) => traceMaps(steps, widthOf(field), ...how),
  };
  const nest = { counts: [size], reads, writes, body, tables: [], gain: 1 };
  return { from: size * widthOf(field), to: size, nests: [nest], does: steps.map(wordOf) };
}

/** The stages of some steps, on `size` elements of a field. Maps in a row share one. */
export function stagesOfSteps(
  steps: readonly (Plan | Mapping)[],
  size: number,
  field: Field,
  { lowerPlan }: Lowerer,
): Stage[] {
  const stages: Stage[] = [];
  let maps: Elementwise[] = [];

  function finishMaps(): void {
    if (maps.length === 0) return;
    stages.push(mapStage(maps, size, field));
    [maps, field] = [[], "real"];
  }

  for (const step of inStretches(steps)) {
    if (maps.length === MOST_MAPS) finishMaps();
    if (step.kind === "map") maps.push({ name: step.name, value: step.value ?? 0 });
    else if (factorOf(step) === 1) continue;
    else if (maps.length > 0 && factorOf(step)) {
      maps.push({ name: "times", value: factorOf(step)! });
    } else {
      finishMaps();
      stages.push(...lowerPlan(step, field));
      [size, field] = [step.rows, fieldAfter(step, field)];
    }
  }
  finishMaps();
  return stages.length > 0 ? stages : lowerPlan(identity(size), field);
}

/** A plan or a pipeline as work for the compiler. */
export function workOf(given: Plan | Pipeline): Work {
  if (given.kind !== "pipeline") return given;
  const { steps, rows, columns, input, output } = given;
  const stagesWith = (lowerer: Lowerer): Stage[] => stagesOfSteps(steps, columns, input, lowerer);
  return { kind: "composite", rows, columns, input, output, stagesWith };
}
