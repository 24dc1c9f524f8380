/**
 * One real number for each bin of a spectrum. Each function has a loop of its own: a loop that called
 * a function which it was handed would be ten times slower, once a program had handed it two.
 */

import { unlessIndex } from "../core/arguments.ts";
import { binCount, edgeBins } from "../core/bins.ts";
import { checkOptions, type OptionsOrIndex } from "../core/check.ts";
import type { Floats } from "../core/floats.ts";
import { product } from "../core/integers.ts";
import { lastOf } from "../core/lists.ts";
import { withScratch } from "../kernels/runtime/common/scratch.ts";
import { binsOf, copyBins } from "../layouts/bins.ts";
import { checkSpectrum, isReal, precisionOfData } from "../layouts/check.ts";
import { checkGrid, isGrid, storedShape } from "../layouts/grid.ts";
import type { Grid, ResultFor, Spectrum } from "../layouts/types.ts";
import type { BinOptions } from "./bin_by_bin.ts";
import { isFrames, toSpectrumScale } from "./frames.ts";
import { checkNorm, factorOf, type Norm } from "./options.ts";
import { outputFor } from "./runner.ts";
import { apartFrom } from "./samples.ts";

/** Writes a number for each of some interleaved bins. */
type Loop = (pairs: Floats, to: Floats) => void;

/** A loop gets no more bins at once, so that it can count in 32 bits, which is a third faster. */
const MOST_BINS = 2 ** 30;

/** Math.hypot is slow, and needed only where re² + im² overflows or loses digits. */
function needsHypot(re: number, im: number, square: number): boolean {
  return !(square > 1e-290 && square < Infinity) && (re !== 0 || im !== 0);
}

function writeExtremeMagnitudes(pairs: Floats, to: Floats): void {
  for (let k = 0; k < to.length; k++) {
    const re = pairs[2 * k], im = pairs[2 * k + 1];
    if (needsHypot(re, im, re * re + im * im)) to[k] = Math.hypot(re, im);
  }
}

function writeMagnitudes(pairs: Floats, to: Floats): void {
  // A call of Math.hypot would slow this loop even where it is not reached.
  let hasExtremes = false;
  for (let k = 0, count = to.length | 0; k < count; k = k + 1 | 0) {
    const re = pairs[k << 1], im = pairs[k << 1 | 1], square = re * re + im * im;
    to[k] = Math.sqrt(square);
    if (needsHypot(re, im, square)) hasExtremes = true;
  }
  if (hasExtremes) writeExtremeMagnitudes(pairs, to);
}

function writePowers(pairs: Floats, to: Floats): void {
  for (let k = 0, count = to.length | 0; k < count; k = k + 1 | 0) {
    const re = pairs[k << 1], im = pairs[k << 1 | 1];
    to[k] = re * re + im * im;
  }
}

function writePhases(pairs: Floats, to: Floats): void {
  for (let k = 0; k < to.length; k++) to[k] = Math.atan2(pairs[2 * k + 1], pairs[2 * k]);
}

/** Checks complex data, and gives its stored bins in one dimension. */
function storedBins(x: Spectrum | Grid): Spectrum {
  if (!isGrid(x)) return checkSpectrum(x);
  const { data } = checkGrid("x", x);
  return { layout: "interleaved", n: data.length / 2, data };
}

function runLoop(loop: Loop, pairs: Floats, to: Floats): void {
  if (to.length <= MOST_BINS) return loop(pairs, to);
  loop(pairs, to.subarray(0, MOST_BINS));
  runLoop(loop, pairs.subarray(2 * MOST_BINS), to.subarray(MOST_BINS));
}

/** Runs a loop on the stored bins of x. Those of the split and packed layouts are interleaved first. */
function writeValues(loop: Loop, x: Spectrum, to: Floats): void {
  if (x.layout === "interleaved" || x.layout === "half") {
    return runLoop(loop, apartFrom(to, x.data), to);
  }
  withScratch(precisionOfData(x), 2 * to.length, (data) => {
    copyBins(x, { layout: isReal(x.layout) ? "half" : "interleaved", n: x.n, data });
    runLoop(loop, data, to);
  });
}

function valuesOf(x: Spectrum | Grid, options: BinOptions | undefined, loop: Loop): Floats {
  // Codes are stable, and this is the one that these functions give for a stray second argument.
  const given = checkOptions(options, ["out"], "invalid-argument");
  const stored = storedBins(x);
  const out = outputFor(given.out, precisionOfData(stored), binsOf(stored).count);
  writeValues(loop, stored, out);
  return out;
}

