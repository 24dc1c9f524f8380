/** One part of a job on a signal that arrives in pieces: from a stream's caller, or from the part before it. */

import { type Floats, zeros } from "../../../core/floats.ts";
import { framesIn, framesReady, resultsIn, trailOf } from "../../../core/framing.ts";
import { LONG_CHUNK } from "../../../core/tuning.ts";
import { outletOf } from "./outlet.ts";
import { copyRange, type Sink } from "./sinks.ts";
import { extend, type LoadedBlock, type LoadedPart, walk } from "./walk.ts";

/** A sink that passes on the results of its frames. It runs them when it must make room, or is told to. */
export interface Flow extends Sink {
  /** Runs every frame whose elements it has. */
  readonly drain: () => void;
  /** Ends the signal, and runs the frames that are left. */
  readonly finish: () => void;
  /** Forgets the signal so far. */
  readonly reset: () => void;
}

/** Whether a part can start on a signal before it has seen all of it. */
export function canFlow({ framing }: LoadedPart): boolean {
  return framing.boundary !== "wrap" && framing.ending !== "single";
}

/** The flow of a part, into a sink. */
function flowOf({ framing, precision, blocks }: LoadedPart, next: Sink): Flow {
  const { hop, lead, width } = framing;
  // A block for threads would hold too much back.
  const part = { framing, precision, blocks: blocks.filter(({ isLarge }) => !isLarge) };
  const [usual] = part.blocks, outlet = outletOf(framing, precision, next);

  // One array holds the latest elements and, after them, the input of a block. So no copy needs a view.
  const room = 2 * usual.from + LONG_CHUNK;
  const data = zeros(precision, room + usual.from);
  const inputs = part.blocks.map(({ from }) => data.subarray(room, room + from));
  const held = { data, start: 0, end: 0 };
  // The frames that have run, and whether the signal has ended.
  let done = 0, ended = false;

  function read(place: number, block: LoadedBlock): Floats {
    const from = Math.max(place, 0), to = Math.min(place + block.from / width, held.end);
    const target = room + (from - place) * width;
    if (from < to) data.copyWithin(target, (from - held.start) * width, (to - held.start) * width);
    return extend(framing, held, ended, place, inputs[part.blocks.indexOf(block)]);
  }

  function runUpTo(frame: number): void {
    walk(part, read, done, frame, outlet);
    done = frame;
  }

  /** Runs the usual blocks that are full, and lets go of what no later frame needs. */
  function makeRoom(): void {
    const waiting = framesReady(framing, held.end) - done;
    runUpTo(done + waiting - waiting % usual.count);
    // If the signal ends here, a mirror at its end will show the elements before it.
    const mirrored = held.end - trailOf(framing) - 1;
    const start = Math.max(held.start, Math.min(done * hop - lead, mirrored));
    data.copyWithin(0, (start - held.start) * width, (held.end - held.start) * width);
    held.start = start;
  }

  const used = (): number => (held.end - held.start) * width;

  return {
    take(numbers, from, to): void {
      while (from < to) {
        if (used() + to - from > room) makeRoom();
        const length = Math.min(to - from, room - used());
        copyRange(numbers, from, from + length, data, used());
        held.end += length / width;
        from += length;
      }
    },
    drain: () => runUpTo(framesReady(framing, held.end)),
    finish(): void {
      ended = true;
      outlet.expect(resultsIn(framing, held.end));
      runUpTo(framesIn(framing, held.end));
      outlet.close();
    },
    reset(): void {
      held.start = held.end = done = 0;
      ended = false;
      outlet.reset();
    },
  };
}

/** The flows of some parts, each into the next, and the last into a sink. */
export function flowsOf(parts: readonly LoadedPart[], last: Sink): Flow[] {
  const flows: Flow[] = [];
  for (let at = parts.length - 1; at >= 0; at--) flows.unshift(flowOf(parts[at], flows[0] || last));
  return flows;
}
