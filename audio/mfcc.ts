import { checkArity } from "../core/arguments.ts";
import { checkLength, checkOptions } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import { type Floats, type Owned, zeros } from "../core/floats.ts";
import type { Numbers } from "../core/numbers.ts";
import type { ShapedSamples } from "../layouts/types.ts";
import { framed } from "../plan/pipelines/framed.ts";
import { pipeline } from "../plan/pipelines/pipeline.ts";
import { cosineTransform } from "../plan/terms/real_operators.ts";
import { parameter } from "../plan/terms/derived.ts";
import { resize } from "../plan/terms/operators.ts";
import { timesOf } from "../signal/spectra/spectra.ts";
import {
  channelsOf,
  countOf,
  type OneOrRows,
  type ResultForChannels,
  type Shaped,
} from "../transforms/channels.ts";
import { type JobFormula, runJob } from "../transforms/jobs.ts";
import { outputFor } from "../transforms/runner.ts";
import { USUAL_LEVELS, writeDecibels } from "./decibels.ts";
import {
  checkMels,
  MEL_OPTION_NAMES,
  type MelOptions,
  shapeFor,
  writeMels,
} from "./mel_spectrogram.ts";

/** The options of {@linkcode mfcc}. */
export interface MfccOptions<F extends Floats = Floats> extends MelOptions<F> {
  /** The coefficients for each frame: 20 by default, and at most as many as there are bands. */
  readonly count?: number;
  /** With a lifter L above 0, coefficient k is multiplied by 1 + (L/2) sin(π (k + 1) / L). */
  readonly lifter?: number;
}

/** A row of coefficients for each frame. The axes of any channels come first. */
export interface Cepstra<F extends Floats = Floats> extends Shaped<F> {
  /** The time at the middle of each frame. */
  readonly times: Owned<Float64Array>;
}

/** The first coefficients of each row of n levels. Their gains are its parameter. */
const CEPSTRA: JobFormula<{ readonly n: number; readonly count: number }> = {
  name: "cepstra",
  jobOf: ({ n, count }) =>
    framed(pipeline(cosineTransform(n, 2), resize(count, n), parameter("g", count, "real")), {
      hop: n,
    }),
};

/** What makes the cosine transform orthonormal, times the lifter. */
function gainsOf(bands: number, count: number, lifter: number): Floats {
  return zeros("f64", count).map((_, k) =>
    (lifter > 0 ? 1 + lifter / 2 * Math.sin(Math.PI * (k + 1) / lifter) : 1) /
    Math.sqrt((k === 0 ? 4 : 2) * bands)
  );
}

/**
 * The mel-frequency cepstral coefficients of each frame, as `librosa.feature.mfcc` gives them: the start
 * of the cosine transform of the mel spectrogram in decibels.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mfcc } from "@kron/fft/audio";
 *
 * assert.deepEqual(mfcc(new Float32Array(22_050), { sampleRate: 22_050, count: 13 }).shape, [44, 13]);
 * ```
 */
export function mfcc<X extends Numbers | ShapedSamples, R = number>(
  x: OneOrRows<X, R>,
  options: MfccOptions<ResultForChannels<X, R>>,
): Cepstra<ResultForChannels<X, R>> {
  checkArity(arguments, 2);
  const given = checkOptions(options, [...MEL_OPTION_NAMES, "count", "lifter"]);
  const checked = checkMels(x, given);
  const [{ channels: { precision }, sizes, frames }, n] = [checked, checked.filters.bands];
  const count = given.count === undefined ? Math.min(20, n) : checkLength("count", given.count);
  if (count > n) refuse("invalid-option", "count", `at most the number of bands, ${n}`, count);
  const { lifter = 0 } = given;
  if (!(Number.isFinite(lifter) && lifter >= 0)) {
    refuse("invalid-option", "lifter", "a number from 0 up", lifter);
  }
  const rows = countOf(checked.channels) * frames;
  const data = outputFor(given.out, precision, rows * count) as ResultForChannels<X, R>;
  const { backend } = sizes;
  const mels = writeMels(checked, zeros(precision, rows * n));
  // An infinite sample must spoil only its own frames.
  writeDecibels(mels, frames * n, { ...USUAL_LEVELS, skipsInfinity: true }, backend, mels);
  const call = { settings: { n, count }, backend, values: gainsOf(n, count, lifter) };
  runJob(CEPSTRA, call, channelsOf("x", mels, {}), data);
  return Object.freeze({ shape: shapeFor(checked, count), times: timesOf(sizes, 0, frames), data });
}
