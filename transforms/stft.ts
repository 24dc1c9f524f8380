/** The short-time Fourier transform and its inverse, with the conventions of `scipy.signal.stft`. */

import { checkArity, optional } from "../core/arguments.ts";
import { checkCount, checkLength, checkOptions } from "../core/check.ts";
import { FftError, refuse } from "../core/error.ts";
import { type Floats, type Owned, precisionOf, zeros } from "../core/floats.ts";
import { checkNotEmpty, type Numbers, toFloats } from "../core/numbers.ts";
import type { Backend } from "../core/options.ts";
import { interleaved } from "../layouts/constructors.ts";
import { convert } from "../layouts/convert.ts";
import { checkGrid, grid, isGrid } from "../layouts/grid.ts";
import type { Grid, ResultFor } from "../layouts/types.ts";
import { type Frames, isFrames } from "./frames.ts";
import { rfftfreq } from "./frequencies.ts";
import { runnerFor } from "./one_dimension.ts";
import { stagingOf } from "./runner.ts";
import { checkWindow, type WindowName } from "./windows.ts";

/** The options of {@linkcode stft}. */
export interface StftOptions {
  /** The samples in a frame. */
  readonly size: number;
  /** The samples from one frame to the next: half of `size` by default, rounded up. */
  readonly hop?: number;
  /** A periodic window by name, `"hann"` by default, or `size` weights. */
  readonly window?: WindowName | Numbers;
  /** Samples in a unit of time, for `times` and `frequencies`: 1 by default. */
  readonly sampleRate?: number;
  /** `"auto"` by default. */
  readonly backend?: Backend;
}

/** Frame m is centred on sample m · hop, and the last reaches past the end by half a frame. */
function frameCount(samples: number, size: number, hop: number): number {
  return Math.ceil((samples - size % 2) / hop) + 1;
}

const sumOf = (window: Float64Array): number => window.reduce((total, weight) => total + weight);

/**
 * The spectra of overlapping, windowed frames. The signal is padded with zeros at both ends, and
 * each spectrum is divided by the window's sum, so a cosine of amplitude A reads A/2. A signal
 * shorter than a frame is padded as well.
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
export function stft<X extends Numbers>(x: X, options: StftOptions): Frames<ResultFor<X>> {
  checkArity(arguments, 2);
  const given = checkOptions(options, ["size", "hop", "window", "sampleRate", "backend"]);
  const signal = checkNotEmpty("x", toFloats("x", x));
  const size = checkLength("size", given.size);
  const hop = given.hop === undefined ? (size + 1) >> 1 : checkLength("hop", given.hop);
  const { sampleRate = 1, backend } = given;
  if (!(Number.isFinite(sampleRate) && sampleRate > 0)) {
    refuse("invalid-option", "sampleRate", "a positive number", sampleRate);
  }
  const count = frameCount(signal.length, size, hop);
  const window = checkWindow("window", given.window, size);
  const runner = runnerFor("half", "forward", size, precisionOf(signal)!, { backend });

  const [frame, total] = [stagingOf(runner), sumOf(window)];
  const weights = window.map((weight) => weight / total);
  const data = zeros(runner.precision, count * runner.to);
  for (let index = 0; index < count; index++) {
    const start = index * hop - (size >> 1);
    const [first, end] = [Math.max(0, -start), Math.min(size, signal.length - start)];
    if (end - first < size) frame.fill(0);
    for (let j = first; j < end; j++) frame[j] = weights[j] * signal[start + j];
    runner.run(frame, data.subarray(index * runner.to, (index + 1) * runner.to));
  }
  return Object.freeze({
    ...grid("half", [count, size], [1], data as Floats),
    times: zeros("f64", count).map((_, index) => index * hop / sampleRate),
    frequencies: rfftfreq(size, 1 / sampleRate),
    window,
    hop,
    samples: signal.length,
  }) as Frames<ResultFor<X>>;
}

/** Beside the best covered sample, one covered less than this cannot be told from rounding. */
const LEAST_COVER = { f32: 1e-6, f64: 1e-10 } as const;

/**
 * The signal of some frames, at its own length: exact to rounding if they are as {@linkcode stft}
 * gave them, and the best fit by least squares if their data was changed. It refuses a window and
 * hop that leave a sample with no weight.
 */
export function istft<F extends Floats>(
  frames: Frames<F, Grid["layout"]>,
  options?: { readonly backend?: Backend },
): Owned<F> {
  const { backend } = checkOptions(optional(options, arguments, 2), ["backend"]);
  if (!isGrid(frames) || !frames.window) {
    refuse("invalid-layout", "frames", "a result of stft", frames);
  }
  const { layout, shape, bins, axes, data } = checkGrid("frames", frames);
  const [count, size] = shape;
  const [hop, samples] = [
    checkLength("frames.hop", frames.hop),
    checkCount("frames.samples", frames.samples),
  ];
  if (shape.length !== 2 || `${axes}` !== "1" || count !== frameCount(samples, size, hop)) {
    throw new FftError(
      "size-mismatch",
      `frames.shape must fit ${samples} samples at a hop of ${hop}, but got [${shape}]`,
    );
  }
  if (isFrames(frames) && (frames.times[0] || frames.frequencies[0])) {
    throw new FftError(
      "invalid-layout",
      "frames must be in the order of stft: undo fftshift with ifftshift",
    );
  }
  const window = checkWindow("frames.window", frames.window, size);
  const precision = precisionOf(data)!;

  /** Σ window · frame, over all frames. */
  function overlapAdd(frameAt: (index: number) => Floats): Floats {
    const sums = zeros("f64", samples);
    for (let index = 0; index < count; index++) {
      const [start, frame] = [index * hop - (size >> 1), frameAt(index)];
      const end = Math.min(size, samples - start);
      for (let j = Math.max(0, -start); j < end; j++) sums[start + j] += window[j] * frame[j];
    }
    return sums;
  }

  const cover = overlapAdd(() => window) as Float64Array;
  const least = LEAST_COVER[precision] *
    window.reduce((most, weight) => Math.max(most, weight ** 2), 0);
  const bare = cover.findIndex((weight) => weight <= least);
  if (bare >= 0) {
    throw new FftError(
      "singular",
      `frames must cover every sample, but this window at a hop of ${hop} leaves sample ${bare} out: use a shorter hop`,
    );
  }
  const runner = runnerFor("half", "inverse", size, precision, { backend });
  const [frame, total] = [zeros(precision, size), sumOf(window)];
  const sums = overlapAdd((index) => {
    const row = data.subarray(2 * index * bins[1], 2 * (index + 1) * bins[1]);
    runner.run(layout === "half" ? row : convert(interleaved(row), "half").data, frame);
    return frame;
  });
  const signal = precision === "f64" ? sums : zeros(precision, samples);
  for (let j = 0; j < samples; j++) signal[j] = sums[j] * total / cover[j];
  return signal as Owned<F>;
}
