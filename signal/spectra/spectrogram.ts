import { optional } from "../../core/arguments.ts";
import { binCount, edgeBins } from "../../core/bins.ts";
import { checkChoice, checkOptions } from "../../core/check.ts";
import type { Floats, Owned } from "../../core/floats.ts";
import { checkNotEmpty } from "../../core/numbers.ts";
import { fillingArray } from "../../kernels/runtime/jobs/sinks.ts";
import type { Grid, ShapedSamples } from "../../layouts/types.ts";
import { matrixModule } from "../../plan/modules/arithmetic.ts";
import { framed } from "../../plan/pipelines/framed.ts";
import { map } from "../../plan/pipelines/map.ts";
import { pipeline } from "../../plan/pipelines/pipeline.ts";
import { sweep } from "../../plan/terms/derived.ts";
import { identity } from "../../plan/terms/operators.ts";
import { affine, moving } from "../../plan/terms/piece.ts";
import type { Plan } from "../../plan/terms/term.ts";
import {
  channelsOf,
  countOf,
  type OneOrRows,
  otherAxes,
  type ResultForChannels,
  type Shaped,
} from "../../transforms/channels.ts";
import type { JobFormula } from "../../transforms/jobs.ts";
import { outputFor } from "../../transforms/runner.ts";
import { apartFrom, type Signal } from "../../transforms/samples.ts";
import { feedDetrended } from "./detrended.ts";
import { checkSegments, type Segments, segmentsOf, sizeFor } from "./segments.ts";
import { framesInBlock, spectrumOf, timesOf } from "./spectra.ts";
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

/** What the formula of a spectrogram depends on. */
type Settings = Pick<Segments, "size" | "n" | "field" | "onesided" | "bins"> & {
  readonly magnitudes: boolean;
};

/**
 * From the values of a frame's bins to those of its frequencies. In a real signal, each bin but those at the
 * edges has a mirror image: that gets the same value, or on one side doubles the bin's power.
 */
function atFrequencies({ n, field, onesided, bins, magnitudes }: Settings): Plan {
  if (field === "complex" || (onesided && magnitudes)) return identity(bins);
  const edges = edgeBins(n).map((k) => moving([1], [affine(k, 0)], [affine(k, 0)]));
  const [counts, inner] = [[binCount(n) - edges.length], affine(1, 1)];
  const paired = onesided ? moving(counts, [inner], [inner], 2) : {
    counts,
    reads: [inner],
    writes: [inner, affine(n - 1, -1)],
    module: matrixModule([[1], [1]], 1),
  };
  return sweep("sides", [binCount(n), "real"], [bins, "real"], [...edges, paired]);
}

/** The row of each of some frames that follow one another: window, transform, square. */
const ROWS: JobFormula<Settings> = {
  name: "spectrogram",
  onlyBlock: ({ n }) => framesInBlock(n),
  jobOf(settings) {
    const value = map(settings.magnitudes ? "magnitude" : "power");
    return framed(pipeline(spectrumOf(settings), value, atFrequencies(settings)), {
      hop: settings.size,
    });
  },
};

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
  isMedian(given.average); // It is not used, but a wrong one is still refused.
  const size = sizeFor(channels, given);
  const { hop = size - Math.floor(size / 8), window = ["tukey", 0.25] as const } = given;
  const sizes = checkSegments(channels, { ...given, hop, window });
  const { n, field, onesided, bins, count } = sizes;
  const data = outputFor(given.out, channels.precision, countOf(channels) * count * bins);
  const segments = segmentsOf(sizes, window);
  const signal = { ...channels, data: apartFrom(data, channels.data) };
  const settings = { size, n, field, onesided, bins, magnitudes };
  feedDetrended(ROWS, settings, [signal], segments, fillingArray(data));
  const [times, { frequencies }] = [timesOf(segments, 0, count), segments];
  const shape = Object.freeze([...otherAxes(channels), count, bins]);
  return Object.freeze({ times, frequencies, shape, data: data as ResultForChannels<X, R> });
}
