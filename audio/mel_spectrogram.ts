import { checkArity } from "../core/arguments.ts";
import { binCount } from "../core/bins.ts";
import { checkLength, checkOptions } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import { type Floats, type OverAnyBuffer, zeros } from "../core/floats.ts";
import { checkNotEmpty, type Numbers } from "../core/numbers.ts";
import type { ShapedSamples } from "../layouts/types.ts";
import { framed } from "../plan/pipelines/framed.ts";
import { map } from "../plan/pipelines/map.ts";
import { pipeline } from "../plan/pipelines/pipeline.ts";
import type { Mapping } from "../plan/pipelines/values.ts";
import { banded } from "../plan/terms/bands.ts";
import { scale } from "../plan/terms/combinators.ts";
import { identity } from "../plan/terms/operators.ts";
import type { Plan } from "../plan/terms/term.ts";
import {
  checkFrameCount,
  checkFrameSizes,
  type FrameOptions,
  type FrameSizes,
} from "../signal/spectra/windowing.ts";
import {
  settingsFor,
  type SpectraSettings,
  spectrumOf,
  timesOf,
} from "../signal/spectra/spectra.ts";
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
import type { FrameBoundary } from "../transforms/frames.ts";
import { type JobFormula, runJob } from "../transforms/jobs.ts";
import { outputFor } from "../transforms/runner.ts";
import { BAND_OPTION_NAMES, type BandOptions, bandsOf, checkBands } from "./mel_bands.ts";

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
export interface CheckedMels {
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

/** The steps from a bin z to |z|^power. */
function raisedTo(power: number, bins: number): (Plan | Mapping)[] {
  if (power === 2) return [map("power")];
  if (power === 1) return [map("magnitude")];
  return [map("magnitude"), map("log"), scale(power, identity(bins)), map("exp")];
}

/** The bands of each frame: window, transform, square, sum. */
const MELS: JobFormula<SpectraSettings & Pick<CheckedMels, "filters" | "power">> = {
  name: "mels",
  jobOf(settings) {
    const { n, hop, boundary, filters, power } = settings;
    const [{ rows, leastHeight }, bins] = [bandsOf(filters, n), binCount(n)];
    // Weights are small, so |z|^power may overflow where its band would fit. So the height h of the lowest
    // triangle moves to the front: Σ w |z|^power = Σ (w / h) |h^(1 / power) z|^power.
    const height = power > 1 ? Math.min(leastHeight, 1) : 1;
    const rest = rows.map(({ start, weights }) => ({
      start,
      weights: weights.map((w) => w / height),
    }));
    const step = pipeline(
      scale(height ** (1 / power), spectrumOf(settings)),
      ...raisedTo(power, bins),
      banded(rest, bins),
    );
    return framed(step, { hop, boundary });
  },
};

/** Checks a signal, and the options for its mel spectrogram. */
export function checkMels(x: unknown, given: Partial<MelOptions>): CheckedMels {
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

/** Fills `out` with the bands of each frame of each channel. */
export function writeMels(checked: CheckedMels, out: Floats): Floats {
  const { channels, sizes, size, window, filters, power } = checked;
  const centred = zeros("f64", sizes.n);
  centred.set(checkWindow("window", size, window), (sizes.n - size) >> 1);
  const settings = { ...settingsFor(sizes, channels), filters, power };
  return runJob(MELS, { settings, backend: sizes.backend, values: centred }, channels, out);
}

/** The shape of a result with some columns for each frame. */
export function shapeFor({ channels, frames }: CheckedMels, columns: number): readonly number[] {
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
  const checked = checkMels(x, given);
  const { channels, sizes, frames, filters } = checked;
  const out = outputFor(given.out, channels.precision, countOf(channels) * frames * filters.bands);
  writeMels(checked, out);
  return Object.freeze({
    shape: shapeFor(checked, filters.bands),
    times: timesOf(sizes, 0, frames),
    frequencies: bandsOf(filters, sizes.n).frequencies.slice(),
    data: out as ResultForChannels<X, R>,
  });
}
