/** How maps, pipelines and jobs are stored. Like terms, they are rebuilt by their constructors. */

import * as t from "npm:io-ts@^2.2.22/lib/index.js";
import type { Boundary } from "../../core/boundaries.ts";
import { checkChoice, checkCount, checkLength, checkList } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import {
  type Framing,
  paceOf,
  type Placement,
  resultsIn,
  resultsReady,
} from "../../core/framing.ts";
import { KERNEL_TAPS } from "../../core/interpolation.ts";
import { limits } from "../../core/limits.ts";
import { framed, framingOf, placed } from "../pipelines/framed.ts";
import { checkSized } from "../pipelines/make.ts";
import { map } from "../pipelines/map.ts";
import { pipeline } from "../pipelines/pipeline.ts";
import type { Framed, Mapping, Step } from "../pipelines/values.ts";
import { whole } from "../pipelines/whole.ts";
import { checkPlan } from "../terms/is_plan.ts";
import { type Form, form, optionalField } from "./form.ts";

const places = t.array(t.number);

/** A stored pipeline holds no other. One that did could stand for far more steps than it lists. */
function checkPlanOrMap(name: string, step: Step): Step {
  if (step.kind === "pipeline") refuse("invalid-plan", name, "a plan or a map", step.kind);
  return step.kind === "map" ? step : checkPlan(name, step);
}

function checkPart(name: string, step: Step): Step {
  return step.kind === "framed" || step.kind === "whole" ? step : checkSized(name, step);
}

/** The fields of a job's `placement`, which only the library's own jobs have. */
const PLACEMENT = {
  lead: optionalField(t.number),
  resultHop: optionalField(t.number),
  resultLead: optionalField(t.number),
  ending: optionalField(t.string),
  rates: optionalField(t.tuple([t.number, t.number])),
} satisfies Record<keyof Placement, unknown>;

function checkAtMost(name: string, value: number, most: number): void {
  if (checkCount(name, value, 0) > most) refuse("invalid-length", name, `at most ${most}`, value);
}

function checkInterpolated(framing: Framing): void {
  const { rows, resultHop, resultLead, resultWidth, ending, rates = [] } = framing;
  const pace = paceOf(framing);
  const suits = ending === "timed" && resultWidth === 1 && resultHop === rows &&
    resultLead >= KERNEL_TAPS / 2 && resultLead + KERNEL_TAPS <= rows &&
    rates.every((rate) => rate > 0) &&
    pace >= 1 / limits.length && pace <= KERNEL_TAPS;
  if (!suits) refuse("invalid-plan", "rates", "those that rateConversion gives such a job", rates);
}

/** Refuses a placement that the driver cannot follow. No constructor does, as no user gives one. */
function checkPlacement(job: Framed): Framed {
  if (!job.placement) return job;
  if (job.extension) {
    refuse("invalid-option", "extension", "left out of a placed job", job.extension);
  }
  const framing = framingOf(job);
  const { size, hop, rows, lead, resultHop, resultLead, ending } = framing;
  checkChoice("ending", ending, ["whole", "padded", "timed"]);
  checkLength("resultHop", resultHop);
  checkAtMost("lead", lead, size);
  if (job.placement.resultLead !== undefined) checkAtMost("resultLead", resultLead, rows);
  if (framing.rates) checkInterpolated(framing);
  // A stream is furthest ahead where a frame has just ended, so try such a place, well past the start.
  const n = (size + rows) * hop + size - lead;
  if (resultsReady(framing, n) <= resultsIn(framing, n)) return job;
  return refuse("invalid-length", "lead", "so short that no result comes before its time", lead);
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
    {
      step: t.number,
      hop: t.number,
      boundary: t.string,
      extension: optionalField(t.tuple([t.number, t.number])),
      overlapAdd: t.boolean,
      ...PLACEMENT,
    },
    (job, placeOf) => {
      const { step, hop, boundary, extension, overlapAdd, placement } = checkPlacement(job);
      const { lead, resultHop, resultLead, ending, rates } = placement ?? {};
      return {
        step: placeOf(step),
        hop,
        boundary,
        extension: extension && [...extension] as [number, number],
        overlapAdd,
        lead,
        resultHop,
        resultLead,
        ending,
        rates: rates && [...rates] as [number, number],
      };
    },
    (stored, _, stepAt) => {
      const { step, hop, boundary, extension, overlapAdd } = stored;
      const options = { hop, boundary: boundary as Boundary, extension, overlapAdd };
      const job = framed(checkSized("step", stepAt(step)), options);
      // The job is frozen with all that it holds, so it gets a list of its own.
      const own = { ...stored, rates: stored.rates?.slice() };
      const placement = Object.entries(own).filter(([name, value]) =>
        name in PLACEMENT && value !== undefined
      );
      return placement.length > 0
        ? checkPlacement(placed(job, Object.fromEntries(placement)))
        : job;
    },
  ),
  form(
    "whole",
    { name: t.string, values: t.array(t.number) },
    ({ name, values }) => ({ name, values: [...values] }),
    ({ name, values }) => {
      if (values.length > 2) refuse("invalid-plan", "values", "at most two numbers", values);
      return whole(name as "standardize", ...values as [number, number]);
    },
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