/** |X| for each stored bin of data in any layout, in the order of the bins. */
export function magnitude<X extends Spectrum | Grid, I extends number = number>(
  x: X,
  options?: OptionsOrIndex<BinOptions<ResultFor<X>>, I>,
): ResultFor<X> {
  return valuesOf(x, unlessIndex(options, arguments), writeMagnitudes) as ResultFor<X>;
}

/** |X|² for each stored bin of data in any layout. */
export function power<X extends Spectrum | Grid, I extends number = number>(
  x: X,
  options?: OptionsOrIndex<BinOptions<ResultFor<X>>, I>,
): ResultFor<X> {
  return valuesOf(x, unlessIndex(options, arguments), writePowers) as ResultFor<X>;
}

/** The angle of each stored bin of data in any layout, in radians from -π to π. */
export function phase<X extends Spectrum | Grid, I extends number = number>(
  x: X,
  options?: OptionsOrIndex<BinOptions<ResultFor<X>>, I>,
): ResultFor<X> {
  return valuesOf(x, unlessIndex(options, arguments), writePhases) as ResultFor<X>;
}

/** Writes `count` numbers times a gain, from one place on to another. */
function writeScaled(
  source: Floats,
  from: number,
  target: Floats,
  to: number,
  count: number,
  gain: number,
): void {
  for (let at = 0; at < count; at++) target[to + at] = gain * source[from + at];
}

/** Keeps bins 0 … ⌊n/2⌋ of a grid's magnitudes, times a factor, and twice that where a bin has a mirror image. */
function writeOneSided(
  { shape, bins, axes }: Pick<Grid, "shape" | "bins" | "axes">,
  magnitudes: Floats,
  factor: number,
  out: Floats,
): void {
  const last = lastOf(axes);
  const [inner, edges] = [product(shape.slice(last + 1)), edgeBins(shape[last])];
  const [stored, kept] = [bins[last] * inner, binCount(shape[last]) * inner];
  for (let from = 0, to = 0; to < out.length; from += stored, to += kept) {
    writeScaled(magnitudes, from, out, to, kept, 2 * factor);
    for (const k of edges) {
      writeScaled(magnitudes, from + k * inner, out, to + k * inner, inner, factor);
    }
  }
}

/** The options of {@linkcode amplitude}, besides `out`. */
export interface AmplitudeOptions {
  /** The norm that the spectrum was made with: `"backward"` by default. */
  readonly norm?: Norm;
}

/**
 * The one-sided amplitude spectrum of a real signal, for bins 0 … ⌊n/2⌋: a cosine of amplitude A
 * on a bin reads A, and so does a constant A. That is 2|X|/n, but |X|/n at bins 0 and n/2.
 *
 * In several dimensions, the one-sided axis is the last that was transformed. The frames of `stft`
 * know their scaling, and read alike under each.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { amplitude, rfft } from "@kron/fft";
 *
 * assert.deepEqual([...amplitude(rfft([8, 5, 2, 5]))], [5, 3, 0]);
 * ```
 */
export function amplitude<X extends Spectrum | Grid, I extends number = number>(
  x: X,
  options?: OptionsOrIndex<AmplitudeOptions & BinOptions<ResultFor<X>>, I>,
): ResultFor<X> {
  const given = checkOptions(unlessIndex(options, arguments), ["norm", "out"]);
  const stored = storedBins(x);
  const [{ count }, precision] = [binsOf(stored), precisionOfData(stored)];
  const extent = isGrid(x) ? checkGrid("x", x) : { shape: [stored.n], bins: [count], axes: [0] };
  const { shape, axes } = extent;
  const norm = checkNorm(given.norm ?? (isFrames(x) ? "forward" : given.norm));
  if (axes.length === 0) return valuesOf(x, { out: given.out }, writeMagnitudes) as ResultFor<X>;
  const factor = factorOf(norm, product(axes.map((axis) => shape[axis])), true) *
    (isFrames(x) ? toSpectrumScale(x) : 1);
  const out = outputFor(given.out, precision, product(storedShape("half", shape, axes)));
  withScratch(precision, count, (magnitudes) => {
    writeValues(writeMagnitudes, stored, magnitudes);
    writeOneSided(extent, magnitudes, factor, out);
  });
  return out as ResultFor<X>;
}
