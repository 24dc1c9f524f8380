import { checkArity, optional } from "../../../core/arguments.ts";
import { checkFloats } from "../../../core/check.ts";
import {
  type Floats,
  mayOverlap,
  type Owned,
  type Precision,
  zeros,
} from "../../../core/floats.ts";
import type { Framing } from "../../../core/framing.ts";
import { checkSignal } from "./signal.ts";
import { type Stream, streamOf } from "./stream.ts";
import { type BlockKernel, loadPart } from "./walk.ts";
import { resultLength, runWhole } from "./whole.ts";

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

/** A job as a user gets it: it checks its arrays, and makes the output if there is none. */
export function checkedJob(all: readonly PartKernels[], precision: Precision): CompiledJob<Floats> {
  const parts = all.map(({ framing, kernels }) => loadPart(framing, precision, kernels));
  function run(input: Floats, output?: Floats): Owned<Floats> {
    const x = checkSignal("input", input, parts[0]);
    const given = optional(output, arguments, 2), length = resultLength(parts, x.length);
    const y = given === undefined
      ? zeros(precision, length)
      : checkFloats("output", given, precision, length);
    runWhole(parts, mayOverlap(x, y) ? x.slice() : x, y);
    return y as Owned<Floats>;
  }
  function stream(): Stream<Floats> {
    checkArity(arguments, 0);
    return streamOf(parts);
  }
  return Object.freeze(Object.assign(run, { stream }));
}
