/** The design of a filter by the window method: an ideal filter's response, cut short by a window. */

import { optional } from "../../core/arguments.ts";
import { checkChoice, checkLength, checkList, checkOptions, isList } from "../../core/check.ts";
import { FftError, refuse } from "../../core/error.ts";
import { type Owned, peakOf, powerOfTwoNear } from "../../core/floats.ts";
import { checkLimit } from "../../core/limits.ts";
import type { Numbers } from "../../core/numbers.ts";
import { checkOut } from "../../transforms/runner.ts";
import { checkSampleRate } from "../spectra/windowing.ts";
import { checkWindow, getWindow, sizeOfWindow, type WindowKind } from "../windows/get_window.ts";

/** The options of {@linkcode firwin}. */
export interface FirwinOptions {
  /** The samples in a unit of time. It is 2 by default, so that the Nyquist frequency is 1. */
  readonly sampleRate?: number;
  /** Whether the band from 0 to the first cutoff passes, as it does by default; or the kind of filter. */
  readonly passZero?: boolean | "lowpass" | "highpass" | "bandpass" | "bandstop";
  /** A window, which is symmetric here, or a weight for each tap: `"hamming"` by default. */
  readonly window?: WindowKind | Numbers;
  /** The width of the slope around each cutoff. Kaiser's window for it takes the place of `window`. */
  readonly width?: number;
  /** The array for the result. */
  readonly out?: Float64Array;
}

/** A filter whose gain switches between 0 and 1 at each cutoff. The Nyquist frequency is 1. */
interface Ideal {
  readonly cutoffs: readonly number[];
  readonly passesZero: boolean;
  readonly passesNyquist: boolean;
}

/** The cutoffs, as shares of the Nyquist frequency. */
function checkCutoffs(cutoff: unknown, sampleRate: number): number[] {
  let last = 0;
  function checkNext(name: string, value: unknown): number {
    if (typeof value === "number" && value > last && value / sampleRate < 0.5) {
      last = value;
      return 2 * (value / sampleRate);
    }
    const needed = `a number above ${last} and below ${
      sampleRate / 2
    }, which is half of sampleRate`;
    return refuse("invalid-argument", name, needed, value);
  }
  return isList(cutoff) ? checkList("cutoff", cutoff, checkNext) : [checkNext("cutoff", cutoff)];
}

function checkIdeal(cutoffs: readonly number[], passZero: unknown): Ideal {
  const [ofOne, ofMore] = [["lowpass", "highpass"], ["bandstop", "bandpass"]];
  const kinds = cutoffs.length === 1 ? ofOne : ofMore;
  const name = `passZero, with ${cutoffs.length === 1 ? "one cutoff" : "several cutoffs"},`;
  const choice = checkChoice(name, passZero, [true, false, ...kinds], true);
  const passesZero = choice === true || choice === "lowpass" || choice === "bandstop";
  return { cutoffs, passesZero, passesNyquist: passesZero === (cutoffs.length % 2 === 0) };
}

/** Kaiser's fitted formulas: the decibels that so many taps reach over a slope, and the β for those. */
function kaiserFor(taps: number, width: number): WindowKind {
  const decibels = 2.285 * (taps - 1) * Math.PI * width + 7.95;
  if (decibels > 50) return ["kaiser", 0.1102 * (decibels - 8.7)];
  const excess = Math.max(0, decibels - 21);
  return ["kaiser", 0.5842 * excess ** 0.4 + 0.07886 * excess];
}

