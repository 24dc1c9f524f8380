/** What the estimates of a spectral density share: frames inside the signal, each less its trend. */

import { isEdgeBin } from "../../core/bins.ts";
import { checkChoice, checkLength } from "../../core/check.ts";
import { FftError } from "../../core/error.ts";
import type { Floats, OverAnyBuffer, Owned } from "../../core/floats.ts";
import type { Field } from "../../plan/terms/term.ts";
import { CHANNEL_OPTION_NAMES, type ChannelOptions } from "../../transforms/channels.ts";
import type { Samples } from "../../transforms/samples.ts";
import { sizeOfWindow } from "../windows/get_window.ts";
import {
  binsFor,
  checkFrameSizes,
  frameCount,
  type FrameOptions,
  type FrameSizes,
  frequenciesOf,
  type Windowing,
  withWindow,
} from "./windowing.ts";

/** The options of every estimate of a spectral density. */
export interface SegmentOptions<F extends Floats = Floats, S = unknown>
  extends Partial<FrameOptions>, ChannelOptions<S> {
  /** What is taken out of each frame first: its mean by default, its best line, or nothing. */
  readonly detrend?: "constant" | "linear" | "none";
  /** `"density"`, the default, is power for each unit of frequency; `"spectrum"` is power. */
  readonly scaling?: "density" | "spectrum";
  /** With `false`, a real signal has its negative frequencies too, as a complex one always has. */
  readonly onesided?: boolean;
  /** The array for the result's `data`. */
  readonly out?: OverAnyBuffer<F>;
}

/** The names of those that each estimate takes, and of the channels' options. */
export const SEGMENT_OPTION_NAMES = [
  "window",
  "n",
  "sampleRate",
  "backend",
  "detrend",
  "onesided",
  "out",
  ...CHANNEL_OPTION_NAMES,
] as const;

/** Checked options but for the window, for signals of one field. */
export interface SegmentSizes extends FrameSizes {
  readonly detrend: NonNullable<SegmentOptions["detrend"]>;
  readonly field: Field;
  readonly onesided: boolean;
  /** How many frequencies a result has. */
  readonly bins: number;
  /** How many frames a channel has. */
  readonly count: number;
}

/** Those, with the window and the frequencies. */
export interface Segments extends SegmentSizes, Windowing {
  /** The frequency of each value of a result. */
  readonly frequencies: Owned<Float64Array>;
}

/** SciPy's. */
const USUAL_SIZE = 256;

/** The samples in a frame. A named window shrinks to a short signal, but given weights cannot. */
export function sizeFor({ n }: Samples, { size, window }: SegmentOptions): number {
  const weights = sizeOfWindow(window);
  const wanted = size === undefined ? weights ?? USUAL_SIZE : checkLength("size", size);
  if (weights === undefined || weights <= n) return Math.min(n, wanted);
  throw new FftError(
    "size-mismatch",
    `window must be no longer than the signal's ${n} samples, but it has ${weights} weights`,
  );
}

/** Checks all options for a signal but the window. */
export function checkSegments(signal: Samples, given: SegmentOptions): SegmentSizes {
  const detrend = checkChoice("detrend", given.detrend, ["constant", "linear", "none"], "constant");
  const isDensity =
    checkChoice("scaling", given.scaling, ["density", "spectrum"], "density") === "density";
  const onesided = checkChoice("onesided", given.onesided, [true, false], true) &&
    signal.field === "real";
  const sizes = checkFrameSizes({
    ...given,
    size: sizeFor(signal, given),
    scaling: isDensity ? "psd" : "spectrum",
    boundary: "none",
    padded: false,
  });
  const bins = binsFor(sizes, onesided ? "real" : "complex");
  return {
    ...sizes,
    detrend,
    field: signal.field,
    onesided,
    bins,
    count: frameCount(sizes, signal.n),
  };
}

/** Checks the option `window`, and works out its weights and the frequencies. */
export function segmentsOf(sizes: SegmentSizes, window: SegmentOptions["window"]): Segments {
  const windowing = withWindow(sizes, window);
  const frequencies = frequenciesOf(sizes, sizes.onesided ? "real" : "complex");
  return { ...sizes, ...windowing, frequencies };
}

/** What the power in a bin counts for: twice, where it stands for its mirror image too. */
export function sidesOf({ onesided, n }: Segments, k: number): number {
  return onesided && !isEdgeBin(k, n) ? 2 : 1;
}

/** The bin that holds frequency k of a result. A real signal's negative ones mirror the positive. */
export function binOf({ field, n }: Segments, k: number): number {
  return field === "real" ? Math.min(k, n - k) : k;
}
