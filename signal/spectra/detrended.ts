/**
 * Runs a job on the frames of some channels, each less its trend. A plain loop takes the trend out, as it
 * copies a frame into its block: it works in double precision, so a large offset costs no digits.
 */

import type { Floats } from "../../core/floats.ts";
import type { Sink } from "../../kernels/runtime/jobs/sinks.ts";
import { type LoadedBlock, walk } from "../../kernels/runtime/jobs/walk.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import { type Channels, countOf } from "../../transforms/channels.ts";
import { inRows } from "../../transforms/each_channel.ts";
import { type Formula, partFor } from "../../transforms/jobs.ts";
import type { Segments } from "./segments.ts";

/** The mean of `size` numbers that lie `step` apart. It keeps four sums, which do not wait for one another. */
function meanOf(x: Floats, from: number, size: number, step: number): number {
  const end = from + size * step;
  let a = 0, b = 0, c = 0, d = 0, at = from;
  for (; at + 3 * step < end; at += 4 * step) {
    a += x[at];
    b += x[at + step];
    c += x[at + 2 * step];
    d += x[at + 3 * step];
  }
  for (; at < end; at += step) a += x[at];
  return (a + b + (c + d)) / size;
}

/** Takes the best line through their middle out of such numbers, and their mean. */
function writeLessLine(
  x: Floats,
  from: number,
  y: Floats,
  to: number,
  size: number,
  step: number,
): void {
  const mean = meanOf(x, from, size, step), middle = (size - 1) / 2;
  let moment = 0;
  for (let j = 0; j < size; j++) moment += (j - middle) * (x[from + j * step] - mean);
  const slope = size > 1 ? 12 * moment / (size * (size * size - 1)) : 0;
  for (let j = 0; j < size; j++) {
    y[to + j * step] = x[from + j * step] - mean - slope * (j - middle);
  }
}

function writeLessMean(
  x: Floats,
  from: number,
  y: Floats,
  to: number,
  size: number,
  step: number,
): void {
  const mean = meanOf(x, from, size, step);
  for (const end = to + size * step; to < end; from += step, to += step) y[to] = x[from] - mean;
}

/** Copies a frame, less its trend. Each part of complex numbers has its own. */
function writeFrame(x: Floats, from: number, y: Floats, to: number, segments: Segments): void {
  const { size, detrend } = segments, width = widthOf(segments.field);
  if (detrend === "none") return y.set(x.subarray(from, from + size * width), to);
  for (let part = 0; part < width; part++) {
    if (detrend === "linear") writeLessLine(x, from + part, y, to + part, size, width);
    else writeLessMean(x, from + part, y, to + part, size, width);
  }
}

/**
 * Gives a sink the results of a job whose frames do not overlap: those of all the frames of the first
 * channel, then of the second, and so on. Blocks run on across channels, so short ones cost no more.
 *
 * Two signals must be rows. Their frames take turns, and if one has a single channel, that serves all.
 */
export function feedDetrended<S>(
  formula: Formula<S>,
  settings: S,
  signals: readonly Channels[],
  segments: Segments,
  sink: Sink,
): void {
  const { size, hop, count, field, backend, weights: values } = segments;
  const [[first], width] = [signals, widthOf(field)];
  const part = partFor(formula, { settings, backend, values }, first.precision);

  function onRows(rows: readonly Floats[], channels: number): void {
    const frames = channels * count * rows.length;
    function read(place: number, block: LoadedBlock): Floats {
      const input = block.input(), start = place / size;
      for (let at = start; at < Math.min(start + block.count, frames); at++) {
        const signal = at % rows.length, x = rows[signal], turn = (at - signal) / rows.length;
        const channelStart = Math.floor(turn / count) * signals[signal].n * width % x.length;
        writeFrame(
          x,
          channelStart + turn % count * hop * width,
          input,
          (at - start) * size * width,
          segments,
        );
      }
      return input;
    }
    walk(part, read, 0, frames, sink);
  }

  if (signals.length > 1) {
    onRows(signals.map(({ data }) => data), Math.max(...signals.map(countOf)));
  } else inRows(first, (rows) => onRows([rows], rows.length / width / first.n));
}
