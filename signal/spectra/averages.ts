/** Welch's method: the average over frames of one spectrum's conjugate times another's. */

import { type Floats, zeros } from "../../core/floats.ts";
import { framed } from "../../plan/pipelines/framed.ts";
import { type Channels, countOf } from "../../transforms/channels.ts";
import type { JobFormula } from "../../transforms/jobs.ts";
import { feedDetrended } from "./detrended.ts";
import { binsFor } from "./windowing.ts";
import type { Segments } from "./segments.ts";
import { framesInBlock, spectrumOf } from "./spectra.ts";

/** The spectra of frames that follow one another. A block has the same frames of each signal. */
const SEGMENTS: JobFormula<Pick<Segments, "size" | "n" | "field"> & { readonly signals: number }> =
  {
    name: "segments",
    onlyBlock: ({ n, signals }) => signals * framesInBlock(signals * n),
    jobOf: (settings) => framed(spectrumOf(settings), { hop: settings.size }),
  };

/** |X|² or |Y|², which are real, or X̄ Y, which is interleaved. */
export type Product = "xx" | "yy" | "xy";

/** The median of some numbers, over what it would be if their mean were 1 and they were χ² with two degrees. */
function unbiasedMedian(values: Float64Array): number {
  const { length } = values.sort();
  let bias = 1;
  for (let k = 2; k < length; k += 2) bias += 1 / (k + 1) - 1 / k;
  return Number.isNaN(values[length - 1])
    ? NaN
    : (values[(length - 1) >> 1] + values[length >> 1]) / 2 / bias;
}

/** Fills `medians` with that of each column of some rows, and clears those. */
function takeMedians(rows: Floats, medians: Floats): void {
  const column = new Float64Array(rows.length / medians.length);
  for (let k = 0; k < medians.length; k++) {
    for (let row = 0; row < column.length; row++) column[row] = rows[row * medians.length + k];
    medians[k] = unbiasedMedian(column);
  }
  rows.fill(0);
}

/** Adds |Z|² of the bins from `z` on to the sums from `to` up to `end`. */
function addPowers(bins: Floats, z: number, sums: Floats, to: number, end: number): void {
  for (; to < end; to++, z += 2) sums[to] += bins[z] * bins[z] + bins[z + 1] * bins[z + 1];
}

/** Adds X̄ Y likewise. The bins of Y follow those of X. */
function addCross(bins: Floats, x: number, sums: Floats, to: number, end: number): void {
  for (let y = x + end - to; to < end; to += 2, x += 2, y += 2) {
    const a = bins[x], b = bins[x + 1], c = bins[y], d = bins[y + 1];
    sums[to] += a * c + b * d;
    sums[to + 1] += a * d - b * c;
  }
}

/**
 * The average of each of some products, for each channel and each bin, of one signal or two. The products are
 * no steps of the formula, as in single precision they overflow or vanish long before a coherence does.
 */
export function averaged(
  products: readonly Product[],
  signals: readonly Channels[],
  segments: Segments,
  median = false,
): Floats[] {
  const { size, n, field, count } = segments;
  const [bins, channels] = [binsFor(segments, field), Math.max(...signals.map(countOf))];
  const lengths = products.map((product) => product === "xy" ? 2 * bins : bins);
  const averages = lengths.map((length) => zeros("f64", channels * length));
  // For the median each frame has a row of its own. For the mean all of a channel add up in one.
  const sums = median ? lengths.map((length) => zeros("f64", count * length)) : averages;
  let frame = 0, channel = 0;

  function take(spectra: Floats, from: number, to: number): void {
    for (; from < to; from += signals.length * 2 * bins) {
      for (let at = 0; at < products.length; at++) {
        const start = (median ? frame : channel) * lengths[at], end = start + lengths[at];
        const first = products[at] === "yy" ? from + 2 * bins : from;
        if (products[at] === "xy") addCross(spectra, first, sums[at], start, end);
        else addPowers(spectra, first, sums[at], start, end);
      }
      if (++frame === count) endChannel();
    }
  }

  function endChannel(): void {
    for (let at = 0; at < products.length; at++) {
      const average = averages[at], start = channel * lengths[at], end = start + lengths[at];
      if (median) takeMedians(sums[at], average.subarray(start, end));
      else for (let k = start; k < end; k++) average[k] /= count;
    }
    frame = 0;
    channel++;
  }

  feedDetrended(SEGMENTS, { size, n, field, signals: signals.length }, signals, segments, { take });
  return averages;
}
