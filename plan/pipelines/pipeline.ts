/** Steps in a row. Sizes and fields are checked as the row is built. */

import { checkList } from "../../core/check.ts";
import { FftError } from "../../core/error.ts";
import { resultsIn } from "../../core/framing.ts";
import { checkLimit } from "../../core/limits.ts";
import { lastOf, reversed } from "../../core/lists.ts";
import { compose } from "../terms/combinators.ts";
import { identity } from "../terms/operators.ts";
import type { Field, Plan } from "../terms/term.ts";
import { framed, framingOf, stepOf } from "./framed.ts";
import { checkStep, makeStep } from "./make.ts";
import { show } from "./show.ts";
import {
  type Framed,
  isJob,
  type Job,
  type Link,
  linksOf,
  type Mapping,
  type Pipeline,
  type Step,
  stepsIn,
} from "./values.ts";

/** A step that is no job. */
type Plain = Plan | Mapping | Pipeline;

const isPlanStep = (step: Plan | Mapping): step is Plan => step.kind !== "map";

/** The fields of what some steps take and give. A step without one passes on that of its neighbours. */
function fieldsOf(steps: readonly Step[]): Record<"input" | "output", Field | "either"> {
  const typed = steps.filter(({ input }) => input !== "either");
  typed.slice(1).forEach((step, at) => {
    if (step.input === typed[at].output) return;
    throw new FftError(
      "field-mismatch",
      `pipeline needs fields that fit, but ${show(step)} takes ${step.input} numbers ` +
        `and ${show(typed[at])} gives ${typed[at].output} ones`,
    );
  });
  return { input: typed[0]?.input ?? "either", output: lastOf(typed)?.output ?? "either" };
}

function misfit(step: Plan | Pipeline, before: Step, gives: string, advice = ""): never {
  throw new FftError(
    "size-mismatch",
    `pipeline needs sizes that fit, but ${show(step)} takes ${step.columns} elements ` +
      `and ${show(before)} gives ${gives}${advice}`,
  );
}

/** Steps that are no jobs, in a row. If all are plans, so is the row. */
function inRow(given: readonly Plain[]): Plan | Pipeline {
  const steps = given.flatMap(stepsIn);
  checkLimit("the number of steps", steps.length, "parts");
  const [plans, fields] = [steps.filter(isPlanStep), fieldsOf(steps)];
  plans.slice(1).forEach((plan, at) => {
    if (plan.columns !== plans[at].rows) misfit(plan, plans[at], `${plans[at].rows}`);
  });
  if (plans.length === steps.length) return compose(...reversed(plans));
  const [columns, rows] = [plans[0]?.columns ?? 0, lastOf(plans)?.rows ?? 0];
  // A map has fields, so the row has.
  const { input, output } = fields as Record<"input" | "output", Field>;
  return makeStep({ kind: "pipeline", steps, rows, columns, input, output });
}

/** A job with more steps on each frame's result. */
function extended(job: Framed, more: Plain): Framed {
  const step = inRow([job.step, more]);
  return makeStep({ ...job, step, input: step.input, output: step.output });
}

/** The length of the result of some parts, if one of them fixes it. */
function lengthAfter(parts: readonly Link[]): number | undefined {
  return parts.reduce<number | undefined>((n, part) => {
    if (part.kind === "whole") return part.name === "resize" ? part.values[0] : n;
    return part.kind === "framed" ? n && resultsIn(framingOf(part), n) : part.rows;
  }, undefined);
}

/**
 * Whether a job's result is the results of its frames, as they are. Sums and interpolated values are made
 * after the frames' step, so a map cannot join that step.
 */
function keepsResults(job: Framed): boolean {
  const { rows, resultHop, rates } = framingOf(job);
  return !job.overlapAdd && resultHop === rows && !rates;
}

/** Whether a plan may act on each frame's result. It may change their size, so nothing else must count on that. */
function showsFrames(job: Framed): boolean {
  const { resultHop, resultLead, ending } = job.placement ?? {};
  return keepsResults(job) && resultHop === undefined && !resultLead && ending !== "timed";
}

