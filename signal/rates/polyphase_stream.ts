/**
 * A polyphase filter on a signal that arrives in chunks. The driver's own streams wait for whole frames.
 * This one gives each result as soon as its samples are there.
 */

import { once } from "../../core/cache.ts";
import { type Floats, type Precision, zeros } from "../../core/floats.ts";
import type { Backend } from "../../core/options.ts";
import { RESAMPLED_BLOCK } from "../../core/tuning.ts";
import { withScratch } from "../../kernels/runtime/common/scratch.ts";
import { copyRange } from "../../kernels/runtime/jobs/sinks.ts";
import { type LoadedPart, type Read, walk } from "../../kernels/runtime/jobs/walk.ts";
import { partFor } from "../../transforms/jobs.ts";
import { newestFor, type Polyphase } from "./polyphase.ts";
import { callOf, POLYPHASE, suitsJob } from "./polyphase_job.ts";
import { writeByLoop } from "./polyphase_loop.ts";
import type { RateStream } from "./rate_stream.ts";

/**
 * {@linkcode writeByLoop} by the job, for a `first` result in its first frame. Where x does not reach, a frame
 * holds stale samples, which only the results outside y read.
 */
function writeByJob(part: LoadedPart, x: Floats, start: number, y: Floats, first: number): void {
  const read: Read = (place, block) => {
    const from = Math.max(place, start), to = Math.min(place + block.from, start + x.length);
    block.input().set(x.subarray(from - start, to - start), from - place);
    return block.input();
  };
  // The place in y of the next result.
  let at = -first;
  walk(part, read, 0, Math.ceil((first + y.length) / part.framing.rows), {
    take(results, _from, to): void {
      copyRange(results, Math.max(0, -at), Math.min(to, y.length - at), y, Math.max(0, at));
      at += to;
    },
  });
}

/** Up to `count` numbers of x, from some place on. A chunk is mostly taken whole, and then needs no view. */
function partOf(x: Floats, at: number, count: number): Floats {
  return at === 0 && count >= x.length ? x : x.subarray(at, at + count);
}

/** A new stream through a filter. */
export function polyphaseStream(filter: Polyphase, backend: Backend): RateStream {
  const { up, down, middle, length } = filter;
  const call = callOf(filter, "zeros", backend);
  const partIn = (precision: Precision) => once(() => partFor(POLYPHASE, call, precision));
  const parts = suitsJob(filter, backend) && { f32: partIn("f32"), f64: partIn("f64") };
  // The last `length` samples, and then room for a block of new ones.
  const held = zeros("f64", length + RESAMPLED_BLOCK);
  let received = 0, sent = 0;

  const settledBy = (samples: number): number =>
    Math.max(0, Math.ceil((samples * up - middle) / down));

  /** Fills y with the next results. `held` has all their samples. */
  function writeNext(y: Floats, precision: Precision): void {
    // All periods are alike, so these count from the one that is under way. Then the fewest frames cover y.
    const [first, start] = [sent % up, received - length - Math.floor(sent / up) * down];
    if (parts) return writeByJob(parts[precision](), held, start, y, first);
    withScratch("f64", y.length, (results) => {
      writeByLoop(filter, held, start, results, first);
      y.set(results);
    });
  }

  function take(samples: Floats, y: Floats, precision: Precision): void {
    for (let at = 0, done = 0; at < samples.length; at += RESAMPLED_BLOCK) {
      const block = partOf(samples, at, RESAMPLED_BLOCK);
      held.set(block, length);
      const count = Math.min(settledBy(received + block.length) - sent, y.length - done);
      if (count > 0) writeNext(partOf(y, done, count), precision);
      held.copyWithin(0, block.length, block.length + length);
      [received, sent, done] = [received + block.length, sent + count, done + count];
    }
  }

  return {
    settledBy,
    resultsOf: (samples) => Math.ceil(samples * up / down),
    take,
    finish(y, precision): void {
      const needed = newestFor(filter, sent + y.length - 1) + 1;
      take(zeros("f64", Math.max(0, needed - received)), y, precision);
    },
    reset(): void {
      held.fill(0);
      received = sent = 0;
    },
  };
}
