/** A job on a signal that arrives in chunks. */

import { checkArity, optional } from "../../../core/arguments.ts";
import { FftError } from "../../../core/error.ts";
import { type Floats, mayOverlap, type Owned, zeros } from "../../../core/floats.ts";
import { resultsReady } from "../../../core/framing.ts";
import { LONG_CHUNK } from "../../../core/tuning.ts";
import { canFlow, flowsOf } from "./flow.ts";
import { checkAnyLength, checkSignal, checkSignalPrecision } from "./signal.ts";
import { copyRange } from "./sinks.ts";
import type { LoadedPart } from "./walk.ts";
import { resultLength } from "./whole.ts";

/**
 * A job at work on one signal. What `process` and `flush` give, joined, is the result of the whole signal.
 * Given an `output`, they give the part of it that they have filled, and allocate nothing else.
 */
export interface Stream<F> {
  /** Takes the next chunk, of any length, and gives the results of the frames that it completes. */
  readonly process: (chunk: F, output?: F) => Owned<F>;
  /** Ends the signal, and gives the last results. The stream is then ready for a new signal. */
  readonly flush: (output?: F) => Owned<F>;
  /** Forgets the signal so far. */
  readonly reset: () => void;
}

/** The numbers of the result that the first so many of a signal settle. */
export function settledLength(parts: readonly LoadedPart[], length: number): number {
  for (let at = 0; at < parts.length; at++) {
    const { framing } = parts[at];
    length = resultsReady(framing, length / framing.width) * framing.resultWidth;
  }
  return length;
}

function checkStreams(parts: readonly LoadedPart[]): void {
  const waiting = parts.find((part) => !canFlow(part));
  if (!waiting) return;
  const reason = waiting.framing.ending === "single"
    ? "it has a step that takes the signal whole: put that step in framed"
    : 'the boundary "wrap" starts with the end of the signal: use another';
  throw new FftError(
    "invalid-plan",
    `a job must not need the whole signal to stream, but ${reason}`,
  );
}

/** Compiles each block that a stream may use, and runs it once, so that no chunk waits for either. */
export function rehearse({ blocks }: LoadedPart): void {
  for (const { isLarge, kernel, input, output } of blocks) {
    if (!isLarge) kernel()(input(), output());
  }
}

/** A new stream of some parts. */
export function streamOf(parts: readonly LoadedPart[]): Stream<Floats> {
  checkStreams(parts);
  parts.forEach(rehearse);
  const [first] = parts, none = zeros(first.precision, 0);
  // The numbers taken and given so far; and the array that this call fills.
  let taken = 0, given = 0, y = none, filled = 0;
  const flows = flowsOf(parts, {
    take(numbers, from, to): void {
      copyRange(numbers, from, to, y, filled);
      filled += to - from;
    },
  });

  /** Sets up the array for the results up to some length. It is refused before the stream has changed. */
  function open(output: unknown, total: number): void {
    const length = total - given;
    const array = output === undefined
      ? zeros(first.precision, length)
      : checkAnyLength("output", output, first);
    if (array.length < length) {
      throw new FftError(
        "size-mismatch",
        `output must hold at least ${length} numbers, but got ${array.length}: call again with a longer one`,
      );
    }
    y = array;
    filled = 0;
    given = total;
  }

  function close(): Owned<Floats> {
    const results = filled === y.length ? y : y.subarray(0, filled);
    y = none;
    return results as Owned<Floats>;
  }

  function reset(): void {
    taken = given = 0;
    for (let at = 0; at < flows.length; at++) flows[at].reset();
  }

  return Object.freeze({
    process(chunk: Floats, output?: Floats, extra?: unknown): Owned<Floats> {
      // An `arguments` object would be an allocation.
      const wanted = extra === undefined ? output : optional(output, [chunk, output, extra], 2);
      checkSignalPrecision("chunk", chunk, first.precision);
      const x = checkSignal("chunk", chunk, first);
      open(wanted, settledLength(parts, taken + x.length));
      // A long chunk is taken in pieces, so an early result could overwrite a later piece.
      const isAtRisk = x.length > LONG_CHUNK && mayOverlap(x, y);
      flows[0].take(isAtRisk ? x.slice() : x, 0, x.length);
      taken += x.length;
      for (let at = 0; at < flows.length; at++) flows[at].drain();
      return close();
    },
    flush(output?: Floats): Owned<Floats> {
      checkArity(arguments, 1);
      open(output, resultLength(parts, taken));
      for (let at = 0; at < flows.length; at++) flows[at].finish();
      reset();
      return close();
    },
    reset,
  });
}
