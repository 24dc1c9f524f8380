import { checkArity } from "../core/arguments.ts";
import { checkLength, checkOptions } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import { type Floats, type OverAnyBuffer, zeros } from "../core/floats.ts";
import { checkNotEmpty, type Numbers } from "../core/numbers.ts";
import { FRAMES_IN_TURN } from "../core/tuning.ts";
import { withScratch } from "../kernels/runtime/common/scratch.ts";
import type { ShapedSamples } from "../layouts/types.ts";
import {
  binsFor,
  checkFrameCount,
  checkFrameSizes,
  type FrameOptions,
  type FrameSizes,
  type Framing,
  groupOf,
  withWindow,
} from "../signal/spectra/framing.ts";
import { timesOf, writeSpectra } from "../signal/spectra/spectra.ts";
import type { Spectrogram } from "../signal/spectra/spectrogram.ts";
import { checkWindow, sizeOfWindow } from "../signal/windows/get_window.ts";
import {
  CHANNEL_OPTION_NAMES,
  type ChannelOptions,
  type Channels,
  countOf,
  type OneOrRows,
  otherAxes,
  realChannelsOf,
  type ResultForChannels,
} from "../transforms/channels.ts";
import { forEachChannel } from "../transforms/each_channel.ts";
import type { FrameBoundary } from "../transforms/frames.ts";
import { outputFor } from "../transforms/runner.ts";
import { apartFrom } from "../transforms/samples.ts";
import {
  BAND_OPTION_NAMES,
  type BandOptions,
  type Bands,
  bandsOf,
  checkBands,
} from "./mel_bands.ts";

/** The options of {@linkcode melSpectrogram}. */
export interface MelOptions<F extends Floats = Floats>
  extends BandOptions, ChannelOptions, Pick<FrameOptions, "window" | "backend"> {
  /** The samples under the window: `n` by default, or else 2,048. */
  readonly size?: number;
  /** The length of each transform: `size` by default. As in librosa, a shorter window lies in its middle. */
  readonly n?: number;
  /** The samples from one frame to the next: 512 by default. */
  readonly hop?: number;
  /** How the signal goes on past its ends: `"zeros"` by default. `"none"` is librosa's `center=False`. */
  readonly boundary?: FrameBoundary;
  /** The power of each bin's magnitude that is summed: 2 by default. */
  readonly power?: number;
  /** The array for the result's `data`. */
  readonly out?: OverAnyBuffer<F>;
}

/** The names of the {@linkcode MelOptions}. */
export const MEL_OPTION_NAMES = [
  ...BAND_OPTION_NAMES,
  "size",
  "n",
  "hop",
  "window",
  "boundary",
  "power",
  "out",
  "backend",
  ...CHANNEL_OPTION_NAMES,
] as const;

/** A checked call. Its window and its bands, which may be large, are not worked out yet. */
export interface MelJob {
  readonly channels: Channels;
  /** librosa's frames, which are as long as their transform. */
  readonly sizes: FrameSizes;
  readonly frames: number;
  /** The option `window`, and the samples under it. */
  readonly window: FrameOptions["window"];
  readonly size: number;
  readonly filters: Required<BandOptions>;
  readonly power: number;
}

/** The frames, with the window in the middle of each. */
function framingOf({ sizes, size, window }: MelJob): Framing {
  const centred = zeros("f64", sizes.n);
  centred.set(checkWindow("window", size, window), (sizes.n - size) >> 1);
  return withWindow(sizes, centred);
}

/** Checks a signal, and the options for its mel spectrogram. */
export function checkMelJob(x: unknown, given: Partial<MelOptions>): MelJob {
  const channels = realChannelsOf("x", x, given);
  checkNotEmpty("x", channels.data);
  const { power = 2 } = given;
  if (!(Number.isFinite(power) && power > 0)) {
    refuse("invalid-option", "power", "a positive number", power);
  }
  const { sampleRate, hop = 512, boundary, backend, window } = given;
  const whole = given.n === undefined ? undefined : checkLength("n", given.n);
  const size = given.size === undefined
    ? sizeOfWindow(window) ?? whole ?? 2048
    : checkLength("size", given.size);
  const n = whole ?? size;
  if (n < size) refuse("invalid-option", "n", `at least size, ${size}`, n);
  const sizes = checkFrameSizes({
    size: n,
    hop,
    sampleRate,
    boundary,
    backend,
    scaling: "none",
    padded: false,
  });
  const frames = checkFrameCount(sizes, channels.n);
  return { channels, sizes, frames, window, size, filters: checkBands(given), power };
}

