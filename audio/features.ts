import { optional } from "../core/arguments.ts";
import { checkOptions } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { checkLimit } from "../core/limits.ts";
import type { Numbers } from "../core/numbers.ts";
import { checkBackend } from "../core/options.ts";
import type { ShapedSamples } from "../layouts/types.ts";
import {
  CHANNEL_OPTION_NAMES,
  type ChannelOptions,
  countOf,
  type OneOrRows,
  otherAxes,
  realChannelsOf,
  type ResultForChannels,
  type Shaped,
} from "../transforms/channels.ts";
import { inRows } from "../transforms/each_channel.ts";
import { outputFor } from "../transforms/runner.ts";
import { apartFrom, type PlainOptions } from "../transforms/samples.ts";
import { tripFor } from "../transforms/trips.ts";
import {
  checkSettings,
  type FrontEndOptions,
  jobOf,
  MODEL_RATE,
  type ModelName,
  optionNamesOf,
  type Settings,
} from "./front_end.ts";

/** The options of {@linkcode features}. */
export interface FeatureOptions<F extends Floats = Floats>
  extends FrontEndOptions, PlainOptions<F>, ChannelOptions {}

/** The fewest samples at 16 kHz for which a model's extractor gives numbers, and why. */
function shortestClip({ name, normalize }: Settings): [samples: number, reason: string] {
  if (name === "kaldi" || name === "ast") return [400, "a frame"];
  return name === "nemo" && normalize ? [320, "the two frames of a deviation"] : [0, ""];
}

/** The seconds after which a model's fixed length cuts a clip. AST's are 1,023 hops and a frame. */
const LONGEST: Partial<Record<ModelName, number>> = { whisper: 30, ast: 10.255 };

/** More samples than a change of rate looks ahead, at the lower rate. */
const MARGIN = 1024;

/** The samples of a clip that can reach its features, so that the rest of a long recording costs nothing. */
function samplesHeard(n: number, { name, normalize, sampleRate }: Settings): number {
  const seconds = normalize ? LONGEST[name] ?? Infinity : Infinity;
  const margin = MARGIN / Math.min(sampleRate, MODEL_RATE);
  return Math.min(n, Math.ceil((seconds + margin) * sampleRate));
}

function checkClip(n: number, settings: Settings): void {
  const [least, reason] = shortestClip(settings), { name, sampleRate } = settings;
  const converted = Math.ceil(n * MODEL_RATE / sampleRate);
  // A long recording may stay as long, but a wrong rate must not fill the memory.
  if (converted > n) checkLimit("the length of x at 16 kHz", converted, "termSize");
  if (converted >= least) return;
  const needed = Math.floor((least - 1) * sampleRate / MODEL_RATE) + 1;
  throw new FftError(
    "invalid-length",
    `x must have at least ${needed} samples for "${name}", which needs ${reason}, but got ${n}: pad it with zeros`,
  );
}

/**
 * What a speech or audio model takes as its input, with the values of its own extractor. The shape is
 * [bands, 3000] for `"whisper"`, [1024, bands] for `"ast"`, and else [frames, bands]. The axes of any
 * channels come first.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { features } from "@kron/fft/audio";
 *
 * const second = new Float32Array(48_000);
 * assert.deepEqual(features(second, "whisper", { sampleRate: 48_000 }).shape, [80, 3000]);
 * assert.deepEqual(features(second, "kaldi", { sampleRate: 48_000, bands: 80 }).shape, [98, 80]);
 * ```
 */
export function features<X extends Numbers | ShapedSamples, R = number>(
  x: OneOrRows<X, R>,
  name: ModelName,
  options?: FeatureOptions<ResultForChannels<X, R>>,
): Shaped<ResultForChannels<X, R>> {
  const names = [...optionNamesOf(name), ...CHANNEL_OPTION_NAMES, "out", "backend"] as const;
  const given = checkOptions(optional(options, arguments, 3), names);
  const [settings, backend] = [checkSettings(name, given), checkBackend(given.backend)];
  const channels = realChannelsOf("x", x, given), { n, precision } = channels;
  const heard = samplesHeard(n, settings);
  checkClip(heard, settings);
  const trip = tripFor({ name: "features", jobOf }, settings, precision, backend);
  const length = trip.lengthOf(heard);
  const data = outputFor(given.out, precision, countOf(channels) * length);
  let filled = 0;
  inRows({ ...channels, data: apartFrom(data, channels.data) }, (clips) => {
    // An empty clip is one clip too, which Whisper pads.
    const count = n === 0 ? 1 : clips.length / n;
    for (let at = 0; at < count; at++) {
      const clip = clips.subarray(at * n, at * n + heard);
      trip.run(clip, data.subarray(filled, filled += length));
    }
  });
  const { bands, normalize } = settings, frames = length / bands;
  const own = name === "whisper" && normalize ? [bands, frames] : [frames, bands];
  const shape = Object.freeze([...otherAxes(channels), ...own]);
  return Object.freeze({ shape, data: data as ResultForChannels<X, R> });
}
