import { checkArity } from "../../core/arguments.ts";
import { checkCount, checkOptions } from "../../core/check.ts";
import { FftError } from "../../core/error.ts";
import { checkNotEmpty, type Numbers, toFloats } from "../../core/numbers.ts";
import { checkShape } from "../../layouts/grid.ts";
import type { ResultFor } from "../../layouts/types.ts";
import {
  arrangementOf,
  CHANNEL_OPTION_NAMES,
  type ChannelOptions,
  countOf,
  type IfChannels,
} from "../../transforms/channels.ts";
import type { FrameBoundary, Frames, OfChannels, UsualBoundary } from "../../transforms/frames.ts";
import {
  binsFor,
  checkFrameSizes,
  frameCount,
  type SizedByWindow,
  SPECTROGRAM_OPTION_NAMES,
  type SpectrogramOptions,
  withWindow,
} from "./windowing.ts";
import { framesOf } from "./spectra.ts";

/** The options of {@linkcode asFrames}: those that `stft` would have been given, and one more. */
export interface AsFramesOptions<B extends FrameBoundary = UsualBoundary>
  extends SpectrogramOptions<B> {
  /**
   * The samples that `istft` is to give: it cuts the signal there, or pads it with zeros. By default the
   * signal ends with its last hop. Both are as in librosa and torch.
   */
  readonly length?: number;
}

/**
 * Tags the half spectra of a real signal's frames, which come from elsewhere, so that `istft` takes them.
 * `data` is interleaved bins, frame after frame, and then channel after channel. A `Float32Array` or a
 * `Float64Array` is not copied.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { asFrames, istft, stft } from "@kron/fft/signal";
 *
 * const librosa = { size: 4, hop: 1, scaling: "none", padded: false } as const;
 * const { data } = stft([1, 2, 3, 4, 5], librosa);
 * assert.equal(istft(asFrames(data, librosa))[4].toFixed(9), "5.000000000");
 * ```
 */
export function asFrames<X extends Numbers, S = undefined, B extends FrameBoundary = UsualBoundary>(
  data: X,
  options: (AsFramesOptions<B> | SizedByWindow<AsFramesOptions<B>>) & ChannelOptions<S>,
):
  & Frames<ResultFor<X>, "half", B | UsualBoundary>
  & IfChannels<number, S, OfChannels, unknown> {
  checkArity(arguments, 2);
  const given = checkOptions(options, [
    ...SPECTROGRAM_OPTION_NAMES,
    "length",
    ...CHANNEL_OPTION_NAMES,
  ]);
  const [bins, sizes] = [checkNotEmpty("data", toFloats("data", data)), checkFrameSizes(given)];
  const shape = given.shape === undefined ? undefined : checkShape("shape", given.shape);
  const signal = arrangementOf(shape, given.axis);
  const row = 2 * binsFor(sizes, "real");
  const count = bins.length / row / countOf(signal);
  if (!Number.isInteger(count)) {
    const frames = `whole frames of ${row} numbers${
      shape ? ` for ${countOf(signal)} channels` : ""
    }`;
    throw new FftError("size-mismatch", `data must hold ${frames}, but got ${bins.length} numbers`);
  }

  const { size, hop, lead } = sizes;
  const usual = shape?.[signal.axis] ?? (count - 1) * hop + size - 2 * lead;
  const n = given.length === undefined ? usual : checkCount("length", given.length);
  if (shape && n !== usual) {
    throw new FftError("size-mismatch", `length must be that of the shape, ${usual}, but got ${n}`);
  }
  const windowing = withWindow(sizes, given.window);
  // Where `padded` is not given, the number of frames tells.
  const ways = given.padded === undefined
    ? [windowing, { ...windowing, padded: false }]
    : [windowing];
  const fitting = ways.find((way) => frameCount(way, n) === count);
  const frames = framesOf(fitting ?? windowing, { ...signal, field: "real", n }, bins);
  return (fitting ? frames : Object.freeze({ ...frames, resized: true })) as ReturnType<
    typeof asFrames<X, S, B>
  >;
}
