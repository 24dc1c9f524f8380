import { optional } from "../../core/arguments.ts";
import { checkChoice, checkOptions } from "../../core/check.ts";
import type { Floats, Owned } from "../../core/floats.ts";
import { checkNotEmpty } from "../../core/numbers.ts";
import { modulus } from "../../core/roots.ts";
import type { Grid, ShapedSamples } from "../../layouts/types.ts";
import {
  channelsOf,
  countOf,
  type OneOrRows,
  otherAxes,
  type ResultForChannels,
  type Shaped,
} from "../../transforms/channels.ts";
import { forEachChannel } from "../../transforms/each_channel.ts";
import { outputFor } from "../../transforms/runner.ts";
import { apartFrom, type Signal } from "../../transforms/samples.ts";
import { binsFor, frameCount } from "./framing.ts";
import {
  binOf,
  checkSegments,
  forEachGroup,
  type Segments,
  segmentsOf,
  sidesOf,
  sizeFor,
} from "./segments.ts";
import { timesOf } from "./spectra.ts";
import { isMedian, WELCH_OPTION_NAMES, type WelchOptions } from "./welch.ts";

/** The options of {@linkcode spectrogram}: those of `welch`, whose `average` has nothing to do here. */
export interface PowerFramesOptions<F extends Floats = Floats> extends WelchOptions<F, unknown> {
  /** `"psd"`, the default, is each frame's density. `"magnitude"` is that of its bins, and not doubled. */
  readonly mode?: "psd" | "magnitude";
}

/** A real value for each frame and each frequency. The axes of any channels come first. */
export interface Spectrogram<F extends Floats = Floats> extends Shaped<F> {
  /** The time at the middle of each frame. */
  readonly times: Owned<Float64Array>;
  /** The frequency of each column. */
  readonly frequencies: Owned<Float64Array>;
}

/** Writes a row for each of some spectra. */
function writeRows(spectra: Floats, segments: Segments, magnitudes: boolean, rows: Floats): void {
  const [step, columns] = [2 * binsFor(segments, segments.field), segments.frequencies.length];
  for (let start = 0, to = 0; start < spectra.length; start += step) {
    for (let k = 0; k < columns; k++) {
      const at = start + 2 * binOf(segments, k), re = spectra[at], im = spectra[at + 1];
      rows[to++] = magnitudes ? modulus(re, im) : sidesOf(segments, k) * (re * re + im * im);
    }
  }
}

/**
 * The spectral density of each frame, as `scipy.signal.spectrogram` gives it, but with a row for each
 * frame. By default the window is `["tukey", 0.25]`, and frames of 256 overlap by an eighth.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { spectrogram } from "@kron/fft/signal";
 *
 * const { shape, times } = spectrogram(new Float32Array(8000), { sampleRate: 8000 });
 * assert.deepEqual([shape, times[0]], [[35, 129], 0.016]);
 * ```
 */
export function spectrogram<X extends Signal | ShapedSamples | Grid, R = number>(
  x: OneOrRows<X, R>,
  options?: PowerFramesOptions<ResultForChannels<X, R>>,
): Spectrogram<ResultForChannels<X, R>> {
  const given = checkOptions(optional(options, arguments, 2), [...WELCH_OPTION_NAMES, "mode"]);
  const channels = channelsOf("x", x, given);
  checkNotEmpty("x", channels.data);
  const magnitudes = checkChoice("mode", given.mode, ["psd", "magnitude"], "psd") === "magnitude";
  isMedian(given.average);
  const size = sizeFor(channels, given);
  const { hop = size - Math.floor(size / 8), window = ["tukey", 0.25] as const } = given;
  const sizes = checkSegments(channels, { ...given, hop, window });
  const count = frameCount(sizes, channels.n);
  const data = outputFor(given.out, channels.precision, countOf(channels) * count * sizes.bins);

  const segments = segmentsOf(sizes, window);
  const { frequencies } = segments;
  forEachChannel(
    { ...channels, data: apartFrom(data, channels.data) },
    (signal, channel) =>
      forEachGroup([signal], segments, ([spectra], first) => {
        writeRows(
          spectra,
          segments,
          magnitudes,
          data.subarray((channel * count + first) * frequencies.length),
        );
      }),
  );
  const shape = Object.freeze([...otherAxes(channels), count, frequencies.length]);
  const result = Object.freeze({ times: timesOf(segments, 0, count), frequencies, shape, data });
  return result as Spectrogram<ResultForChannels<X, R>>;
}
