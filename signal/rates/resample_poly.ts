import { optional } from "../../core/arguments.ts";
import { checkOptions } from "../../core/check.ts";
import type { Floats } from "../../core/floats.ts";
import { checkNotEmpty, copyInto, type Numbers } from "../../core/numbers.ts";
import { checkBackend } from "../../core/options.ts";
import { RESAMPLED_BLOCK } from "../../core/tuning.ts";
import { withScratch } from "../../kernels/runtime/common/scratch.ts";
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
import { forEachChannel, writeChannel } from "../../transforms/each_channel.ts";
import { outputFor } from "../../transforms/runner.ts";
import {
  apartFrom,
  type LikeSignal,
  type PlainOptions,
  type Signal,
} from "../../transforms/samples.ts";
import { checkRatio, newestFor, type Polyphase, polyphaseOf, writeResults } from "./polyphase.ts";
import type { WindowKind } from "../windows/get_window.ts";

/** The options of {@linkcode resamplePoly}. */
export interface PolyphaseOptions<F extends Floats = Floats, S = undefined>
  extends PlainOptions<F>, ChannelOptions<S> {
  /** The window of the low-pass filter, `["kaiser", 5]` by default; or the filter's own taps. */
  readonly window?: WindowKind | Numbers;
}

/** Resamples x into y, a block at a time, on copies in double precision with zeros past the ends. */
function resampleInto(filter: Polyphase, x: Floats, y: Floats): void {
  const block = 4 * filter.up * Math.ceil(RESAMPLED_BLOCK / 4 / Math.max(filter.up, filter.down));
  for (let first = 0; first < y.length; first += block) {
    const count = Math.min(block, y.length - first);
    const [start, end] = [
      newestFor(filter, first) - filter.length + 1,
      newestFor(filter, first + count - 1) + 1,
    ];
    withScratch("f64", end - start + count, (both) => {
      const [samples, results] = [both.subarray(0, end - start), both.subarray(end - start)];
      const before = Math.max(0, -start);
      copyInto(samples.fill(0, 0, before).subarray(before), x.subarray(start + before, end));
      writeResults(filter, samples, start, results, first);
      y.set(results, first);
    });
  }
}

/**
 * A signal at up/down times its rate, through a low-pass filter, as `scipy.signal.resample_poly` gives it.
 * The signal is zero past its ends, and need not be periodic.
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
    "out",
    "backend",
    ...CHANNEL_OPTION_NAMES,
  ]);
  const channels = channelsOf("x", x, given);
  checkNotEmpty("x", channels.data);
  checkBackend(given.backend);
  const ratio = checkRatio("up", up, "down", down);
  const { field, precision } = channels;
  const parts = asRealChannels(channels);
  const count = Math.ceil(channels.n * ratio.up / ratio.down);
  const length = count * countOf(parts);
  const out = outputFor(given.out, precision, length);
  const filter = polyphaseOf(ratio, given.window);
  forEachChannel({ ...parts, data: apartFrom(out, parts.data) }, ({ data }, channel) => {
    writeChannel(parts, channel, out, "real", (row) => resampleInto(filter, data, row));
  });
  return inShape(channels, count, out, field) as ReturnType<typeof resamplePoly<X, R, S>>;
}
