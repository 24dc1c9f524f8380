/** The parts of a job on a signal that is all there. The steps from `whole` are in whole_steps.ts. */

import type { Floats } from "../../../core/floats.ts";
import { framesIn, resultsIn } from "../../../core/framing.ts";
import { flowsOf } from "./flow.ts";
import { outletOf } from "./outlet.ts";
import { fillingArray, type Sink } from "./sinks.ts";
import { extend, type LoadedBlock, type LoadedPart, type Read, walk } from "./walk.ts";

/** The numbers in the result of some parts, for a signal of some numbers. */
export function resultLength(parts: readonly LoadedPart[], length: number): number {
  return parts.reduce(
    (numbers, { framing }) => resultsIn(framing, numbers / framing.width) * framing.resultWidth,
    length,
  );
}

/** Reads a signal where it lies. Only a block that reaches past one of its ends gets a copy. */
function readerOf({ framing }: LoadedPart, x: Floats): Read {
  const { width } = framing;
  const signal = { data: x, start: 0, end: x.length / width };
  return (place: number, block: LoadedBlock): Floats => {
    const from = place * width, to = from + block.from;
    if (from >= 0 && to <= x.length) return x.subarray(from, to);
    const input = block.input();
    input.set(
      x.subarray(Math.max(from, 0), Math.max(to, 0)),
      Math.min(Math.max(-from, 0), block.from),
    );
    return extend(framing, signal, true, place, input);
  };
}

/** Gives a sink all the results of one part on n elements, or at most so many elements of them. */
export function runReading(
  part: LoadedPart,
  read: Read,
  n: number,
  sink: Sink,
  most = Infinity,
): void {
  const { framing, precision } = part, outlet = outletOf(framing, precision, sink);
  outlet.expect(Math.min(most, resultsIn(framing, n)));
  walk(part, read, 0, framesIn(framing, n), outlet);
  outlet.close();
}

/** The same on an array. */
export function runPart(part: LoadedPart, x: Floats, sink: Sink, most?: number): void {
  runReading(part, readerOf(part, x), x.length / part.framing.width, sink, most);
}

/**
 * Fills y with the result of some parts. Each must be able to flow, but for the first. What lies between
 * two is then never all in memory.
 */
export function runWhole(parts: readonly LoadedPart[], x: Floats, y: Floats): void {
  const last = fillingArray(y), flows = flowsOf(parts.slice(1), last);
  runPart(parts[0], x, flows[0] || last);
  flows.forEach((flow) => flow.finish());
}
