import { checkArity, checkCallback, checkUnary } from "../../core/arguments.ts";
import { checkChoice, checkOptions, isList } from "../../core/check.ts";
import { FftError, refuse } from "../../core/error.ts";
import {
  type Floats,
  type FloatsOf,
  type Owned,
  type Precision,
  precisionOf,
  PRECISIONS,
  zeros,
} from "../../core/floats.ts";
import { checkLimit } from "../../core/limits.ts";
import { type Numbers, toFloats } from "../../core/numbers.ts";
import { type Backend, checkBackend } from "../../core/options.ts";
import { REHEARSED_SAMPLES, RESAMPLED_BLOCK } from "../../core/tuning.ts";
import { isShaped } from "../../layouts/shaped.ts";
import type { ResultFor } from "../../layouts/types.ts";
import { apartFrom } from "../../transforms/samples.ts";
import type { WindowKind } from "../windows/get_window.ts";
import { checkRatio, polyphaseOf } from "./polyphase.ts";
import { polyphaseStream } from "./polyphase_stream.ts";
import { checkConversion, type Quality } from "./rate_conversion.ts";
import { conversionStream, type RateStream } from "./rate_stream.ts";

/** The options of {@linkcode resampler}. */
export interface ResamplerOptions {
  /** The rate of the input. Without a `quality`, both rates are whole numbers. */
  readonly from: number;
  /** The rate of the result. */
  readonly to: number;
  /** With it, the stream is that of `convertRate`, and else that of `resamplePoly`. */
  readonly quality?: Quality;
  /** The `window` of `resamplePoly`. */
  readonly window?: WindowKind | Numbers;
  /** The back end: `"auto"` by default. */
  readonly backend?: Backend;
}

/**
 * A change of rate in progress. `P` is the precision of its results, if it was given one. Given an `output`
 * of either precision, `process` and `flush` give the part of it that they have filled, and make no array.
 */
export interface Resampler<P extends Precision | undefined = undefined> {
  /** Takes the next samples, however many, and gives the results that they complete. */
  readonly process: <X extends Numbers, Output extends Floats | number | undefined = undefined>(
    chunk: X,
    // A number is the index that `map` gives.
    output?: Output,
  ) => Output extends Floats ? Owned<Output>
    : P extends Precision ? Owned<FloatsOf<P>>
    : ResultFor<X>;
  /**
   * Ends the signal, gives the last results, and starts over. Unless a precision was given, they have
   * that of the last chunk.
   */
  readonly flush: {
    <F extends Floats>(output: F): Owned<F>;
    (): Owned<P extends Precision ? FloatsOf<P> : Floats>;
  };
  /** Forgets all input so far. */
  readonly reset: () => void;
}

/** The block of an AudioWorklet. */
const USUAL_CHUNK = 128;

function streamFor(given: Partial<ResamplerOptions>, chosen: Precision | undefined): RateStream {
  const backend = checkBackend(given.backend);
  if (given.quality === undefined) {
    for (const name of ["to", "from"] as const) {
      const rate = given[name];
      if (typeof rate === "number" && rate % 1 > 0) {
        refuse(
          "invalid-length",
          name,
          'a positive integer, unless there is a quality such as "high"',
          rate,
        );
      }
    }
    const filter = polyphaseOf(checkRatio("to", given.to, "from", given.from), given.window);
    return rehearsed(polyphaseStream(filter, backend), chosen === "f64" ? [chosen] : PRECISIONS);
  }
  if (given.window !== undefined) {
    refuse("invalid-option", "window", "left out, as quality chooses the filter", given.window);
  }
  return conversionStream(checkConversion(given), backend, chosen ?? "f64");
}

/** A stream that has run on silence, so that its first chunks wait for neither the compiler nor the engine. */
function rehearsed(stream: RateStream, precisions: readonly Precision[]): RateStream {
  for (const precision of precisions) {
    const silence = zeros(precision, USUAL_CHUNK);
    for (let taken = 0, sent = 0; Math.max(taken, sent) < REHEARSED_SAMPLES / precisions.length;) {
      const y = zeros(precision, stream.settledBy(taken += USUAL_CHUNK) - sent);
      stream.take(silence, y, precision);
      sent += y.length;
    }
    stream.reset();
  }
  return stream;
}

/** Whether a value was meant as an array, though perhaps of the wrong type. */
function isData(value: unknown): boolean {
  return typeof value === "object" &&
    (isList(value) || isShaped(value) || "byteLength" in Object(value));
}

/** A resampler whose results all have one `precision`, whatever the chunks have. */
export function resampler<P extends Precision>(
  options: ResamplerOptions & { readonly precision: P },
): Resampler<P>;
/**
 * Changes the rate of a stream of real samples. What it gives, joined, is `resamplePoly(x, to, from)`,
 * however the chunks are cut. A result waits for ten samples of the lower rate after its own time. With a
 * `quality` it is `convertRate` instead, which is far cleaner, and waits longer.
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
  const given = checkOptions(options, ["from", "to", "precision", "quality", "window", "backend"]);
  const chosen = given.precision === undefined
    ? undefined
    : checkChoice("precision", given.precision, PRECISIONS);
  const stream = streamFor(given, chosen);
  let received = 0, sent = 0, precision = chosen ?? "f64";
  // The precision of the chunks so far if they were joined, and so that in which `resamplePoly` would work.
  let joined = chosen ?? "f32";

  /** A new array for some results. As in `convertRate`, a wrong rate must not fill the memory. */
  function arrayFor(count: number, own: Precision): Floats {
    if (given.quality !== undefined && given.to! > given.from!) {
      checkLimit("the length of the result", count, "termSize");
    }
    return zeros(own, count);
  }

  function process(chunk: Numbers, output?: unknown): Floats {
    const room = precisionOf(output) && output as Floats;
    if (room) checkArity(arguments, 2);
    else if (isData(output)) {
      refuse("invalid-argument", "output", "a Float32Array or a Float64Array", output);
    } else checkCallback(arguments, 1);
    const samples = toFloats("chunk", chunk), own = precisionOf(samples)!;
    const count = stream.settledBy(received + samples.length) - sent;
    if (room && room.length < count) {
      throw new FftError(
        "size-mismatch",
        `output must hold at least ${count} numbers, but got ${room.length}: call again with a longer one`,
      );
    }
    const y = room?.subarray(0, count) ?? arrayFor(count, chosen ?? own);
    precision = chosen ?? own;
    if (samples.length > 0 && own === "f64") joined = own;
    // A long chunk is taken in pieces, so an early result could overwrite a later piece.
    stream.take(samples.length > RESAMPLED_BLOCK ? apartFrom(y, samples) : samples, y, joined);
    received += samples.length;
    sent += count;
    return y;
  }

  function reset(): void {
    stream.reset();
    [received, sent, joined] = [0, 0, chosen ?? "f32"];
  }

  function flush(output?: unknown): Floats {
    const room = precisionOf(output) && output as Floats;
    const count = stream.resultsOf(received) - sent;
    // What looks like no data is let through: as a listener, it is given an event.
    if (room ? room.length < count : isData(output)) {
      throw new FftError(
        "invalid-argument",
        `flush takes only an output, with room for ${count} floats: give the last chunk to process, and then call flush()`,
      );
    }
    const y = room?.subarray(0, count) ?? arrayFor(count, precision);
    stream.finish(y, joined);
    reset();
    return y;
  }

  return Object.freeze({ process, flush, reset }) as Resampler<Precision | undefined>;
}
