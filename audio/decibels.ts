import { optional } from "../core/arguments.ts";
import { checkOptions, isList } from "../core/check.ts";
import { FftError, refuse } from "../core/error.ts";
import { type Floats, type OverAnyBuffer, precisionOf } from "../core/floats.ts";
import { product } from "../core/integers.ts";
import { type Numbers, toFloats } from "../core/numbers.ts";
import { type Backend, checkBackend } from "../core/options.ts";
import { FEWEST_LOGARITHMS, LONG_ROW } from "../core/tuning.ts";
import { fillingArray } from "../kernels/runtime/jobs/sinks.ts";
import { isTagged } from "../layouts/check.ts";
import { checkFits, checkGrid, checkShape, isGrid } from "../layouts/grid.ts";
import { agreedShape } from "../layouts/shaped.ts";
import type { Grid, ResultFor } from "../layouts/types.ts";
import { framed, placed } from "../plan/pipelines/framed.ts";
import { map } from "../plan/pipelines/map.ts";
import { pipeline } from "../plan/pipelines/pipeline.ts";
import { scale } from "../plan/terms/combinators.ts";
import { identity } from "../plan/terms/operators.ts";
import type { Spectrogram } from "../signal/spectra/spectrogram.ts";
import { power as powerOf } from "../transforms/bin_values.ts";
import { channelsOf } from "../transforms/channels.ts";
import { type FrameBoundary, type Frames, isFrames } from "../transforms/frames.ts";
import { feedJob, type JobFormula } from "../transforms/jobs.ts";
import { outputFor } from "../transforms/runner.ts";
import { safeBeside } from "../transforms/samples.ts";

/** The options of {@linkcode decibels}. */
export interface DecibelsOptions<F extends Floats = Floats> {
  /** The power that is 0 dB: 1 by default, or with `"max"` the largest. */
  readonly reference?: number | "max";
  /** A smaller power counts as this one: 1e-10 by default. */
  readonly floor?: number;
  /** No result is more decibels than this below the largest: 80 by default. `Infinity` clips nothing. */
  readonly range?: number;
  /** The row-major shape of a bare array, such as the `bins` of the frames whose power it is. */
  readonly shape?: readonly number[];
  /** The array for the result, or for its `data`. */
  readonly out?: OverAnyBuffer<F>;
  /** `"auto"` by default. */
  readonly backend?: Backend;
}

/** What `decibels` gives: a value of the kind that it was given, or for frames a spectrogram. */
export type Decibels<X> = X extends number ? number
  : X extends Numbers ? ResultFor<X>
  : X extends Frames<Floats, Grid["layout"], FrameBoundary> ? Spectrogram<ResultFor<X>>
  : X;

/** Checked options. */
export interface Levels extends Required<Omit<DecibelsOptions, "shape" | "out" | "backend">> {
  /** Set if an infinite power is not to count as the largest either. In librosa it does. */
  readonly skipsInfinity?: boolean;
}

/** librosa's. */
export const USUAL_LEVELS: Levels = { reference: 1, floor: 1e-10, range: 80 };

const DECIBELS_IN_E = 10 / Math.LN10;

/** Lower than any usual floor, and still a normal number in single precision. */
const LOW_FLOOR = 1e-37;

/** The level of each power, in decibels above 1. A power below some floor counts as that. */
const LEVELS: JobFormula<number> = {
  name: "levels",
  jobOf(floor) {
    const row = identity(LONG_ROW);
    const step = pipeline(row, map("max", floor), map("log"), scale(DECIBELS_IN_E, row));
    return placed(framed(step, { hop: LONG_ROW }), { ending: "padded" });
  },
};

function levelOf(power: number): number {
  return DECIBELS_IN_E * Math.log(Math.max(0, power));
}

/** Writes the level of each power, in their place or apart. Those below `floor` get some level below its own. */
function writeLevels(powers: Floats, floor: number, backend: Backend, out: Floats): void {
  const { length } = powers;
  if (length < FEWEST_LOGARITHMS) {
    for (let at = 0; at < length; at++) out[at] = levelOf(powers[at]);
    return;
  }
  // Two kernels serve all floors. The one that meets no subnormal number is the faster.
  const call = { settings: floor > LOW_FLOOR ? LOW_FLOOR : 0, backend, length };
  feedJob(LEVELS, call, channelsOf("power", powers, {}), fillingArray(out));
}

