/** What the explorer can show: a plan, a pipeline or a job. */

import * as P from "@kron/fft/plan";
import type { Mistake } from "./messages.ts";

export type Subject = P.Plan | P.Pipeline | P.Job;

export const isJob = (step: P.Step): step is P.Job =>
  step.kind === "framed" || step.kind === "whole" || step.kind === "chain";

/** A step as it is, unless it is made of maps alone, which cannot be run. */
export function sized(step: P.Step): Subject | Mistake {
  if (step.kind !== "map" && (isJob(step) || step.columns > 0)) return step;
  return {
    message: `A map has no size of its own. Put a plan before ${P.show(step)}, ` +
      'as in pipeline(realDft(8), map("power")).',
  };
}

function partsOf(step: P.Step): readonly P.Step[] {
  if (step.kind === "framed") return [step.step];
  if (step.kind === "chain") return step.parts;
  if (step.kind === "pipeline") return step.steps;
  if (step.kind === "scale") return [step.term];
  return "terms" in step ? step.terms : [];
}

/** The most elements that any part takes, gives or hops over, which is what memory follows. */
export function largestSize(subject: Subject): number {
  // A set visits what is added to it on the way, and a shared part only once.
  const steps = new Set<P.Step>([subject]);
  let most = 0;
  for (const step of steps) {
    for (const part of partsOf(step)) steps.add(part);
    if ("rows" in step) most = Math.max(most, step.rows, step.columns);
    if (step.kind === "framed") most = Math.max(most, step.hop);
    if (step.kind === "whole" && step.name !== "clamp") most = Math.max(most, step.values[0]);
  }
  return most;
}

const firstPartOf = (job: P.Job): P.Chain["parts"][number] =>
  job.kind === "chain" ? job.parts[0] : job;

/** The elements of a job's signal, if it begins with a plan, which has a size. */
function fixedLength(job: P.Job): number | undefined {
  const first = firstPartOf(job);
  return isJob(first) ? undefined : first.columns;
}

/** An input to try a subject on. For most jobs any length would do. */
export function inputOf(subject: Subject): P.Side {
  if (!isJob(subject)) return P.sides(subject).input;
  const first = firstPartOf(subject);
  // A signal that is read as rows must fill them.
  const row = first.kind === "whole" && first.name === "standardize" ? first.values[0] : 1;
  const enough = Math.max(48_000, 2 * largestSize(subject));
  const size = fixedLength(subject) ?? row * Math.ceil(enough / row);
  return subject.input === "real"
    ? { size, field: "real", length: size }
    : { size, field: "complex", length: 2 * size };
}

/** Whether a subject is a job that takes a signal of any length. */
export const takesAnyLength = (subject: Subject): boolean =>
  isJob(subject) && fixedLength(subject) === undefined;
