/**
 * Runs a job on the frames of some channels, each less its trend. A plain loop takes the trend out as it
 * copies a frame into its block, in double precision, so a large offset costs no digits. A formula in
 * single precision would have to take the mean out twice to match that, which is no faster on
 * WebAssembly, and several times slower on closures.
 */

import type { Floats } from "../../core/floats.ts";
import type { Sink } from "../../kernels/runtime/jobs/sinks.ts";
import { type LoadedBlock, walk } from "../../kernels/runtime/jobs/walk.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import { type Channels, countOf } from "../../transforms/channels.ts";
import { inRows } from "../../transforms/each_channel.ts";
import { type JobFormula, partFor } from "../../transforms/jobs.ts";
import type { Segments } from "./segments.ts";

/**
 * The mean to take from a frame's even numbers, and from its odd ones: those of the real and the imaginary
 * parts, or for real samples the same mean for both. Four sums do not wait for one another.
 */
function meansOf(frame: Floats, width: number): [number, number] {
  const length = frame.length | 0, whole = length & ~3;
  let a = 0, b = 0, c = 0, d = 0;
  for (let at = 0; at < whole; at += 4) {
    a += frame[at];
    b += frame[at + 1];
    c += frame[at + 2];
    d += frame[at + 3];
  }
  for (let at = whole; at < length; at++) {
    if (at % 2 === 0) a += frame[at];
    else b += frame[at];
  }
  const even = (a + c) / length, odd = (b + d) / length;
  return width === 2 ? [2 * even, 2 * odd] : [even + odd, even + odd];
}

/** Writes a frame less its mean, from `to` on. Four numbers at a time are a third faster. */
function writeLessMean(frame: Floats, width: number, y: Floats, to: number): void {
  const means = meansOf(frame, width), even = means[0], odd = means[1];
  const length = frame.length | 0, whole = length & ~3;
  for (let at = 0; at < whole; at += 4) {
    const a = frame[at] - even,
      b = frame[at + 1] - odd,
      c = frame[at + 2] - even,
      d = frame[at + 3] - odd;
    y[to + at] = a;
    y[to + at + 1] = b;
    y[to + at + 2] = c;
    y[to + at + 3] = d;
  }
  for (let at = whole; at < length; at++) y[to + at] = frame[at] - means[at % 2];
}

/**
 * With the time t counted from the middle of n samples, their best line is mean + slope · t. The slope is
 * their moment, Σ t·x, over Σ t² = n(n² - 1) / 12.
 */
export function slopeOf(moment: number, n: number): number {
  return n > 1 ? 12 * moment / (n * (n * n - 1)) : 0;
}

/** Writes a frame less its best line. It spares each frame the search for a peak that `detrend` makes. */
function writeLessLine(frame: Floats, width: number, y: Floats, to: number): void {
  const means = meansOf(frame, width), size = frame.length / width | 0, middle = (size - 1) / 2;
  for (let part = 0; part < width; part++) {
    const mean = means[part];
    let moment = 0;
    for (let j = 0; j < size; j++) moment += (j - middle) * (frame[part + j * width] - mean);
    const slope = slopeOf(moment, size);
    for (let j = 0, at = part; j < size; j++, at += width) {
      y[to + at] = frame[at] - mean - slope * (j - middle);
    }
  }
}

/**
 * Gives a sink the results of a job whose frames do not overlap: those of all the frames of the first
 * channel, then of the second, and so on. Blocks run on across channels, so short ones cost no more.
 *
 * Of two signals, the frames take turns: x₀ y₀ x₁ y₁. Both must be rows, and one that has a single
 * channel serves each channel of the other.
 */
export function feedDetrended<S>(
  formula: JobFormula<S>,
  settings: S,
  signals: readonly Channels[],
  segments: Segments,
  sink: Sink,
): void {
  const { size, hop, count, field, detrend, backend, weights: values } = segments;
  const [[first], width] = [signals, widthOf(field)];
  const part = partFor(formula, { settings, backend, values }, first.precision);

  function onRows(rows: readonly Floats[], channels: number): void {
    let left = channels * count * rows.length;
    // Which signal, channel and frame is next.
    let signal = 0, channel = 0, frame = 0;
    function read(_place: number, block: LoadedBlock): Floats {
      const input = block.input();
      for (let to = 0; to < input.length && left > 0; to += size * width, left--) {
        const x = rows[signal];
        const from = (channel * signals[signal].n + frame * hop) * width % x.length;
        const samples = x.subarray(from, from + size * width);
        if (detrend === "none") input.set(samples, to);
        else if (detrend === "linear") writeLessLine(samples, width, input, to | 0);
        else writeLessMean(samples, width, input, to | 0);
        if (++signal < rows.length) continue;
        signal = 0;
        frame = (frame + 1) % count;
        if (frame === 0) channel++;
      }
      return input;
    }
    walk(part, read, 0, left, sink);
  }

  if (signals.length > 1) {
    onRows(signals.map(({ data }) => data), Math.max(...signals.map(countOf)));
  } else inRows(first, (rows) => onRows([rows], rows.length / width / first.n));
}
