import { optional } from "../core/arguments.ts";
import { checkOptions, isList } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import { type Floats, type OverAnyBuffer, precisionOf } from "../core/floats.ts";
import { product } from "../core/integers.ts";
import { type Numbers, toFloats } from "../core/numbers.ts";
import { isTagged } from "../layouts/check.ts";
import { checkFits, checkShape } from "../layouts/grid.ts";
import type { ResultFor } from "../layouts/types.ts";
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
  /** The array for the result, or for its `data`. */
  readonly out?: OverAnyBuffer<F>;
}

/** What `decibels` gives: a value of the kind that it was given. */
export type Decibels<X> = X extends number ? number : X extends Numbers ? ResultFor<X> : X;

/** Checked options. */
export type Levels = Required<Omit<DecibelsOptions, "out">>;

/** librosa's. */
export const USUAL_LEVELS: Levels = { reference: 1, floor: 1e-10, range: 80 };

const DECIBELS_IN_E = 10 / Math.LN10;

/** Writes the decibels of one channel. A NaN stays where it is, and is not the largest. */
export function writeDecibels(
  powers: Floats,
  { reference, floor, range }: Levels,
  out: Floats,
): void {
  let largest = floor;
  for (let at = 0; at < powers.length; at++) if (powers[at] > largest) largest = powers[at];
  const zero = Math.log(reference === "max" ? largest : Math.max(floor, reference));
  const least = range === Infinity ? floor : Math.max(floor, largest * 10 ** (-range / 10));
  for (let at = 0; at < powers.length; at++) {
    out[at] = DECIBELS_IN_E * (Math.log(Math.max(least, powers[at])) - zero);
  }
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

/**
 * 10 log₁₀ of some powers, as `librosa.power_to_db` gives it. They are a number, an array, or any result
 * with real `data`, which keeps its other fields. With more than two axes, the last two are one channel,
 * and each channel has its own largest power.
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
    "out",
  ]);
  const levels = checkLevels(given);
  if (isTagged(power)) {
    refuse("invalid-layout", "power", "real, as power(spectrum) gives it", power);
  }
  const result = typeof power === "object" && power !== null && !isList(power) && "data" in power
    ? power
    : undefined;
  const powers = toFloats("power", typeof power === "number" ? [power] : result?.data ?? power);
  const shape = result && "shape" in result
    ? checkShape("power.shape", result.shape)
    : [powers.length];
  checkFits("power", shape, powers.length);
  const precision = precisionOf(powers)!;
  const data = outputFor(given.out, precision, powers.length);
  const [all, each] = [
    safeBeside(data, powers),
    product(shape.slice(-2)),
  ];
  for (let at = 0; at < all.length; at += each) {
    writeDecibels(all.subarray(at, at + each), levels, data.subarray(at));
  }
  return (typeof power === "number"
    ? data[0]
    : result
    ? Object.freeze({ ...result, data })
    : data) as Decibels<X>;
}
