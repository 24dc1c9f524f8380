/**
 * What stands above plans. A plan is linear, and the whole algebra rests on that. A pipeline may also
 * have maps, which are not. A job applies either to each frame of a signal of any length.
 */

import type { Boundary } from "../../core/boundaries.ts";
import type { Placement } from "../../core/framing.ts";
import { lastOf } from "../../core/lists.ts";
import type { Field, Plan } from "../terms/term.ts";

/** The maps that take no value. */
export type PlainMapName = "power" | "magnitude" | "log" | "exp" | "sqrt";

/** The maps that take one. */
export type ValuedMapName = "add" | "max" | "min";

/** A step on each element by itself, as `map` makes it. It is as long as the steps around it. */
export interface Mapping {
  /** The tag. */
  readonly kind: "map";
  /** What it does. */
  readonly name: PlainMapName | ValuedMapName;
  /** The number that it adds, or compares with. */
  readonly value?: number;
  /** The field of its input. */
  readonly input: Field;
  /** The field of its output. */
  readonly output: "real";
}

/** Plans and maps in a row, as `pipeline` makes them. At least one step is a map. */
export interface Pipeline {
  /** The tag. */
  readonly kind: "pipeline";
  /** The steps, in the order in which they act. */
  readonly steps: readonly (Plan | Mapping)[];
  /** The size of the output, in elements. It is 0 if all the steps are maps, which have no size. */
  readonly rows: number;
  /** The size of the input, likewise. */
  readonly columns: number;
  /** The field of the input. */
  readonly input: Field;
  /** The field of the output. */
  readonly output: Field;
}

/** The job that applies one step to each frame of a signal, as `framed` makes it. */
export interface Framed {
  /** The tag. */
  readonly kind: "framed";
  /** What is done to each frame, which is as long as this step's input. */
  readonly step: Plan | Pipeline;
  /** The elements from one frame to the next. */
  readonly hop: number;
  /** How the signal goes on past its ends. */
  readonly boundary: Boundary | "none";
  /** How many elements it goes on for, before its start and after its end, if not for half a frame. */
  readonly extension?: readonly [before: number, after: number];
  /** Whether the results are summed `hop` apart. If not, they follow one another. */
  readonly overlapAdd: boolean;
  /** @internal Where the library's own jobs differ from what `framed` makes. */
  readonly placement?: Partial<Placement>;
  /** The field of the signal. */
  readonly input: Field | "either";
  /** The field of the result. */
  readonly output: Field | "either";
}

/** A job that needs all of its signal at once, as `whole` makes it. */
export interface Whole {
  /** The tag. */
  readonly kind: "whole";
  /** What it does. */
  readonly name: "resize" | "clamp" | "standardize";
  /** The arguments of `whole` after the name. */
  readonly values: readonly number[];
  /** The field of the signal. */
  readonly input: "real";
  /** The field of the result. */
  readonly output: "real";
}

/** Jobs in a row, as `pipeline` makes them. */
export interface Chain {
  /** The tag. */
  readonly kind: "chain";
  /** Each takes the results of the one before it as its signal. One that is no job takes it whole. */
  readonly parts: readonly (Framed | Whole | Plan | Pipeline)[];
  /** The field of the signal. */
  readonly input: Field | "either";
  /** The field of the result. */
  readonly output: Field | "either";
}

/** What is done to a signal of any length. */
export type Job = Framed | Whole | Chain;

/** Whatever `pipeline` takes. */
export type Step = Plan | Mapping | Pipeline | Job;

/** One part of a job that is compiled. */
export type Part = Framed | Plan | Pipeline;

/** What a chain is made of: parts that are compiled, and steps from `whole`. */
export type Link = Part | Whole;

/** Whether a step is a job. */
export function isJob(step: Step): step is Job {
  return step.kind === "framed" || step.kind === "whole" || step.kind === "chain";
}

/** All that a job is made of, in the order in which it acts. */
export function linksOf(job: Job): readonly Link[] {
  return job.kind === "chain" ? job.parts : [job];
}

/** The same without the steps from `whole`, which are not compiled. */
export function partsOfJob(job: Job): readonly Part[] {
  return linksOf(job).filter((link) => link.kind !== "whole");
}

/** A job's steps from `whole`, and the parts between them. Each is a trip over the signal. */
export function tripsOf(job: Job): (Whole | Part[])[] {
  const trips: (Whole | Part[])[] = [];
  for (const link of linksOf(job)) {
    const last = lastOf(trips);
    if (link.kind === "whole") trips.push(link);
    else if (Array.isArray(last)) last.push(link);
    else trips.push([link]);
  }
  return trips;
}

/** Whether a job has a step from `whole`. */
export function hasWholeStep(job: Job): boolean {
  return linksOf(job).some(({ kind }) => kind === "whole");
}

/** The plans and maps of a step that is no job, in the order in which they act. */
export function stepsIn(step: Plan | Mapping | Pipeline): readonly (Plan | Mapping)[] {
  return step.kind === "pipeline" ? step.steps : [step];
}
