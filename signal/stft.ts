import { checkArity } from "../core/arguments.ts";
import { checkOptions } from "../core/check.ts";
import { type Floats, type OverAnyBuffer, zeros } from "../core/floats.ts";
import { checkNotEmpty } from "../core/numbers.ts";
import type { Interleaved, ResultFor, Split } from "../layouts/types.ts";
import type { Frames } from "../transforms/frames.ts";
import { checkOut } from "../transforms/runner.ts";
import { apartFrom, samplesOf, type Signal } from "../transforms/samples.ts";
import {
  binsFor,
  checkFraming,
  FRAME_OPTION_NAMES,
  frameCount,
  type SizedByWindow,
  type SpectrogramOptions,
} from "./framing.ts";
import { asFrames, writeSpectra } from "./spectra.ts";

/** The options of {@linkcode stft}. */
export interface StftOptions<F extends Floats = Floats> extends SpectrogramOptions {
  /** The array for the frames' `data`. */
  readonly out?: OverAnyBuffer<F>;
}

/** The frames of a signal: half spectra of a real one, and whole spectra of a complex one. */
export type FramesOf<X> = Frames<
  ResultFor<X>,
  X extends Interleaved | Split ? "interleaved" : "half"
>;

/**
 * The spectra of overlapping, windowed frames. As in `scipy.signal.stft`, by default the signal is
 * padded with zeros at both ends, and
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
export function stft<X extends Signal>(
  x: X,
  options: StftOptions<ResultFor<X>> | SizedByWindow<StftOptions<ResultFor<X>>>,
): FramesOf<X> {
  checkArity(arguments, 2);
  const given = checkOptions(options, [...FRAME_OPTION_NAMES, "boundary", "scaling", "out"]);
  const signal = samplesOf("x", x);
  const { field, precision } = signal;
  checkNotEmpty("x", signal.data);
  const framing = checkFraming(given);
  const length = 2 * frameCount(framing, signal.n) * binsFor(framing, field);
  const out = checkOut(given.out, precision, length) ?? zeros(precision, length);
  writeSpectra(framing, { ...signal, data: apartFrom(out, signal.data), start: 0 }, 0, out);
  return asFrames(framing, field, out, 0, signal.n) as FramesOf<X>;
}
