import { checkArity } from "../../core/arguments.ts";
import { type Boundary, checkBoundary } from "../../core/boundaries.ts";
import { checkChoice, checkCount, checkLength, checkOptions } from "../../core/check.ts";
import { FftError, refuse } from "../../core/error.ts";
import type { Framing, Placement } from "../../core/framing.ts";
import { widthOf } from "../terms/sides.ts";
import type { Plan } from "../terms/term.ts";
import { checkSized, makeStep } from "./make.ts";
import type { Framed, Part, Pipeline } from "./values.ts";

/** The options of {@linkcode framed}. */
export interface FramedOptions {
  /** The elements from one frame to the next. */
  readonly hop: number;
  /** `"none"` by default. Any other first extends both ends of the signal by half a frame, rounded down. */
  readonly boundary?: Boundary | "none";
  /**
   * How many elements the boundary adds before the start and after the end, in place of half a frame. Each
   * is less than a frame. It cannot go with `overlapAdd`.
   */
  readonly extension?: readonly [before: number, after: number];
  /** With `true` the results are summed `hop` apart, and any extension is cut off again. */
  readonly overlapAdd?: boolean;
}

function checkExtension(given: unknown, size: number, job: Framed): [number, number] {
  if (job.boundary === "none") {
    throw new FftError(
      "invalid-option",
      'extension needs a boundary, such as "zeros", but got none',
    );
  }
  if (job.overlapAdd) {
    throw new FftError(
      "invalid-option",
      "extension cannot go with overlapAdd: leave one of them out",
    );
  }
  if (!Array.isArray(given) || given.length !== 2) {
    refuse("invalid-option", "extension", "two numbers, [before, after]", given);
  }
  const [before, after] = [0, 1].map((end) => {
    const length = checkCount(`extension[${end}]`, given[end], 0);
    if (length < size) return length + 0;
    return refuse("invalid-length", `extension[${end}]`, `less than a frame of ${size}`, length);
  });
  return [before, after];
}

/**
 * A job: it takes a signal of any length, and applies `step` to each whole frame, which is as long as the
 * step's input. The results follow one another.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compile } from "@kron/fft";
 * import { framed, map, pipeline, realDft } from "@kron/fft/plan";
 *
 * const run = compile(framed(pipeline(realDft(2), map("magnitude")), { hop: 1 }));
 * assert.deepEqual([...run(Float64Array.of(1, 2, 5))], [3, 1, 7, 3]);
 * ```
 */
export function framed(step: Plan | Pipeline, options: FramedOptions): Framed {
  checkArity(arguments, 2);
  const { input, output, columns } = checkSized("step", step);
  const given = checkOptions<FramedOptions>(options, [
    "hop",
    "boundary",
    "extension",
    "overlapAdd",
  ]);
  const hop = checkLength("hop", given.hop);
  const boundary = given.boundary === undefined ? "none" : checkBoundary(given.boundary, "none");
  const overlapAdd = checkChoice("overlapAdd", given.overlapAdd, [false, true], false);
  const job: Framed = { kind: "framed", step, hop, boundary, overlapAdd, input, output };
  if (given.extension === undefined) return makeStep(job);
  return makeStep({ ...job, extension: checkExtension(given.extension, columns, job) });
}

/** A job of the library's own, whose frames or results lie otherwise than `framed` puts them. */
export function placed(job: Framed, placement: Partial<Placement>): Framed {
  return makeStep({ ...job, placement });
}

/** What a part of a job does to each frame. One that is no job has a single frame, the whole signal. */
export function stepOf(part: Part): Plan | Pipeline {
  return part.kind === "framed" ? part.step : part;
}

/** How a part of a job cuts its signal. */
export function framingOf(part: Part): Framing {
  const { columns: size, rows, input, output } = stepOf(part);
  const sizes = { size, rows, width: widthOf(input), resultWidth: widthOf(output) };
  if (part.kind !== "framed") {
    const single = { lead: 0, resultHop: rows, resultLead: 0, ending: "single" } as const;
    return { ...sizes, hop: size, boundary: "none", ...single };
  }
  const { hop, boundary, extension, overlapAdd, placement } = part;
  const lead = extension?.[0] ?? (boundary === "none" ? 0 : Math.floor(size / 2));
  const ends = { boundary, lead, ...extension && { trail: extension[1] } };
  const [resultHop, resultLead] = overlapAdd ? [hop, lead] : [rows, 0];
  return { ...sizes, hop, ...ends, resultHop, resultLead, ending: "whole", ...placement };
}
