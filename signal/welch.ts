/** Welch's method: the average over frames of one spectrum's conjugate times another's. */

import { optional } from "../core/arguments.ts";
import { isEdgeBin } from "../core/bins.ts";
import { checkChoice, checkLength, checkOptions } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import { type Floats, type OverAnyBuffer, type Owned, zeros } from "../core/floats.ts";
import { checkNotEmpty, copyInto } from "../core/numbers.ts";
import { interleaved } from "../layouts/constructors.ts";
import type { Interleaved, ResultFor } from "../layouts/types.ts";
import { widthOf } from "../plan/terms/sides.ts";
import { checkOut } from "../transforms/runner.ts";
import {
  alike,
  type ResultForBoth,
  type Samples,
  samplesOf,
  type Signal,
} from "../transforms/samples.ts";
import {
  binsFor,
  checkFraming,
  FRAME_OPTION_NAMES,
  type FrameOptions,
  type Framing,
  frequenciesOf,
  groupOf,
} from "./framing.ts";
import { writeSpectra } from "./spectra.ts";
import { sizeOfWindow } from "./windows.ts";

/** The options of {@linkcode welch} and {@linkcode csd}. */
export interface WelchOptions<F extends Floats = Floats> extends Partial<FrameOptions> {
  /** What is taken out of each frame first: its mean by default, its best line, or nothing. */
  readonly detrend?: "constant" | "linear" | "none";
  /** `"density"`, the default, is power for each unit of frequency; `"spectrum"` is power. */
  readonly scaling?: "density" | "spectrum";
  /** `"mean"` by default. The median is corrected for its bias. */
  readonly average?: "mean" | "median";
  /** The array for the result's `data`. */
  readonly out?: OverAnyBuffer<F>;
}

/** A value for each frequency. Those of real signals are one-sided. */
export interface Density<F extends Floats = Floats> {
  /** The frequency of each bin. */
  readonly frequencies: Owned<Float64Array>;
  /** The values. */
  readonly data: F;
}

/** SciPy's. */
const USUAL_SIZE = 256;

/** Writes one part of a frame, every `width`-th number from `from` on, less its mean or its best line. */
function writeDetrended(
  x: Floats,
  from: number,
  target: Floats,
  to: number,
  { size, width, linear }: { size: number; width: number; linear: boolean },
): void {
  const middle = (size - 1) / 2;
  let total = 0, moment = 0;
  for (let j = 0; j < size; j++) total += x[from + j * width];
  const mean = total / size;
  if (linear) {
    for (let j = 0; j < size; j++) moment += (j - middle) * (x[from + j * width] - mean);
  }
  const slope = size > 1 ? 12 * moment / (size * (size * size - 1)) : 0;
  for (let j = 0; j < size; j++) {
    target[to + j * width] = x[from + j * width] - mean - slope * (j - middle);
  }
}

/** What gives the spectra of some frames of a signal, up to `most` at a time, in one array. */
function spectraOf(
  signal: Samples,
  framing: Framing,
  detrend: WelchOptions["detrend"],
  most: number,
): (first: number, count: number) => Floats {
  const [{ size, hop }, { data, field, precision }] = [framing, signal];
  const [width, row] = [widthOf(field), 2 * binsFor(framing, field)];
  const [spectra, frames] = [zeros(precision, most * row), zeros(precision, most * size * width)];
  const frame = { size, width, linear: detrend === "linear" };
  return (first, count) => {
    const out = spectra.subarray(0, count * row);
    if (detrend === "none") return writeSpectra(framing, { ...signal, start: 0 }, first, out);
    for (let at = 0; at < count; at++) {
      const [from, to] = [(first + at) * hop * width, at * size * width];
      for (let part = 0; part < width; part++) {
        writeDetrended(data, from + part, frames, to + part, frame);
      }
    }
    return writeSpectra(
      { ...framing, hop: size },
      { ...signal, data: frames, n: most * size, start: 0 },
      0,
      out,
    );
  };
}

/** The median of some numbers, over what it would be if their mean were 1 and they were χ² with two degrees. */
function unbiasedMedian(values: Float64Array): number {
  const { length } = values.sort();
  let bias = 1;
  for (let k = 2; k < length; k += 2) bias += 1 / (k + 1) - 1 / k;
  return Number.isNaN(values[length - 1])
    ? NaN
    : (values[(length - 1) >> 1] + values[length >> 1]) / 2 / bias;
}

