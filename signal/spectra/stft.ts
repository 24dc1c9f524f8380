import { checkArity } from "../../core/arguments.ts";
import { checkOptions } from "../../core/check.ts";
import type { Floats, OverAnyBuffer } from "../../core/floats.ts";
import { checkNotEmpty } from "../../core/numbers.ts";
import type { Grid, Interleaved, ResultFor, ShapedSamples, Split } from "../../layouts/types.ts";
import {
  CHANNEL_OPTION_NAMES,
  type ChannelOptions,
  channelsOf,
  countOf,
  type IfChannels,
  type OneOf,
  type OneOrRows,
  type ResultForChannels,
} from "../../transforms/channels.ts";
import type { FrameBoundary, Frames, OfChannels, UsualBoundary } from "../../transforms/frames.ts";
import { runJob } from "../../transforms/jobs.ts";
import { outputFor } from "../../transforms/runner.ts";
import type { Signal } from "../../transforms/samples.ts";
import {
  binsFor,
  checkFrameCount,
  checkFrameSizes,
  type SizedByWindow,
  SPECTROGRAM_OPTION_NAMES,
  type SpectrogramOptions,
  withWindow,
} from "./windowing.ts";
import { framesOf, settingsFor, SPECTRA } from "./spectra.ts";

/** The options of {@linkcode stft}. */
export interface StftOptions<
  F extends Floats = Floats,
  B extends FrameBoundary = UsualBoundary,
  S = undefined,
> extends SpectrogramOptions<B>, ChannelOptions<S> {
  /** The array for the frames' `data`. */
  readonly out?: OverAnyBuffer<F>;
}

/** The frames of a signal: half spectra of a real one, and whole spectra of a complex one. */
export type FramesOf<X, B extends FrameBoundary = UsualBoundary> = Frames<
  ResultFor<X>,
  X extends Interleaved | Split | Grid ? "interleaved" : "half",
  B | UsualBoundary
>;

/**
 * The spectra of overlapping, windowed frames. As in `scipy.signal.stft`, by default the signal is
 * padded with zeros at both ends, and each spectrum is divided by the window's sum, so a cosine of
 * amplitude A reads A/2. A signal shorter than a frame is padded as well.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { istft, magnitude, stft } from "@kron/fft";
 *
 * const tone = Float64Array.from({ length: 800 }, (_, j) => Math.cos(2 * Math.PI * j / 8));
 * const frames = stft(tone, { size: 64, sampleRate: 8000 });
 * const [, bins] = frames.bins;
 * const third = magnitude(frames).subarray(2 * bins, 3 * bins);
 * assert.equal(frames.frequencies[third.indexOf(Math.max(...third))], 1000);
 * assert.ok(istft(frames).every((sample, j) => Math.abs(sample - tone[j]) < 1e-14));
 * ```
 */
export function stft<
  X extends Signal | ShapedSamples | Grid,
  R = number,
  S = undefined,
  B extends FrameBoundary = UsualBoundary,
>(
  x: OneOrRows<X, R>,
  options:
    | StftOptions<ResultForChannels<X, R>, B, S>
    | SizedByWindow<StftOptions<ResultForChannels<X, R>, B, S>>,
): IfChannels<R, S, FramesOf<OneOf<X, R>, B> & OfChannels, FramesOf<X, B>> {
  checkArity(arguments, 2);
  const given = checkOptions(options, [
    ...SPECTROGRAM_OPTION_NAMES,
    "out",
    ...CHANNEL_OPTION_NAMES,
  ]);
  const channels = channelsOf("x", x, given);
  const { field, precision } = channels;
  checkNotEmpty("x", channels.data);
  const sizes = checkFrameSizes(given);
  const each = 2 * checkFrameCount(sizes, channels.n) * binsFor(sizes, field);
  const out = outputFor(given.out, precision, each * countOf(channels));
  const windowing = withWindow(sizes, given.window);
  const settings = settingsFor(sizes, channels);
  runJob(SPECTRA, { settings, backend: sizes.backend, values: windowing.weights }, channels, out);
  return framesOf(windowing, channels, out) as ReturnType<typeof stft<X, R, S, B>>;
}
