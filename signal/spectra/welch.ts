/** The power spectral density of one signal. */

import { optional } from "../../core/arguments.ts";
import { checkChoice, checkLength, checkOptions } from "../../core/check.ts";
import type { Floats, Owned } from "../../core/floats.ts";
import { withItem } from "../../core/lists.ts";
import { checkNotEmpty } from "../../core/numbers.ts";
import { shaped } from "../../layouts/shaped.ts";
import type { Grid, ShapedSamples } from "../../layouts/types.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import type { Field } from "../../plan/terms/term.ts";
import {
  type Arrangement,
  type Channels,
  channelsOf,
  countOf,
  type IfChannels,
  type OneOrRows,
  type ResultForChannels,
  type Shaped,
} from "../../transforms/channels.ts";
import { intoAxis } from "../../transforms/each_channel.ts";
import { outputFor } from "../../transforms/runner.ts";
import type { Signal } from "../../transforms/samples.ts";
import { averaged } from "./averages.ts";
import { binsFor } from "./windowing.ts";
import {
  binOf,
  checkSegments,
  SEGMENT_OPTION_NAMES,
  type SegmentOptions,
  type Segments,
  segmentsOf,
  sidesOf,
} from "./segments.ts";

/** The options of {@linkcode welch} and `csd`. */
export interface WelchOptions<F extends Floats = Floats, S = undefined>
  extends SegmentOptions<F, S> {
  /** `"mean"` by default. The median is corrected for its bias. */
  readonly average?: "mean" | "median";
}

/** The options of {@linkcode periodogram}. Its window is `"boxcar"` by default. */
export type PeriodogramOptions<F extends Floats = Floats, S = undefined> = Omit<
  SegmentOptions<F, S>,
  "size" | "hop"
>;

/** The names of the {@linkcode WelchOptions}, and of the channels' options. */
export const WELCH_OPTION_NAMES = [
  "size",
  "hop",
  ...SEGMENT_OPTION_NAMES,
  "scaling",
  "average",
] as const;

/** A value for each frequency. Those of real signals are one-sided. */
export interface Density<F extends Floats = Floats> {
  /** The frequency of each bin. */
  readonly frequencies: Owned<Float64Array>;
  /** The values. */
  readonly data: F;
}

/** The density of one signal, or with a shape those of its channels. */
export type DensityOf<F extends Floats, R, S> = IfChannels<
  R,
  S,
  Density<F> & Shaped<F>,
  Density<F>
>;

/** Real values as a result. */
export function densityOf(
  { shape, axis }: Arrangement,
  { frequencies }: Segments,
  data: Floats,
): Density {
  const values = shape ? shaped(withItem(shape, axis, frequencies.length), axis, data) : { data };
  return Object.freeze({ frequencies, ...values });
}

/** Writes the value at each frequency of each channel, from the averages of its bins. */
export function writeDensities(
  averages: Floats,
  segments: Segments,
  field: Field,
  rows: Floats,
): void {
  const [width, stored] = [widthOf(field), binsFor(segments, segments.field)];
  for (let first = 0, to = 0; to < rows.length; first += stored) {
    for (let k = 0; k < segments.bins; k++) {
      const bin = binOf(segments, k), sides = sidesOf(segments, k), at = (first + bin) * width;
      rows[to++] = sides * averages[at];
      // A mirror image is the conjugate.
      if (width === 2) rows[to++] = (bin === k ? sides : -sides) * averages[at + 1];
    }
  }
}

/** Whether the option `average` asks for the median. */
export function isMedian(average: unknown): boolean {
  return checkChoice("average", average, ["mean", "median"], "mean") === "median";
}

/** The density of the first `used` samples of each channel. */
function powerOf(
  channels: Channels,
  given: WelchOptions<Floats, unknown>,
  used = channels.n,
): Density {
  const sizes = checkSegments({ ...channels, n: used }, given);
  const median = isMedian(given.average);
  const out = outputFor(given.out, channels.precision, sizes.bins * countOf(channels));
  const segments = segmentsOf(sizes, given.window);
  const [powers] = averaged(["xx"], [channels], segments, median);
  intoAxis(channels, "real", out, (rows) => writeDensities(powers, segments, "real", rows));
  return densityOf(channels, segments, out);
}

/**
 * The power spectral density by Welch's method, as `scipy.signal.welch` gives it. By default `size`
 * is the number of the window's weights, or 256 for a window by name. Under such a window, a shorter
 * signal is one frame of its own length.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { welch } from "@kron/fft/signal";
 *
 * const tone = Array.from({ length: 4000 }, (_, j) => 2 * Math.sin(2 * Math.PI * j / 8));
 * const { frequencies, data } = welch(tone, { size: 64, sampleRate: 8000, scaling: "spectrum" });
 * assert.equal(data[frequencies.indexOf(1000)].toFixed(6), "2.000000");
 * ```
 */
export function welch<X extends Signal | ShapedSamples | Grid, R = number, S = undefined>(
  x: OneOrRows<X, R>,
  options?: WelchOptions<ResultForChannels<X, R>, S>,
): DensityOf<ResultForChannels<X, R>, R, S> {
  const given = checkOptions(optional(options, arguments, 2), WELCH_OPTION_NAMES);
  const channels = channelsOf("x", x, given);
  checkNotEmpty("x", channels.data);
  return powerOf(channels, given) as ReturnType<typeof welch<X, R, S>>;
}

/**
 * The power spectral density from one frame of the whole signal, as `scipy.signal.periodogram` gives it.
 * An `n` below the signal's length crops it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { periodogram } from "@kron/fft/signal";
 *
 * assert.deepEqual([...periodogram([2, 0, -2, 0], { scaling: "spectrum" }).data], [0, 2, 0]);
 * ```
 */
export function periodogram<X extends Signal | ShapedSamples | Grid, R = number, S = undefined>(
  x: OneOrRows<X, R>,
  options?: PeriodogramOptions<ResultForChannels<X, R>, S>,
): DensityOf<ResultForChannels<X, R>, R, S> {
  const given = checkOptions(optional(options, arguments, 2), [...SEGMENT_OPTION_NAMES, "scaling"]);
  const channels = channelsOf("x", x, given);
  checkNotEmpty("x", channels.data);
  const size = Math.min(channels.n, given.n === undefined ? Infinity : checkLength("n", given.n));
  const { window = "boxcar" } = given;
  return powerOf(channels, { ...given, size, window }, size) as ReturnType<
    typeof periodogram<X, R, S>
  >;
}
