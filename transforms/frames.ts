/** What the frames of `stft` know beyond a grid, and how that follows them through other functions. */

import type { Boundary } from "../core/boundaries.ts";
import { refuse } from "../core/error.ts";
import { type Floats, type Owned, peakOf, powerOfTwoNear, sumsOf } from "../core/floats.ts";
import { sameNumbers } from "../core/integers.ts";
import { lastOf } from "../core/lists.ts";
import { toFloats } from "../core/numbers.ts";
import { checkGrid } from "../layouts/grid.ts";
import type { Grid } from "../layouts/types.ts";

/** How a signal is extended for its first and last frames. With `"none"`, no frame starts early. */
export type FrameBoundary = Boundary | "none";

/** The boundaries that the types of frames and of their options allow, unless they are told of others. */
export type UsualBoundary = "zeros" | "even" | "none";

/** The frames of a signal: a batch of spectra, one row for each frame. Any channels' axes come first. */
export interface Frames<
  F extends Floats = Floats,
  L extends Grid["layout"] = "half",
  B extends FrameBoundary = UsualBoundary,
> extends Grid<F, L> {
  /** The time at the middle of each frame. */
  readonly times: Owned<Float64Array>;
  /** The frequency of each bin. */
  readonly frequencies: Owned<Float64Array>;
  /** The window's weights. */
  readonly window: Owned<Float64Array>;
  /** The samples from one frame to the next. */
  readonly hop: number;
  /** The samples in the signal. */
  readonly samples: number;
  /** Whether they were real or complex. */
  readonly field: "real" | "complex";
  /** The samples in a unit of time. */
  readonly sampleRate: number;
  /** How the signal was extended past its ends. */
  readonly boundary: B;
  /** `false` if samples that filled no last frame were dropped. */
  readonly padded?: boolean;
  /** `true` if `samples` is a length that `asFrames` was asked for, and that would give other frames. */
  readonly resized?: boolean;
  /** What each spectrum was divided by: the window's sum, the root of its energy at the rate, or 1. */
  readonly scaling: "spectrum" | "psd" | "none";
}

/** What the frames of a signal with a shape know besides. */
export interface OfChannels {
  /** The axis of the signal along which its time ran. */
  readonly axis: number;
}

/** What each spectrum is multiplied by. Frames that do not say are scaled as a spectrum. */
export function scaleOf(
  { window, scaling, sampleRate }: Pick<Frames, "window" | "scaling" | "sampleRate">,
): number {
  if (scaling === "none") return 1;
  if (scaling !== "psd") return 1 / sumsOf(window).plain;
  // The squares of the weights themselves may be too small or too large to hold.
  const unit = powerOfTwoNear(peakOf(window));
  return 1 / Math.sqrt(sampleRate * sumsOf(window.map((weight) => weight / unit)).squares) / unit;
}

/** What turns a caller's frames, however they are scaled, into frames scaled as a spectrum. */
export function toSpectrumScale(
  { window, scaling, sampleRate }: Frames<Floats, Grid["layout"]>,
): number {
  if (scaling === "psd" && !(Number.isFinite(sampleRate) && sampleRate > 0)) {
    refuse("invalid-option", "x.sampleRate", "a positive, finite number", sampleRate);
  }
  const checked = { window: Float64Array.from(toFloats("x.window", window)), scaling, sampleRate };
  return scaleOf({ ...checked, scaling: "spectrum" }) / scaleOf(checked);
}

/** Whether a grid claims to be {@linkcode Frames}. */
export function isFrames(x: object): x is Frames<Floats, Grid["layout"]> {
  return "window" in x && "times" in x && "frequencies" in x;
}

/**
 * A grid made from x. If x is frames, and the grid is still along their axis, it is frames too.
 * `relabel` does to the times or the frequencies what was done to the data along their axis.
 */
export function derivedFrom(
  x: Grid,
  result: Grid,
  relabel: (labels: Floats, axis: number) => Floats = (labels) => labels,
): Grid {
  if (!isFrames(x)) return result;
  const { axes, shape } = checkGrid("x", x);
  if (!sameNumbers(axes, result.axes) || !sameNumbers(shape, result.shape)) return result;
  const [size, last] = [lastOf(shape), shape.length - 1];
  const known = toFloats("x.frequencies", x.frequencies);
  const all = x.layout === result.layout
    ? known
    : new Float64Array(size).map((_, k) => 2 * k < size ? known[k] : -known[size - k]);
  const [times, frequencies] = [
    relabel(toFloats("x.times", x.times), last - 1),
    relabel(all, last),
  ];
  return Object.freeze({ ...x, ...result, times, frequencies });
}
