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
import { type Backend, checkBackend } from "../../core/options.ts";
import { REHEARSED_SAMPLES } from "../../core/tuning.ts";
import { isShaped } from "../../layouts/shaped.ts";
import type { ResultFor } from "../../layouts/types.ts";
import type { WindowKind } from "../windows/get_window.ts";
import { checkRatio, polyphaseOf } from "./polyphase.ts";
import { polyphaseStream } from "./polyphase_stream.ts";

/** The options of {@linkcode resampler}. */
export interface ResamplerOptions {
  /** The rate of the input, as a whole number. */
  readonly from: number;
  /** The rate of the result. */
  readonly to: number;
  /** The `window` of `resamplePoly`. */
  readonly window?: WindowKind | Numbers;
  /** The back end: `"auto"` by default. */
  readonly backend?: Backend;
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
  const given = checkOptions(options, ["from", "to", "precision", "window", "backend"]);
  const chosen = given.precision === undefined
    ? undefined
    : checkChoice("precision", given.precision, PRECISIONS);
  const backend = checkBackend(given.backend);
  const filter = polyphaseOf(checkRatio("to", given.to, "from", given.from), given.window);
  const stream = polyphaseStream(filter, backend);
  let received = 0, sent = 0, precision = chosen ?? "f64";
  // The precision of the chunks so far if they were joined, and so that in which `resamplePoly` would work.
  let joined = chosen ?? "f32";

  /** The array for the results up to some number. */
  function arrayUpTo(total: number): Floats {
    const y = zeros(precision, total - sent);
    sent = total;
    return y;
  }

  function process(chunk: Numbers): Floats {
    checkCallback(arguments, 1);
    const samples = toFloats("chunk", chunk);
    precision = chosen ?? precisionOf(samples)!;
    const y = arrayUpTo(stream.settledBy(received + samples.length));
    if (samples.length > 0 && precisionOf(samples) === "f64") joined = "f64";
    stream.take(samples, y, joined);
    received += samples.length;
    return y;
  }

  function reset(): void {
    stream.reset();
    [received, sent, joined] = [0, 0, chosen ?? "f32"];
  }

  function flush(chunk?: unknown): Floats {
    // Anything else is let through: as a listener, it is given an event.
    if (isList(chunk) || isShaped(chunk) || "byteLength" in Object(chunk)) {
      throw new FftError(
        "invalid-argument",
        "flush takes no samples: give the last chunk to process, and then call flush()",
      );
    }
    const y = arrayUpTo(stream.resultsOf(received));
    stream.finish(y, joined);
    reset();
    return y;
  }

  for (const each of PRECISIONS) {
    const silence = zeros(each, USUAL_CHUNK);
    while (Math.max(received, sent) < REHEARSED_SAMPLES / PRECISIONS.length) process(silence);
    reset();
  }
  precision = chosen ?? "f64";
  return Object.freeze({ process, flush, reset }) as Resampler<Precision | undefined>;
}
