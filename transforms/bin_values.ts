/**
 * One real number for each bin of a spectrum. Each function has a loop of its own: a loop that called
 * a function which it was handed would be ten times slower, once a program had handed it two.
 */

import { unlessIndex } from "../core/arguments.ts";
import { binCount, edgeBins } from "../core/bins.ts";
import { checkOptions, type OptionsOrIndex } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import { type Floats, mayOverlap, zeros } from "../core/floats.ts";
import { product } from "../core/integers.ts";
import { lastOf } from "../core/lists.ts";
import { copyInto } from "../core/numbers.ts";
import { withScratch } from "../kernels/runtime/common/scratch.ts";
import { type BinRun, binRunsOf, binsOf } from "../layouts/bins.ts";
import { checkSpectrum, precisionOfData } from "../layouts/check.ts";
import { checkGrid, isGrid, storedShape } from "../layouts/grid.ts";
import type { Grid, ResultFor, Spectrum } from "../layouts/types.ts";
import type { BinOptions } from "./bin_by_bin.ts";
import { isFrames, toSpectrumScale } from "./frames.ts";
import { checkNorm, factorOf, type Norm } from "./options.ts";
import { checkOut, outputFor } from "./runner.ts";

/** Positions are kept to 32 bits by `| 0`, which makes the loops a third faster. */
const MOST_BINS = 2 ** 30;

/** Math.hypot is slow, and needed only where re² + im² overflows or loses digits. */
function needsHypot(re: number, im: number, square: number): boolean {
  return !(square > 1e-290 && square < Infinity) && (re !== 0 || im !== 0);
}

function writeExtremeMagnitudes({ start, end, re, im }: BinRun, to: Floats): void {
  for (let k = start, i = re.first, j = im.first; k < end; k++, i += re.step, j += im.step) {
    const a = re.data[i], b = im.data[j];
    if (needsHypot(a, b, a * a + b * b)) to[k] = Math.hypot(a, b);
  }
}

function writeMagnitudes(run: BinRun, to: Floats): void {
  const re = run.re.data, reStep = run.re.step | 0, im = run.im.data, imStep = run.im.step | 0;
  let i = run.re.first | 0, j = run.im.first | 0;
  // A call of Math.hypot would slow this loop even where it is not reached.
  let hasExtremes = false;
  for (
    let k = run.start | 0, end = run.end | 0;
    k < end;
    k++, i = i + reStep | 0, j = j + imStep | 0
  ) {
    const a = re[i], b = im[j], square = a * a + b * b;
    to[k] = Math.sqrt(square);
    if (needsHypot(a, b, square)) hasExtremes = true;
  }
  if (hasExtremes) writeExtremeMagnitudes(run, to);
}

function writePowers(run: BinRun, to: Floats): void {
  const re = run.re.data, reStep = run.re.step | 0, im = run.im.data, imStep = run.im.step | 0;
  let i = run.re.first | 0, j = run.im.first | 0;
  for (
    let k = run.start | 0, end = run.end | 0;
    k < end;
    k++, i = i + reStep | 0, j = j + imStep | 0
  ) {
    const a = re[i], b = im[j];
    to[k] = a * a + b * b;
  }
}

function writePhases({ start, end, re, im }: BinRun, to: Floats): void {
  for (let k = start, i = re.first, j = im.first; k < end; k++, i += re.step, j += im.step) {
    to[k] = Math.atan2(im.data[j], re.data[i]);
  }
}

/** Checks complex data, and gives its stored bins in one dimension. */
function storedBins(x: Spectrum | Grid): Spectrum {
  const data = isGrid(x) ? checkGrid("x", x).data : undefined;
  const stored: Spectrum = data
    ? { layout: "interleaved", n: data.length / 2, data }
    : checkSpectrum(x);
  if (stored.n <= MOST_BINS) return stored;
  throw new FftError(
    "limit-exceeded",
    `x must have at most ${MOST_BINS} bins, but it has ${stored.n}: take a part at a time`,
  );
}

/** A number for each stored bin of x. `write` is called once for each run of them. */
function valuesOf(
  x: Spectrum | Grid,
  options: BinOptions | undefined,
  write: (run: BinRun, to: Floats) => void,
): Floats {
  const given = checkOptions(options, ["out"]);
  const stored = storedBins(x);
  const [{ count, re, im }, precision] = [binsOf(stored), precisionOfData(stored)];
  const out = checkOut(given.out, precision, count);
  const result = !out || mayOverlap(out, re) || mayOverlap(out, im) ? zeros(precision, count) : out;
  for (const run of binRunsOf(stored)) write(run, result);
  return out && out !== result ? copyInto(out, result) : result;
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
    for (const run of binRunsOf(stored)) writeMagnitudes(run, magnitudes);
    writeOneSided(extent, magnitudes, factor, out);
  });
  return out as ResultFor<X>;
}