/** A new array of the window's weights. */
function weightsOf(taps: number, sampleRate: number, given: FirwinOptions): Float64Array {
  const { width, window = "hamming" } = given;
  const isOwn = sizeOfWindow(window) !== undefined;
  if (width === undefined) {
    if (isOwn) return checkWindow("window", taps, window);
    return getWindow(window as WindowKind, taps, { symmetric: true });
  }
  if (typeof width !== "number" || !(width > 0 && width <= sampleRate)) {
    refuse("invalid-option", "width", `above 0 and at most sampleRate, ${sampleRate}`, width);
  }
  // The window is not used, but a wrong one is still refused.
  checkWindow("window", isOwn ? taps : 1, window);
  return getWindow(kaiserFor(taps, 2 * (width / sampleRate)), taps, { symmetric: true });
}

/**
 * The ideal filter's response to an impulse, at the time t. That of a low-pass up to f is sin(πft) / πt.
 * Each band that passes is the low-pass up to its top, less the one up to its bottom. The low-pass up
 * to the Nyquist frequency passes all, so its response is the impulse itself.
 */
function responseAt({ cutoffs, passesZero, passesNyquist }: Ideal, t: number): number {
  let sum = passesNyquist && t === 0 ? 1 : 0;
  for (let at = 0, sign = passesZero ? 1 : -1; at < cutoffs.length; at++, sign = -sign) {
    sum += sign * (t === 0 ? cutoffs[at] : Math.sin(Math.PI * cutoffs[at] * t) / (Math.PI * t));
  }
  return sum;
}

/** Where the gain is made 1: in the first band that passes, at 0 or 1 if it has one, else in its middle. */
function referenceOf({ cutoffs, passesZero }: Ideal): number {
  if (passesZero) return 0;
  return cutoffs.length === 1 ? 1 : (cutoffs[0] + cutoffs[1]) / 2;
}

/** Turns a window's weights into the filter's taps, in place. The window's own scale does not matter. */
function design(ideal: Ideal, weights: Float64Array): Float64Array {
  const [middle, reference] = [(weights.length - 1) / 2, referenceOf(ideal)];
  const unit = powerOfTwoNear(peakOf(weights) || 1);
  let gain = 0;
  for (let j = 0; j < weights.length; j++) {
    weights[j] = weights[j] / unit * responseAt(ideal, j - middle);
    gain += weights[j] * Math.cos(Math.PI * reference * (j - middle));
  }
  if (!(Math.abs(gain) > weights.length * Number.EPSILON * peakOf(weights))) {
    throw new FftError(
      "invalid-option",
      "window must leave the filter a gain where it passes, but that is 0 within rounding: " +
        "take more taps, or another window",
    );
  }
  for (let j = 0; j < weights.length; j++) weights[j] /= gain;
  return weights;
}

/**
 * The taps of a filter with linear phase, as `scipy.signal.firwin` gives them. `taps` is how many.
 * The cutoffs rise, and the bands between them pass and stop in turn.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { convolve, firwin } from "@kron/fft/signal";
 *
 * const highPass = firwin(101, 300, { sampleRate: 8000, passZero: false });
 * const steady = new Float64Array(200).fill(1);
 * assert.ok(convolve(steady, highPass, { mode: "valid" }).every((y) => Math.abs(y) < 0.01));
 * ```
 */
export function firwin(
  taps: number,
  cutoff: number | Numbers,
  options?: FirwinOptions,
): Owned<Float64Array> {
  const given = checkOptions(optional(options, arguments, 3), [
    "sampleRate",
    "passZero",
    "window",
    "width",
    "out",
  ]);
  const out = checkOut(given.out, "f64", checkLength("taps", taps));
  const sampleRate = checkSampleRate(given.sampleRate, 2);
  const ideal = checkIdeal(checkCutoffs(cutoff, sampleRate), given.passZero);
  checkLimit("taps times the number of cutoffs", taps * ideal.cutoffs.length, "work");
  if (ideal.passesNyquist && taps % 2 === 0) {
    refuse("invalid-length", "taps", "odd, for a filter that passes the Nyquist frequency", taps);
  }
  const result = design(ideal, weightsOf(taps, sampleRate, given));
  out?.set(result);
  return (out ?? result) as Owned<Float64Array>;
}
