import { optional } from "../../core/arguments.ts";
import { type Boundary, checkBoundary } from "../../core/boundaries.ts";
import { checkOptions } from "../../core/check.ts";
import type { Floats } from "../../core/floats.ts";
import { checkLimit } from "../../core/limits.ts";
import { checkNotEmpty } from "../../core/numbers.ts";
import { checkBackend } from "../../core/options.ts";
import { resultLength } from "../../kernels/runtime/jobs/whole.ts";
import type { Grid, ShapedSamples } from "../../layouts/types.ts";
import {
  CHANNEL_OPTION_NAMES,
  type ChannelOptions,
  type IfChannels,
  inShape,
  type LikeChannels,
  type OneOf,
  type OneOrRows,
  type ResultForChannels,
} from "../../transforms/channels.ts";
import { outputFor } from "../../transforms/runner.ts";
import type { LikeSignal, PlainOptions, Signal } from "../../transforms/samples.ts";
import { runOnTracks, tracksOf } from "../../transforms/tracks.ts";
import { checkConversion, partsFor, type RateOptions } from "./rate_conversion.ts";

/** The options of {@linkcode convertRate}. */
export interface ConvertRateOptions<F extends Floats = Floats, S = undefined>
  extends RateOptions, PlainOptions<F>, ChannelOptions<S> {
  /** How the signal goes on past its ends: `"zeros"` by default. */
  readonly boundary?: Boundary;
}

/**
 * A signal at another rate, without aliases and with no delay: ⌈n · to / from⌉ samples for n, as librosa's
 * `resample` gives.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { convertRate } from "@kron/fft/signal";
 *
 * assert.equal(convertRate(new Float32Array(44_100), { from: 44_100, to: 16_000 }).length, 16_000);
 * ```
 */
export function convertRate<X extends Signal | ShapedSamples | Grid, R = number, S = undefined>(
  x: OneOrRows<X, R>,
  options: ConvertRateOptions<ResultForChannels<X, R>, S>,
): IfChannels<R, S, LikeChannels<OneOf<X, R>>, LikeSignal<X>> {
  const given = checkOptions(optional(options, arguments, 2), [
    "from",
    "to",
    "quality",
    "boundary",
    "out",
    "backend",
    ...CHANNEL_OPTION_NAMES,
  ]);
  const [backend, boundary] = [checkBackend(given.backend), checkBoundary(given.boundary)];
  const conversion = checkConversion(given, boundary);
  const signal = tracksOf("x", x, given), { field, n, precision, tracks } = signal;
  checkNotEmpty("x", { length: n });
  const parts = partsFor(conversion, backend, precision);
  const count = resultLength(parts, n);
  // A long recording may stay as long, but a wrong rate must not fill the memory.
  if (count > n) checkLimit("the length of the result", count, "termSize");
  const out = outputFor(given.out, precision, count * tracks.length);
  runOnTracks(parts, signal, out);
  return inShape(signal, count, out, field) as ReturnType<typeof convertRate<X, R, S>>;
}
