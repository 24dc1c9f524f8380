/** A job on a whole signal, as trips over it. Each ends before the next starts, with an array between them. */

import { type Floats, type Precision, zeros } from "../../../core/floats.ts";
import { canFlow } from "./flow.ts";
import { checkSignal } from "./signal.ts";
import type { LoadedPart } from "./walk.ts";
import { resultLength, runWhole } from "./whole.ts";

/** What is done to all of a signal: a step from `whole`, some parts of a job, or several trips in turn. */
export interface Trip {
  /** The numbers in its result, for a signal of so many. It refuses a length that has no result. */
  readonly lengthOf: (length: number) => number;
  /** Fills y with the result of x. They must not overlap. */
  readonly run: (x: Floats, y: Floats) => void;
  /** Set if y may be x all the same. The result is then as long as the signal. */
  readonly worksInPlace?: boolean;
  /** Checks a user's signal, if not just any real numbers will do. */
  readonly check?: (input: unknown) => Floats;
}

/** Lends some work an array of a length, which may hold anything. */
export type Lend = (length: number, work: (array: Floats) => void) => void;

/** Lends a new array each time, as an emitted module has no pool of scratch. */
export function newArrays(precision: Precision): Lend {
  return (length, work) => work(zeros(precision, length));
}

/** Some trips as one. Each takes the result of the one before it. */
export function inTurn(trips: readonly Trip[], lend: Lend): Trip {
  return trips.reduce((first, second) => ({
    lengthOf: (length) => second.lengthOf(first.lengthOf(length)),
    run(x, y): void {
      function through(between: Floats): void {
        first.run(x, between);
        second.run(between, y);
      }
      if (second.worksInPlace) through(y);
      else lend(first.lengthOf(x.length), through);
    },
    check: first.check,
  }));
}

/** The trip through some parts. One that needs its signal whole waits for those before it to end. */
export function throughParts(parts: readonly LoadedPart[]): Trip {
  const waits = parts.findIndex((part, at) => at > 0 && !canFlow(part));
  if (waits > 0) {
    const trips = [parts.slice(0, waits), parts.slice(waits)].map(throughParts);
    return inTurn(trips, newArrays(parts[0].precision));
  }
  return {
    lengthOf: (length) => resultLength(parts, length),
    run: (x, y) => runWhole(parts, x, y),
    check: (input) => checkSignal("input", input, parts[0]),
  };
}
