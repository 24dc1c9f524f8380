/** The one notion of frames that `stft`, its inverse, its stream and Welch's method share. */

import { binCount } from "../../core/bins.ts";
import { checkBoundary } from "../../core/boundaries.ts";
import { checkChoice, checkCount, checkLength } from "../../core/check.ts";
import { FftError, refuse } from "../../core/error.ts";
import { type Floats, type Owned, sumsOf, zeros } from "../../core/floats.ts";
import { framesIn, type Placement } from "../../core/framing.ts";
import type { Numbers } from "../../core/numbers.ts";
import { type Backend, checkBackend } from "../../core/options.ts";
import type { Field } from "../../plan/terms/term.ts";
import {
  type FrameBoundary,
  type Frames,
  scaleOf,
  type UsualBoundary,
} from "../../transforms/frames.ts";
import { fftfreq, rfftfreq } from "../../transforms/frequencies.ts";
import { checkWindow, sizeOfWindow, type WindowKind } from "../windows/get_window.ts";

/** How a signal is cut into frames. */
export interface FrameOptions {
  /** The samples in a frame. It can be left out where `window` is an array of weights. */
  readonly size: number;
  /** The samples from one frame to the next: half of `size` by default, rounded up. */
  readonly hop?: number;
  /** A periodic window, `"hann"` by default, or `size` weights. */
  readonly window?: WindowKind | Numbers;
  /** The length of each frame's transform, to which it is padded: `size` by default. */
  readonly n?: number;
  /** Samples in a unit of time: 1 by default. */
  readonly sampleRate?: number;
  /** `"auto"` by default. */
  readonly backend?: Backend;
}

/** The options of `stftStream`, and but for `out` those of `stft`. */
export interface SpectrogramOptions<B extends FrameBoundary = UsualBoundary> extends FrameOptions {
  /** How the signal goes on past its ends: `"zeros"` by default. With `"none"`, no frame starts early. */
  readonly boundary?: B;
  /** By default the last frame is filled up with zeros. `false` drops the samples that fill none. */
  readonly padded?: boolean;
  /** `"spectrum"` by default, under which a cosine of amplitude A reads A/2. `"none"` is librosa's. */
  readonly scaling?: Frames["scaling"];
}

/** Some options without their `size`, which is then the number of the window's weights. */
export type SizedByWindow<T> = Omit<T, "size" | "window"> & {
  /** As many as the window has weights. */
  readonly size?: number;
  /** A weight for each sample in a frame. */
  readonly window: ArrayLike<number>;
};

/** The names of the {@linkcode FrameOptions}. */
const FRAME_OPTION_NAMES = ["size", "hop", "window", "n", "sampleRate", "backend"] as const;

/** The names of the {@linkcode SpectrogramOptions}. */
export const SPECTROGRAM_OPTION_NAMES = [
  ...FRAME_OPTION_NAMES,
  "boundary",
  "padded",
  "scaling",
] as const;

/** Checked options with their defaults, but for the window. They say how large a result is. */
export interface FrameSizes extends Required<Omit<SpectrogramOptions<FrameBoundary>, "window">> {
  /** How far the first frame starts before the signal. */
  readonly lead: number;
}

/** Those, and the window. */
export interface Windowing extends FrameSizes {
  readonly window: Owned<Float64Array>;
  /** The window times the scale. */
  readonly weights: Floats;
}

/** A rate of samples: 1 by default, or as given. */
export function checkSampleRate(rate: unknown, usual = 1): number {
  if (rate === undefined) return usual;
  return typeof rate === "number" && rate > 0 && rate < Infinity
    ? rate
    : refuse("invalid-option", "sampleRate", "a positive number", rate);
}

/** Checks all options of some frames but the window, which may take long to work out. */
export function checkFrameSizes(given: Partial<SpectrogramOptions<FrameBoundary>>): FrameSizes {
  const size = checkLength(
    "size",
    given.size === undefined ? sizeOfWindow(given.window) : given.size,
  );
  const hop = given.hop === undefined ? Math.ceil(size / 2) : checkCount("hop", given.hop);
  const n = given.n === undefined ? size : checkLength("n", given.n);
  if (n < size) refuse("invalid-option", "n", `at least size, ${size}`, n);
  const [sampleRate, backend] = [checkSampleRate(given.sampleRate), checkBackend(given.backend)];
  const boundary = checkBoundary(given.boundary, "none");
  const padded = checkChoice("padded", given.padded, [true, false], true);
  const scaling = checkChoice("scaling", given.scaling, ["spectrum", "psd", "none"], "spectrum");
  const lead = boundary === "none" ? 0 : Math.floor(size / 2);
  return { size, hop, n, sampleRate, backend, boundary, padded, scaling, lead };
}

/** Checks the option `window`, and works out its weights. */
export function withWindow(sizes: FrameSizes, given: FrameOptions["window"]): Windowing {
  const { size, scaling, sampleRate } = sizes;
  const window = checkWindow("window", size, given);
  const factor = scaleOf({ window, scaling, sampleRate });
  if (scaling === "spectrum" && Math.abs(factor) * sumsOf(window).magnitudes > 1e12) {
    throw new FftError(
      "invalid-option",
      `window must have a sum other than 0, but its sum is ${1 / factor}`,
    );
  }
  const weights = zeros("f64", size);
  for (let j = 0; j < size; j++) weights[j] = window[j] * factor;
  return { ...sizes, window, weights };
}

/** Which frames the option `padded` asks for. */
export function endingOf({ padded }: Pick<FrameSizes, "padded">): Placement["ending"] {
  return padded ? "padded" : "whole";
}

/** The frames of a signal and its boundaries. `asFrames` may give it no samples, and padding still makes a frame. */
export function frameCount(sizes: FrameSizes, samples: number): number {
  const { size, hop, lead, padded } = sizes;
  return framesIn({ size, hop, lead: 0, ending: endingOf(sizes) }, samples + 2 * lead) ||
    Number(padded);
}

/** The same, for a signal that must have a frame. */
export function checkFrameCount(sizes: FrameSizes, samples: number): number {
  const count = frameCount(sizes, samples);
  if (count > 0) return count;
  throw new FftError(
    "invalid-length",
    `x must fill a frame of ${sizes.size}, but has ${samples} samples: use a boundary`,
  );
}

/** The bins of each frame. */
export function binsFor({ n }: FrameSizes, field: Field): number {
  return field === "real" ? binCount(n) : n;
}

/** The frequency of each bin. */
export function frequenciesOf({ n, sampleRate }: FrameSizes, field: Field): Owned<Float64Array> {
  return (field === "real" ? rfftfreq : fftfreq)(n, 1 / sampleRate);
}
