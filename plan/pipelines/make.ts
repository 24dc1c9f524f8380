/** The one place where a map, a pipeline or a job is made, and the checks of what claims to be one. */

import { FftError } from "../../core/error.ts";
import { checkPlan, isAbovePlans, isPlan, NO_PLAN } from "../terms/is_plan.ts";
import { freezeDeeply, printedBy } from "../terms/make.ts";
import type { Plan } from "../terms/term.ts";
import { show, toLatex } from "./show.ts";
import { isJob, type Job, linksOf, partsOfJob, type Pipeline, type Step } from "./values.ts";

const PRINTING = printedBy<Step>(show, toLatex);

function firstMapIn(step: Step): Step | undefined {
  if (step.kind === "map") return step;
  if (step.kind === "pipeline") return step.steps.find(({ kind }) => kind === "map");
  if (!isJob(step)) return undefined;
  return partsOfJob(step).map((part) => firstMapIn(part.kind === "framed" ? part.step : part))
    .find((found) => found !== undefined);
}

/** What the algebra says when it refuses a step. The advice serves those who join steps, and those who do not. */
function whyNoPlan(step: Step): string {
  const map = firstMapIn(step);
  if (map?.kind === "map") {
    return `it has the step map("${map.name}"), which is not linear: pass only the plans before or after it, and use pipeline to join them to maps`;
  }
  const link = isJob(step) ? linksOf(step).find(({ kind }) => kind === "whole") : undefined;
  return link?.kind === "whole"
    ? `it has the step whole("${link.name}"), which has no fixed size: pass only the plans before or after it, and use pipeline to join them to jobs`
    : "it is a job from framed, which has no fixed size: pass the plan for one frame, or write a fixed number of frames with frames. To join jobs, use pipeline";
}

/** A value that prints, and is frozen. */
export function makeStep<T extends Exclude<Step, Plan>>(value: T): T {
  Object.defineProperties(value, { ...PRINTING, [NO_PLAN]: { value: whyNoPlan(value) } });
  freezeDeeply(value);
  return value;
}

/** Refuses all but a plan, a map, a pipeline or a job built by this package. */
export function checkStep(name: string, value: unknown): Step {
  return isAbovePlans(value) ? value as Step : checkPlan(name, value);
}

/** Whether a value is a plan, a job, or a pipeline that has a size. Maps alone have none to be run at. */
export function isRunnable(value: unknown): value is Plan | Pipeline | Job {
  if (!isAbovePlans(value)) return isPlan(value);
  const step = value as Step;
  return step.kind !== "map" && (isJob(step) || step.rows > 0);
}

/** Refuses any other value. */
export function checkRunnable(name: string, value: unknown): Plan | Pipeline | Job {
  const step = checkStep(name, value);
  if (isRunnable(value)) return value;
  throw new FftError(
    "invalid-plan",
    `${name} must have a size, but ${
      show(step)
    } has none: put a plan before it, as in pipeline(identity(n), …)`,
  );
}

/** Refuses a job too. */
export function checkSized(name: string, value: unknown): Plan | Pipeline {
  const step = checkRunnable(name, value);
  if (!isJob(step)) return step;
  throw new FftError(
    "invalid-plan",
    `${name} must be a plan or a pipeline, but it is a job, which has no fixed size: ${show(step)}`,
  );
}
