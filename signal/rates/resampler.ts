import { checkCallback, checkUnary } from "../../core/arguments.ts";
import { checkChoice, checkOptions, isList } from "../../core/check.ts";
import { FftError } from "../../core/error.ts";
import {
  type Floats,
  type FloatsOf,
  type Owned,
  type Precision,
  precisionOf,
  PRECISIONS,
  zeros,
} from "../../core/floats.ts";
import { type Numbers, toFloats } from "../../core/numbers.ts";
import { REHEARSED_SAMPLES, RESAMPLED_BLOCK } from "../../core/tuning.ts";
import { withScratch } from "../../kernels/runtime/common/scratch.ts";
import { isShaped } from "../../layouts/shaped.ts";
import type { ResultFor } from "../../layouts/types.ts";
import { checkRatio, newestFor, polyphaseOf, writeResults } from "./polyphase.ts";

/** The options of {@linkcode resampler}. */
export interface ResamplerOptions {
  /** The rate of the input, as a whole number. */
  readonly from: number;
  /** The rate of the result. */
  readonly to: number;
}

/** A change of rate in progress. `P` is the precision of its results, if it was given one. */
export interface Resampler<P extends Precision | undefined = undefined> {
  /** Takes the next samples, however many, and gives the results that they complete. */
  readonly process: <X extends Numbers>(
    chunk: X,
  ) => P extends Precision ? Owned<FloatsOf<P>> : ResultFor<X>;
  /**
   * Ends the signal, gives the last results, and starts over. Unless a precision was given, they have
   * that of the last chunk.
   */
  readonly flush: () => Owned<P extends Precision ? FloatsOf<P> : Floats>;
  /** Forgets all input so far. */
  readonly reset: () => void;
}

/** The block of an AudioWorklet. */
const USUAL_CHUNK = 128;

/** A resampler whose results all have one `precision`, whatever the chunks have. */
export function resampler<P extends Precision>(
  options: ResamplerOptions & { readonly precision: P },
): Resampler<P>;
/**
 * Changes the rate of a stream of real samples. What it gives, joined, is `resamplePoly(x, to, from)`,
 * however the chunks are cut. A result waits for ten samples of the lower rate after its own time.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { resampler } from "@kron/fft/signal";
 *
 * const { process, flush } = resampler({ from: 48_000, to: 16_000 });
 * assert.deepEqual([process(new Float32Array(480)).length, flush().length], [150, 10]);
 * ```
 */
export function resampler(options: ResamplerOptions): Resampler;
export function resampler(
  options: ResamplerOptions & { readonly precision?: Precision },
): Resampler<Precision | undefined> {
  checkUnary(arguments);
  const given = checkOptions(options, ["from", "to", "precision"]);
  const chosen = given.precision === undefined
    ? undefined
    : checkChoice("precision", given.precision, PRECISIONS);
  const filter = polyphaseOf(checkRatio("to", given.to, "from", given.from));
  const { up, down, middle, length } = filter;
  // The last `length` samples, and then room for a block of new ones.
  const held = zeros("f64", length + RESAMPLED_BLOCK);
  let [received, sent, precision]: [number, number, Precision] = [0, 0, "f64"];

  /** How many results need no more than the first samples. */
  const completedBy = (samples: number): number =>
    Math.max(0, Math.ceil((samples * up - middle) / down));

  /** Takes some samples, and fills y with the next results. */
  function advance(samples: Floats, y: Floats): Floats {
    for (let at = 0, done = 0; at < samples.length; at += RESAMPLED_BLOCK) {
      const block = samples.subarray(at, at + RESAMPLED_BLOCK);
      held.set(block, length);
      const count = Math.min(completedBy(received + block.length) - sent, y.length - done);
      withScratch("f64", count, (results) => {
        writeResults(filter, held, received - length, results, sent);
        y.set(results, done);
      });
      held.copyWithin(0, block.length, block.length + length);
      [received, sent, done] = [received + block.length, sent + count, done + count];
    }
    return y;
  }

  function process(chunk: Numbers): Floats {
    checkCallback(arguments, 1);
    const samples = toFloats("chunk", chunk);
    precision = chosen ?? precisionOf(samples)!;
    return advance(samples, zeros(precision, completedBy(received + samples.length) - sent));
  }

  function reset(): void {
    held.fill(0);
    [received, sent] = [0, 0];
  }

  function flush(chunk?: unknown): Floats {
    // Anything else is let through: as a listener, it is given an event.
    if (isList(chunk) || isShaped(chunk) || "byteLength" in Object(chunk)) {
      throw new FftError(
        "invalid-argument",
        "flush takes no samples: give the last chunk to process, and then call flush()",
      );
    }
    const total = Math.ceil(received * up / down);
    const silence = zeros("f64", Math.max(0, newestFor(filter, total - 1) + 1 - received));
    const last = advance(silence, zeros(precision, total - sent));
    reset();
    return last;
  }

  const silence = zeros("f32", USUAL_CHUNK);
  while (Math.max(received, sent) < REHEARSED_SAMPLES) process(silence);
  reset();
  precision = chosen ?? "f64";
  return Object.freeze({ process, flush, reset }) as Resampler<Precision | undefined>;
}