/** Replaces each bin z by |z|^(power / 2). The bands sum squared magnitudes, and so get |z|^power. */
function raise(spectra: Floats, power: number): void {
  for (let at = 0; at < spectra.length; at += 2) {
    const size = Math.sqrt(spectra[at] * spectra[at] + spectra[at + 1] * spectra[at + 1]);
    spectra[at] = power === 1 ? Math.sqrt(size) : size ** (power / 2);
    spectra[at + 1] = 0;
  }
}

/** Writes the bands of the spectrum at `from`, from `to` on. It takes each bin once, for both of its bands. */
function writeBands(
  { starts, weights }: Bands,
  spectra: Floats,
  from: number,
  rows: Floats,
  to: number,
): void {
  let risen = 0;
  for (let corner = 0; corner + 1 < starts.length; corner++) {
    let rising = 0, falling = 0;
    for (
      let at = 2 * starts[corner] | 0, end = 2 * starts[corner + 1] | 0;
      at < end;
      at = at + 2 | 0
    ) {
      const re = spectra[from + at | 0], im = spectra[from + at + 1 | 0];
      const power = re * re + im * im;
      rising += weights[at] * power;
      falling += weights[at + 1 | 0] * power;
    }
    if (corner > 0) rows[to + corner - 1] = risen + falling;
    risen = rising;
  }
}

/** Fills `out` with the bands of each frame of each channel. It holds the spectra of only a few frames at a time. */
export function writeMels(
  job: MelJob,
  out: Floats,
): Floats {
  const { channels, frames, filters, power } = job;
  const framing = framingOf(job);
  const bands = bandsOf(filters, framing.n);
  const [row, columns, { count }] = [
    2 * binsFor(framing, "real"),
    bands.frequencies.length,
    groupOf(framing),
  ];
  const group = count * Math.ceil(FRAMES_IN_TURN / count);
  forEachChannel(
    { ...channels, data: apartFrom(out, channels.data) },
    (signal, channel) =>
      withScratch(signal.precision, group * row, (all) => {
        for (let first = 0; first < frames; first += group) {
          const spectra = all.subarray(0, Math.min(group, frames - first) * row);
          writeSpectra(framing, { ...signal, start: 0 }, first, spectra);
          if (power !== 2) raise(spectra, power);
          for (let at = 0; at * row < spectra.length; at++) {
            writeBands(bands, spectra, at * row, out, (channel * frames + first + at) * columns);
          }
        }
      }),
  );
  return out;
}

/** The shape of a result with some columns for each frame. */
export function shapeFor({ channels, frames }: MelJob, columns: number): readonly number[] {
  return Object.freeze([...otherAxes(channels), frames, columns]);
}

/**
 * The power in each mel band of each frame, as `librosa.feature.melspectrogram` gives it, but with a row
 * for each frame.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { melSpectrogram } from "@kron/fft/audio";
 *
 * const options = { sampleRate: 16_000, size: 400, hop: 160, bands: 80 };
 * assert.deepEqual(melSpectrogram(new Float32Array(16_000), options).shape, [101, 80]);
 * ```
 */
export function melSpectrogram<X extends Numbers | ShapedSamples, R = number>(
  x: OneOrRows<X, R>,
  options: MelOptions<ResultForChannels<X, R>>,
): Spectrogram<ResultForChannels<X, R>> {
  checkArity(arguments, 2);
  const given = checkOptions(options, MEL_OPTION_NAMES);
  const job = checkMelJob(x, given);
  const { channels, sizes, frames, filters } = job;
  const out = outputFor(given.out, channels.precision, countOf(channels) * frames * filters.bands);
  writeMels(job, out);
  return Object.freeze({
    shape: shapeFor(job, filters.bands),
    times: timesOf(sizes, 0, frames),
    frequencies: bandsOf(filters, sizes.n).frequencies.slice(),
    data: out as ResultForChannels<X, R>,
  });
}