/** The parts of a job, and then some maps. */
function followedByMaps(parts: readonly Link[], maps: Plain): Link[] {
  const [earlier, last] = [parts.slice(0, -1), lastOf(parts)];
  if (last.kind === "framed") {
    return keepsResults(last)
      ? [...earlier, extended(last, maps)]
      : [...parts, onEachElement(maps)];
  }
  if (last.kind !== "whole") return [...earlier, inRow([last, maps])];
  // At a known length they take the signal whole, so that the plans after them can share their kernel.
  const length = lengthAfter(parts);
  return [...parts, length ? inRow([identity(length), maps]) : onEachElement(maps)];
}

/** The parts of a job, and then a step that starts with a plan. It takes each frame's result, or else all of them. */
function followedByPlan(parts: readonly Link[], step: Plan | Pipeline): Link[] {
  const [earlier, last] = [parts.slice(0, -1), lastOf(parts)];
  if (last.kind !== "framed" && last.kind !== "whole") return [...earlier, inRow([last, step])];
  const hasFrames = last.kind === "framed" && showsFrames(last);
  if (hasFrames && step.columns === last.step.rows) return [...earlier, extended(last, step)];
  const length = lengthAfter(parts);
  if (step.columns === length) return [...parts, step];
  const gives = length ?? (hasFrames ? `${last.step.rows} for each frame` : "any number");
  return misfit(step, last, `${gives}`, ": to cut those into new frames, use framed");
}

/** The parts of a job, and then any step that is no job. */
function followedBy(parts: readonly Link[], step: Plain): Link[] {
  if (step.kind === "map" || step.rows === 0) return followedByMaps(parts, step);
  const steps = stepsIn(step), at = steps.findIndex(isPlanStep);
  if (at === 0) return followedByPlan(parts, step);
  return followedByPlan(followedByMaps(parts, inRow(steps.slice(0, at))), inRow(steps.slice(at)));
}

/** Maps as a job, whose frames are single elements. */
function onEachElement(maps: Plain): Framed {
  return framed(inRow([identity(1), maps]), { hop: 1 });
}

/** Gives each part that has no field that of the data which reaches it, by an identity of that field. */
function withFields(parts: readonly Link[], input: Field | "either"): Link[] {
  let field = input;
  return parts.map((part) => {
    if (part.input !== "either") field = part.output;
    if (part.kind === "whole" || part.input !== "either" || field === "either") return part;
    const typed = identity(stepOf(part).rows, field);
    return part.kind === "framed" ? extended(part, typed) : inRow([part, typed]);
  });
}

/** Steps in a row, of which the one at `first` is the first job. */
function chained(steps: readonly Step[], first: number): Job {
  const fields = fieldsOf(steps);
  const opening = first > 0 ? [inRow(steps.slice(0, first) as Plain[])] : [];
  let parts: readonly Link[] = opening.map((row) => row.rows > 0 ? row : onEachElement(row));
  for (const step of steps.slice(first)) {
    for (const next of isJob(step) ? linksOf(step) : [step]) {
      if (isJob(next) || parts.length === 0) parts = [...parts, next as Link];
      else parts = followedBy(parts, next);
    }
    checkLimit("the number of jobs in a row", parts.length, "steps");
  }
  if (parts.length === 1) return parts[0] as Job;
  return makeStep({ kind: "chain", parts: withFields(parts, fields.input), ...fields });
}

/** Plans in the order in which they act: their product, which is a plan again. */
export function pipeline(...steps: Plan[]): Plan;
/**
 * Plans, maps and pipelines in the order in which they act. A plan without a field of its own takes its
 * neighbour's, and sizes that do not fit are refused at once.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compile } from "@kron/fft";
 * import { diagonal, map, pipeline, realDft } from "@kron/fft/plan";
 *
 * const run = compile(pipeline(diagonal([0, 1, 1, 0]), realDft(4), map("power")));
 * assert.deepEqual([...run(Float64Array.of(1, 2, 3, 4))], [25, 13, 1]);
 * ```
 */
export function pipeline(...steps: (Plan | Mapping | Pipeline)[]): Pipeline;
/**
 * With a job among them, the row is a job. A job takes all the results before it as its signal, and any
 * other step after a job takes the result of each frame. A plan before the first job fixes the length
 * of the signal.
 */
export function pipeline(...steps: Step[]): Job;
export function pipeline(...given: Step[]): Step {
  const steps = checkList("steps", given, checkStep, "parts");
  const first = steps.findIndex(isJob);
  return first < 0 ? inRow(steps as Plain[]) : chained(steps, first);
}
