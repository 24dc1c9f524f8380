/** How maps, pipelines and jobs are stored. Like terms, they are rebuilt by their constructors. */

import * as t from "npm:io-ts@^2.2.22/lib/index.js";
import type { Boundary } from "../../core/boundaries.ts";
import { checkList } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import { framed } from "../pipelines/framed.ts";
import { checkSized } from "../pipelines/make.ts";
import { map } from "../pipelines/map.ts";
import { pipeline } from "../pipelines/pipeline.ts";
import { type Mapping, type Step } from "../pipelines/values.ts";
import { checkPlan } from "../terms/is_plan.ts";
import { type Form, form, optionalField } from "./form.ts";

const places = t.array(t.number);

/** A stored pipeline holds no other. One that did could stand for far more steps than it lists. */
function checkPlanOrMap(name: string, step: Step): Step {
  if (step.kind === "pipeline") refuse("invalid-plan", name, "a plan or a map", step.kind);
  return step.kind === "map" ? step : checkPlan(name, step);
}

function checkPart(name: string, step: Step): Step {
  return step.kind === "framed" ? step : checkSized(name, step);
}

/** The forms of all that stands above plans. */
export const STEP_FORMS: ReadonlyMap<string, Form> = new Map<string, Form>([
  form(
    "map",
    { name: t.string, value: optionalField(t.number) },
    ({ name, value }) => ({ name, value }),
    ({ name, value }) => map(name as Mapping["name"], value),
  ),
  form(
    "pipeline",
    { steps: places },
    ({ steps }, placeOf) => ({ steps: steps.map(placeOf) }),
    ({ steps }, _, stepAt) =>
      pipeline(
        ...checkList("steps", steps, (name, at) =>
          checkPlanOrMap(name, stepAt(at as number)), "parts"),
      ),
  ),
  form(
    "framed",
    { step: t.number, hop: t.number, boundary: t.string, overlapAdd: t.boolean },
    ({ step, hop, boundary, overlapAdd }, placeOf) => ({
      step: placeOf(step),
      hop,
      boundary,
      overlapAdd,
    }),
    ({ step, hop, boundary, overlapAdd }, _, stepAt) =>
      framed(checkSized("step", stepAt(step)), { hop, boundary: boundary as Boundary, overlapAdd }),
  ),
  form(
    "chain",
    { parts: places },
    ({ parts }, placeOf) => ({ parts: parts.map(placeOf) }),
    ({ parts }, _, stepAt) =>
      pipeline(
        ...checkList("parts", parts, (name, at) => checkPart(name, stepAt(at as number)), "steps"),
      ),
  ),
]);
