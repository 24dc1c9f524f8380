/** A job as a user gets it: it checks its arrays, and makes the output if there is none. */

import { checkArity, optional } from "../../../core/arguments.ts";
import { checkFloats } from "../../../core/check.ts";
import { FftError } from "../../../core/error.ts";
import {
  type Floats,
  mayOverlap,
  type Owned,
  type Precision,
  zeros,
} from "../../../core/floats.ts";
import type { Framing } from "../../../core/framing.ts";
import { checkSignalPrecision } from "./signal.ts";
import { type Stream, streamOf } from "./stream.ts";
import { inTurn, newArrays, throughParts, type Trip } from "./trips.ts";
import { type BlockKernel, type LoadedPart, loadPart } from "./walk.ts";

/** A compiled job. */
export interface CompiledJob<F> {
  /** The result of a whole signal, of any length. It gives `output`, or a new array if there is none. */
  (input: F, output?: F): Owned<F>;
  /** A new stream, which is ready to run. A job that needs its whole signal is refused. */
  readonly stream: () => Stream<F>;
}

/** One part of a job: its frames, and the kernels of its blocks from the largest down. */
export interface PartKernels {
  readonly framing: Framing;
  readonly kernels: readonly BlockKernel[];
}

/** Some parts, ready to run. */
export function loadParts(all: readonly PartKernels[], precision: Precision): LoadedPart[] {
  return all.map(({ framing, kernels }) => loadPart(framing, precision, kernels));
}

function withChecks(
  trip: Trip,
  precision: Precision,
  newStream: () => Stream<Floats>,
): CompiledJob<Floats> {
  function run(input: Floats, output?: Floats): Owned<Floats> {
    checkSignalPrecision("input", input, precision);
    const x = trip.check
      ? trip.check(input)
      : checkFloats("input", input, precision, Object(input).length);
    const given = optional(output, arguments, 2), length = trip.lengthOf(x.length);
    const y = given === undefined
      ? zeros(precision, length)
      : checkFloats("output", given, precision, length);
    trip.run(mayOverlap(x, y) ? x.slice() : x, y);
    return y as Owned<Floats>;
  }
  function stream(): Stream<Floats> {
    checkArity(arguments, 0);
    return newStream();
  }
  return Object.freeze(Object.assign(run, { stream }));
}

/** The job of some parts. */
export function checkedJob(parts: readonly LoadedPart[]): CompiledJob<Floats> {
  return withChecks(throughParts(parts), parts[0].precision, () => streamOf(parts));
}

/** A job with steps from `whole`. It never streams, so an emitted one takes along no code for that. */
export function checkedTrips(trips: readonly Trip[], precision: Precision): CompiledJob<Floats> {
  return withChecks(inTurn(trips, newArrays(precision)), precision, () => {
    throw new FftError(
      "invalid-plan",
      "a job must not need the whole signal to stream, but it has a step from whole: leave that out, as frontEnd does with normalize: false",
    );
  });
}
