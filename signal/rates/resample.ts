import { optional } from "../../core/arguments.ts";
import { binCount } from "../../core/bins.ts";
import { checkLength, checkOptions } from "../../core/check.ts";
import { type Floats, zeros } from "../../core/floats.ts";
import type { Numbers } from "../../core/numbers.ts";
import { type Backend, checkBackend } from "../../core/options.ts";
import type { Grid, ShapedSamples } from "../../layouts/types.ts";
import { filter, fourierOf } from "../../plan/algorithms/circulant.ts";
import { inverse } from "../../plan/semantics/inverse.ts";
import { compose, directSum, scale } from "../../plan/terms/combinators.ts";
import { parameter } from "../../plan/terms/derived.ts";
import { diagonal, identity, resize } from "../../plan/terms/operators.ts";
import { realDft } from "../../plan/terms/real_operators.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import type { Plan } from "../../plan/terms/term.ts";
import { runOnChannels } from "../../transforms/channel_plans.ts";
import {
  asRealChannels,
  CHANNEL_OPTION_NAMES,
  type ChannelOptions,
  type Channels,
  channelsOf,
  countOf,
  type IfChannels,
  inShape,
  type LikeChannels,
  type OneOf,
  type OneOrRows,
  type ResultForChannels,
} from "../../transforms/channels.ts";
import { outputFor } from "../../transforms/runner.ts";
import type { LikeSignal, PlainOptions, Signal } from "../../transforms/samples.ts";
import { checkWindow, sizeOfWindow, type WindowKind } from "../windows/get_window.ts";

/** The options of {@linkcode resample}. */
export interface ResampleOptions<F extends Floats = Floats, S = undefined>
  extends PlainOptions<F>, ChannelOptions<S> {
  /** Tapers the spectrum first: a window by name, or a gain for each bin in the order of `fftfreq`. */
  readonly window?: WindowKind | Numbers;
}

/**
 * (m/n) F_m⁻¹ · resize · F_n. Where the shorter length is even, its last bin is two bins of the longer:
 * their sum on the way down, and half of it each on the way up.
 */
function resampling(n: number, m: number): Plan {
  const [from, to] = [realDft(n), realDft(m)];
  const kept = Math.min(from.rows, to.rows);
  const last = n === m || Math.min(n, m) % 2 ? 1 : m < n ? 2 : 1 / 2;
  const weighted = kept === 1 ? identity(1) : directSum(identity(kept - 1), diagonal([last]));
  return scale(
    m / n,
    compose(inverse(to), resize(to.rows, kept), weighted, resize(kept, from.rows), from),
  );
}

/** Channels whose spectra have been multiplied by a window. One by name has its middle at frequency 0. */
function filtered(channels: Channels, window: WindowKind | Numbers, backend: Backend): Channels {
  const { field, n, precision } = channels;
  const weights = checkWindow("window", n, window);
  const shift = sizeOfWindow(window) === undefined ? Math.ceil(n / 2) : 0;
  const gainAt = (k: number): number => weights[(k + shift) % n];
  // A real signal stays real only if a bin and its mirror image have one gain.
  const values = field === "real"
    ? zeros("f64", binCount(n)).map((_, k) => (gainAt(k) + gainAt(n - k)) / 2)
    : zeros("f64", n).map((_, k) => gainAt(k));
  const planOf = (): Plan => filter(fourierOf(n, field), parameter("w", values.length, "real"));
  const [call, data] = [
    { settings: [n, field], backend, values },
    zeros(precision, channels.data.length),
  ];
  runOnChannels({ name: "real gains", planOf }, call, channels, field, data);
  return { ...channels, data };
}

/**
 * A periodic signal at another number of samples, by Fourier's method.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { resample } from "@kron/fft/signal";
 *
 * assert.deepEqual([...resample([3, 1], 4)], [3, 2, 1, 2]);
 * ```
 */
export function resample<X extends Signal | ShapedSamples | Grid, R = number, S = undefined>(
  x: OneOrRows<X, R>,
  count: number,
  options?: PlainOptions<ResultForChannels<X, R>> | ResampleOptions<ResultForChannels<X, R>, S>,
): IfChannels<R, S, LikeChannels<OneOf<X, R>>, LikeSignal<X>> {
  const given = checkOptions<ResampleOptions<Floats, unknown>>(optional(options, arguments, 3), [
    "out",
    "backend",
    "window",
    ...CHANNEL_OPTION_NAMES,
  ]);
  const channels = channelsOf("x", x, given);
  const { field, n, precision } = channels;
  checkLength("the length of x", n);
  const out = outputFor(
    given.out,
    precision,
    checkLength("count", count) * widthOf(field) * countOf(channels),
  );
  const backend = checkBackend(given.backend);
  const input = given.window === undefined ? channels : filtered(channels, given.window, backend);
  const formula = { name: "resample", planOf: () => resampling(n, count) };
  runOnChannels(formula, { settings: [n, count], backend }, asRealChannels(input), "real", out);
  return inShape(channels, count, out, field) as ReturnType<typeof resample<X, R, S>>;
}
