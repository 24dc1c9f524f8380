/** A job with steps from `whole`. It takes its signal through several trips, each of which ends before the next starts. */

import { optional } from "../../../core/arguments.ts";
import { checkFloats } from "../../../core/check.ts";
import { FftError } from "../../../core/error.ts";
import {
  type Floats,
  mayOverlap,
  type Owned,
  type Precision,
  zeros,
} from "../../../core/floats.ts";
import type { CompiledJob, PartKernels } from "./checked_job.ts";
import { checkSignal } from "./signal.ts";
import { loadPart } from "./walk.ts";
import { resultLength, runWhole } from "./whole.ts";

/** What is done to all of a signal: a step from `whole`, or the parts between two such steps. */
export interface Trip {
  /** The numbers in its result, for a signal of so many. It refuses a length that has no result. */
  readonly lengthOf: (length: number) => number;
  /** Fills y with the result of x. */
  readonly run: (x: Floats, y: Floats) => void;
  /** Set if y may be x. */
  readonly worksInPlace?: boolean;
  /** Checks the job's input, if not just any real numbers will do. */
  readonly check?: (input: unknown) => Floats;
}

/** The trip through some parts. */
export function throughParts(all: readonly PartKernels[], precision: Precision): Trip {
  const parts = all.map(({ framing, kernels }) => loadPart(framing, precision, kernels));
  return {
    lengthOf: (length) => resultLength(parts, length),
    run: (x, y) => runWhole(parts, x, y),
    check: (input) => checkSignal("input", input, parts[0]),
  };
}

/** The numbers in the result of some trips, for a signal of some numbers. */
export function lengthAfterTrips(trips: readonly Trip[], length: number): number {
  return trips.reduce((numbers, { lengthOf }) => lengthOf(numbers), length);
}

/** Lends some work an array of a length, which may hold anything. */
export type Lend = (length: number, work: (array: Floats) => void) => void;

/** Fills y with the result of some trips. It must not overlap x, which stays as it is unless it `isLent`. */
export function runTrips(
  trips: readonly Trip[],
  lend: Lend,
  x: Floats,
  y: Floats,
  isLent = false,
): void {
  const [{ lengthOf, run, worksInPlace }, ...later] = trips;
  if (later.length === 0) return run(x, y);
  function goOn(between: Floats): void {
    run(x, between);
    runTrips(later, lend, between, y, true);
  }
  if (worksInPlace && isLent) goOn(x);
  else lend(lengthOf(x.length), goOn);
}

/** Such a job as a user gets it: it checks its arrays, and makes the output if there is none. */
export function checkedTrips(trips: readonly Trip[], precision: Precision): CompiledJob<Floats> {
  const [{ check }] = trips;
  const lend: Lend = (length, work) => work(zeros(precision, length));
  function run(input: Floats, output?: Floats): Owned<Floats> {
    const x = check ? check(input) : checkFloats("input", input, precision, Object(input).length);
    const given = optional(output, arguments, 2), length = lengthAfterTrips(trips, x.length);
    const y = given === undefined
      ? zeros(precision, length)
      : checkFloats("output", given, precision, length);
    runTrips(trips, lend, mayOverlap(x, y) ? x.slice() : x, y);
    return y as Owned<Floats>;
  }
  function stream(): never {
    throw new FftError(
      "invalid-plan",
      "a job must not need the whole signal to stream, but it has a step from whole: leave that out, as frontEnd does with normalize: false",
    );
  }
  return Object.freeze(Object.assign(run, { stream }));
}
