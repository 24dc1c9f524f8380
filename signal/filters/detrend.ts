import { optional } from "../../core/arguments.ts";
import { checkChoice, checkOptions } from "../../core/check.ts";
import { type Floats, peakOf, powerOfTwoNear } from "../../core/floats.ts";
import { checkNotEmpty } from "../../core/numbers.ts";
import type { Grid, ShapedSamples } from "../../layouts/types.ts";
import {
  asRealChannels,
  CHANNEL_OPTION_NAMES,
  type ChannelOptions,
  channelsOf,
  type IfChannels,
  inShape,
  type LikeChannels,
  type OneOf,
  type OneOrRows,
  type ResultForChannels,
} from "../../transforms/channels.ts";
import { asRows } from "../../transforms/each_channel.ts";
import { outputFor } from "../../transforms/runner.ts";
import {
  type LikeSignal,
  type PlainOptions,
  safeBeside,
  type Signal,
} from "../../transforms/samples.ts";
import { slopeOf } from "../spectra/detrended.ts";

/** The options of {@linkcode detrend}. */
export interface DetrendOptions<F extends Floats = Floats, S = undefined>
  extends Omit<PlainOptions<F>, "backend">, ChannelOptions<S> {
  /** What is taken out: the best line, by default, or only the mean. */
  readonly type?: "linear" | "constant";
}

/**
 * Writes x less its trend to y, which may be x.
 *
 * The sums are in double precision. They count in units of the peak, so that none overflows, and from
 * the first sample, so that a large offset costs no digits.
 */
function writeDetrended(x: Floats, isLinear: boolean, y: Floats): void {
  const n = x.length, middle = (n - 1) / 2;
  const unit = powerOfTwoNear(peakOf(x) || 1), origin = x[0] / unit;
  let sum = 0, moment = 0;
  for (let j = 0; j < n; j++) {
    const rise = x[j] / unit - origin;
    sum += rise;
    moment += (j - middle) * rise;
  }
  const mean = sum / n, slope = isLinear ? slopeOf(moment, n) : 0;
  for (let j = 0; j < n; j++) y[j] = (x[j] / unit - origin - mean - slope * (j - middle)) * unit;
}

/**
 * A signal less the line that fits it best, or less its mean, as `scipy.signal.detrend` gives it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { detrend } from "@kron/fft/signal";
 *
 * assert.deepEqual([...detrend([10, 14, 12])], [-1, 2, -1]);
 * assert.deepEqual([...detrend([10, 14, 12], { type: "constant" })], [-2, 2, 0]);
 * ```
 */
export function detrend<X extends Signal | ShapedSamples | Grid, R = number, S = undefined>(
  x: OneOrRows<X, R>,
  options?: DetrendOptions<ResultForChannels<X, R>, S>,
): IfChannels<R, S, LikeChannels<OneOf<X, R>>, LikeSignal<X>> {
  const given = checkOptions(optional(options, arguments, 2), [
    "type",
    "out",
    ...CHANNEL_OPTION_NAMES,
  ]);
  const channels = channelsOf("x", x, given);
  const { n, field, precision, data } = channels;
  const isLinear = checkChoice("type", given.type, ["linear", "constant"], "linear") === "linear";
  const out = outputFor(given.out, precision, checkNotEmpty("x", data).length);
  // Each strip of channels goes back to the places that it came from, so `out` may be the input.
  const parts = asRealChannels({ ...channels, data: safeBeside(out, data) });
  asRows(parts, "real", out, (rows, results) => {
    for (let at = 0; at < rows.length; at += n) {
      writeDetrended(rows.subarray(at, at + n), isLinear, results.subarray(at, at + n));
    }
  });
  return inShape(channels, n, out, field) as ReturnType<typeof detrend<X, R, S>>;
}