/**
 * Puts the levels of one channel against its reference, and into its range. Three plain loops are faster
 * than one that does more. A NaN stays where it is, and is not the largest.
 */
function fitLevels(y: Floats, from: number, to: number, levels: Levels): void {
  const [{ reference, range }, floor] = [levels, levelOf(levels.floor)];
  let largest = floor;
  const most = levels.skipsInfinity ? Number.MAX_VALUE : Infinity;
  for (let at = from; at < to; at++) if (y[at] > largest && y[at] <= most) largest = y[at];
  const zero = reference === "max" ? largest : Math.max(floor, levelOf(reference));
  const least = (range === Infinity ? floor : Math.max(floor, largest - range)) - zero;
  if (zero !== 0) { for (let at = from; at < to; at++) y[at] -= zero; }
  for (let at = from; at < to; at++) if (y[at] < least) y[at] = least;
}

/** Writes the decibels of channels that have `each` powers. The largest needs a whole channel, and so a second trip. */
export function writeDecibels(
  powers: Floats,
  each: number,
  levels: Levels,
  backend: Backend,
  out: Floats,
): void {
  writeLevels(powers, levels.floor, backend, out);
  for (let at = 0; at < out.length; at += each) fitLevels(out, at, at + each, levels);
}

function checkLevels(given: DecibelsOptions): Levels {
  const {
    reference = USUAL_LEVELS.reference,
    floor = USUAL_LEVELS.floor,
    range = USUAL_LEVELS.range,
  } = given;
  if (reference !== "max" && !(Number.isFinite(reference) && reference >= 0)) {
    refuse("invalid-option", "reference", 'a power from 0 up, or "max"', reference);
  }
  if (!(Number.isFinite(floor) && floor > 0)) {
    refuse("invalid-option", "floor", "a positive number", floor);
  }
  if (typeof range !== "number" || !(range >= 0)) {
    refuse("invalid-option", "range", "a number from 0 up", range);
  }
  return { reference, floor, range };
}

/** The power in each bin of some frames. Other complex data may be a power already, as that of `csd` is. */
function spectrogramOf(x: unknown): Spectrogram {
  if (!isGrid(x) || !isFrames(x)) {
    throw new FftError(
      "invalid-layout",
      "power must be real, or the frames of stft, but got other complex data: pass power(spectrum)",
    );
  }
  const { times, frequencies } = x;
  return { shape: checkGrid("power", x).bins, times, frequencies, data: powerOf(x) };
}

/**
 * 10 log₁₀ of some powers, as `librosa.power_to_db` gives it. They are a number, an array, or any result
 * with real `data`, which keeps its other fields. The frames of `stft` stand for the power in their bins.
 * With more than two axes, the last two are one channel, and each channel has its own largest power.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { decibels } from "@kron/fft/audio";
 *
 * assert.deepEqual([...decibels([100, 1, 0], { reference: "max" })].map(Math.round), [0, -20, -80]);
 * ```
 */
export function decibels<X extends number | Numbers | { readonly data: Floats }>(
  power: X,
  options?: DecibelsOptions<ResultFor<X>>,
): Decibels<X> {
  const given = checkOptions(optional(options, arguments, 2), [
    "reference",
    "floor",
    "range",
    "shape",
    "out",
    "backend",
  ]);
  const [levels, backend] = [checkLevels(given), checkBackend(given.backend)];
  const real: unknown = isTagged(power) ? spectrogramOf(power) : power;
  const result = typeof real === "object" && real !== null && !isList(real) && "data" in real
    ? real
    : undefined;
  const powers = toFloats("power", typeof real === "number" ? [real] : result?.data ?? real);
  const own = result && "shape" in result ? checkShape("power.shape", result.shape) : undefined;
  const shape = agreedShape("power", own, given.shape) ?? [powers.length];
  checkFits("power", shape, powers.length);
  const precision = precisionOf(powers)!;
  const data = outputFor(given.out, precision, powers.length);
  writeDecibels(safeBeside(data, powers), product(shape.slice(-2)), levels, backend, data);
  return (typeof power === "number"
    ? data[0]
    : result
    ? Object.freeze({ ...result, data })
    : data) as Decibels<X>;
}
