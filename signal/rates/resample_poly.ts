import { optional } from "../../core/arguments.ts";
import { type Boundary, checkBoundary } from "../../core/boundaries.ts";
import { checkOptions } from "../../core/check.ts";
import type { Floats } from "../../core/floats.ts";
import { checkNotEmpty, type Numbers } from "../../core/numbers.ts";
import { checkBackend } from "../../core/options.ts";
import type { Grid, ShapedSamples } from "../../layouts/types.ts";
import {
  asRealChannels,
  CHANNEL_OPTION_NAMES,
  type ChannelOptions,
  channelsOf,
  countOf,
  type IfChannels,
  inShape,
  type LikeChannels,
  type OneOf,
  type OneOrRows,
  type ResultForChannels,
} from "../../transforms/channels.ts";
import { intoAxis, rowByRow } from "../../transforms/each_channel.ts";
import { runJob } from "../../transforms/jobs.ts";
import { outputFor } from "../../transforms/runner.ts";
import type { LikeSignal, PlainOptions, Signal } from "../../transforms/samples.ts";
import { checkRatio, polyphaseOf } from "./polyphase.ts";
import { callOf, fitted, POLYPHASE, suitsJob } from "./polyphase_job.ts";
import { resampleByLoop } from "./polyphase_loop.ts";
import type { WindowKind } from "../windows/get_window.ts";

/** The options of {@linkcode resamplePoly}. */
export interface PolyphaseOptions<F extends Floats = Floats, S = undefined>
  extends PlainOptions<F>, ChannelOptions<S> {
  /** The window of the low-pass filter, `["kaiser", 5]` by default; or the filter's own taps. */
  readonly window?: WindowKind | Numbers;
  /** How the signal goes on past its ends: `"zeros"` by default. */
  readonly boundary?: Boundary;
}

/**
 * A signal at up/down times its rate, through a low-pass filter, as `scipy.signal.resample_poly` gives it.
 * The signal need not be periodic.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { resamplePoly } from "@kron/fft/signal";
 *
 * assert.equal(resamplePoly(new Float32Array(44_100), 16_000, 44_100).length, 16_000);
 * ```
 */
export function resamplePoly<X extends Signal | ShapedSamples | Grid, R = number, S = undefined>(
  x: OneOrRows<X, R>,
  up: number,
  down: number,
  options?: PolyphaseOptions<ResultForChannels<X, R>, S>,
): IfChannels<R, S, LikeChannels<OneOf<X, R>>, LikeSignal<X>> {
  const given = checkOptions(optional(options, arguments, 4), [
    "window",
    "boundary",
    "out",
    "backend",
    ...CHANNEL_OPTION_NAMES,
  ]);
  const channels = channelsOf("x", x, given);
  checkNotEmpty("x", channels.data);
  const [backend, boundary] = [checkBackend(given.backend), checkBoundary(given.boundary)];
  const ratio = checkRatio("up", up, "down", down);
  const { field, precision } = channels;
  const parts = asRealChannels(channels);
  const count = Math.ceil(channels.n * ratio.up / ratio.down);
  const length = count * countOf(parts);
  const out = outputFor(given.out, precision, length);
  const filter = polyphaseOf(ratio, given.window);
  if (suitsJob(filter, backend)) {
    const call = fitted(callOf(filter, boundary, backend, parts.n), parts, count);
    intoAxis(parts, "real", out, (rows) => runJob(POLYPHASE, call, parts, rows));
  } else {
    rowByRow(parts, "real", out, (x, y) => resampleByLoop(filter, boundary, x, y));
  }
  return inShape(channels, count, out, field) as ReturnType<typeof resamplePoly<X, R, S>>;
}
