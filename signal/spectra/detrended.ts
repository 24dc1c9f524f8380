/**
 * Runs a job on the frames of some channels, each less its trend. A plain loop takes the trend out as it
 * copies a frame into its block, in double precision, so a large offset costs no digits. A formula would
 * have to take the mean out twice for that, which is slower than the loop on every back end.
 */

import type { Floats } from "../../core/floats.ts";
import type { Sink } from "../../kernels/runtime/jobs/sinks.ts";
import { type LoadedBlock, walk } from "../../kernels/runtime/jobs/walk.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import { type Channels, countOf } from "../../transforms/channels.ts";
import { inRows } from "../../transforms/each_channel.ts";
import { type Formula, partFor } from "../../transforms/jobs.ts";
import type { Segments } from "./segments.ts";

/** The mean of every `width`-th number from `part` on. It keeps four sums, which do not wait for one another. */
function meanOf(frame: Floats, part: number, width: number): number {
  const length = frame.length | 0;
  let a = 0, b = 0, c = 0, d = 0, at = part;
  for (; at + 3 * width < length; at += 4 * width) {
    a += frame[at];
    b += frame[at + width];
    c += frame[at + 2 * width];
    d += frame[at + 3 * width];
  }
  for (; at < length; at += width) a += frame[at];
  return (a + b + (c + d)) / (length / width);
}

/** Writes those numbers less their mean, to the same places of a frame that starts at `to` in y. */
function writeLessMean(frame: Floats, part: number, width: number, y: Floats, to: number): void {
  const mean = meanOf(frame, part, width), length = frame.length | 0;
  for (let at = part; at < length; at += width) y[to + at] = frame[at] - mean;
}

/** The same, less their best line. */
function writeLessLine(frame: Floats, part: number, width: number, y: Floats, to: number): void {
  const mean = meanOf(frame, part, width), size = frame.length / width | 0, middle = (size - 1) / 2;
  let moment = 0;
  for (let j = 0; j < size; j++) moment += (j - middle) * (frame[part + j * width] - mean);
  const slope = size > 1 ? 12 * moment / (size * (size * size - 1)) : 0;
  for (let j = 0, at = part; j < size; j++, at += width) {
    y[to + at] = frame[at] - mean - slope * (j - middle);
  }
}

/** Copies a frame, less its trend. Each part of complex numbers has its own. */
function writeFrame(frame: Floats, { detrend, field }: Segments, y: Floats, to: number): void {
  if (detrend === "none") return y.set(frame, to);
  for (let part = 0, width = widthOf(field); part < width; part++) {
    if (detrend === "linear") writeLessLine(frame, part, width, y, to);
    else writeLessMean(frame, part, width, y, to);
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
    let left = channels * count * rows.length;
    // Which signal, channel and frame is next.
    let signal = 0, channel = 0, frame = 0;
    function read(_place: number, block: LoadedBlock): Floats {
      const input = block.input();
      for (let to = 0; to < input.length && left > 0; to += size * width, left--) {
        const x = rows[signal],
          from = (channel * signals[signal].n + frame * hop) * width % x.length;
        writeFrame(x.subarray(from, from + size * width), segments, input, to | 0);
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