/** The average of X̄ Y for each bin, interleaved. */
function averaged(
  x: Samples,
  y: Samples,
  framing: Framing,
  detrend: WelchOptions["detrend"],
  median: boolean,
): Floats {
  const count = Math.floor((x.n - framing.size) / framing.hop) + 1;
  const most = Math.min(
    count,
    groupOf(detrend === "none" ? framing : { ...framing, hop: framing.size }).count,
  );
  const row = 2 * binsFor(framing, x.field);
  const [ofX, ofY] = (x === y ? [x] : [x, y]).map((signal) =>
    spectraOf(signal, framing, detrend, most)
  );
  // For the median each frame has a place of its own; for the mean all add up in one.
  const places = median ? count : 1;
  const products = zeros("f64", row * places) as Float64Array;
  for (let first = 0; first < count; first += most) {
    const X = ofX(first, Math.min(most, count - first)),
      Y = ofY?.(first, Math.min(most, count - first)) ?? X;
    for (let start = 0, frame = first; start < X.length; start += row, frame++) {
      for (let k = start, at = frame % places; k < start + row; k += 2, at += 2 * places) {
        products[at] += X[k] * Y[k] + X[k + 1] * Y[k + 1];
        products[at + places] += X[k] * Y[k + 1] - X[k + 1] * Y[k];
      }
    }
  }
  return zeros("f64", row).map((_, at) =>
    median ? unbiasedMedian(products.subarray(at * count, (at + 1) * count)) : products[at] / count
  );
}

/** The samples in a frame. A named window shrinks to a short signal, but given weights cannot. */
function sizeFor({ n }: Samples, { size, window }: WelchOptions): number {
  const weights = sizeOfWindow(window);
  const wanted = size === undefined ? weights ?? USUAL_SIZE : checkLength("size", size);
  if (weights === undefined || weights <= n) return Math.min(n, wanted);
  throw new FftError(
    "size-mismatch",
    `window must be no longer than the signal's ${n} samples, but it has ${weights} weights`,
  );
}

/** The density of two signals of one length, with `parts` numbers for each bin. */
function density(x: Samples, y: Samples, options: WelchOptions | undefined, parts: 1 | 2): Density {
  const given = checkOptions(options, [
    ...FRAME_OPTION_NAMES,
    "detrend",
    "scaling",
    "average",
    "out",
  ]);
  const detrend = checkChoice("detrend", given.detrend, ["constant", "linear", "none"], "constant");
  const scaling =
    checkChoice("scaling", given.scaling, ["density", "spectrum"], "density") === "density"
      ? "psd"
      : "spectrum";
  const median = checkChoice("average", given.average, ["mean", "median"], "mean") === "median";
  const size = sizeFor(x, given);
  const framing = checkFraming({ ...given, size, scaling, boundary: "none" });
  const bins = binsFor(framing, x.field);
  const data = checkOut(given.out, x.precision, parts * bins) ?? zeros(x.precision, parts * bins);
  const both = averaged(x, y, framing, detrend, median);
  for (let k = 0; k < bins; k++) {
    const sides = x.field === "real" && !isEdgeBin(k, framing.n) ? 2 : 1;
    for (let part = 0; part < parts; part++) data[parts * k + part] = sides * both[2 * k + part];
  }
  return { frequencies: frequenciesOf(framing, x.field), data };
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
export function welch<X extends Signal>(
  x: X,
  options?: WelchOptions<ResultFor<X>>,
): Density<ResultFor<X>> {
  const signal = samplesOf("x", x);
  checkNotEmpty("x", signal.data);
  return Object.freeze(density(signal, signal, optional(options, arguments, 2), 1)) as Density<
    ResultFor<X>
  >;
}

/** The cross spectral density, as `scipy.signal.csd` gives it. The shorter signal is padded with zeros. */
export function csd<X extends Signal, Y extends Signal>(
  x: X,
  y: Y,
  options?: WelchOptions<ResultForBoth<X, Y>>,
): Density<ResultForBoth<X, Y>> & Interleaved<ResultForBoth<X, Y>> {
  const pair = alike(samplesOf("x", x), samplesOf("y", y));
  const { length } = pair.map(({ data }, at) => checkNotEmpty("xy"[at], data)).reduce((a, b) =>
    a.length < b.length ? b : a
  );
  const [first, second] = pair.map((signal) =>
    signal.data.length === length ? signal : {
      ...signal,
      data: copyInto(zeros(signal.precision, length), signal.data),
      n: length / widthOf(signal.field),
    }
  );
  const { frequencies, data } = density(first, second, optional(options, arguments, 3), 2);
  return Object.freeze({ ...interleaved(data), frequencies }) as ReturnType<typeof csd<X, Y>>;
}
