/**
 * Channels that are read and written where they lie, for recordings too long to copy. A _track_ is the real
 * samples of one channel, or one part of its complex ones.
 */

import { extendedAt } from "../core/boundaries.ts";
import { type Floats, precisionOf, zeros } from "../core/floats.ts";
import { tabulate } from "../core/integers.ts";
import { canFlow, flowsOf } from "../kernels/runtime/jobs/flow.ts";
import { fillingArray, type Sink } from "../kernels/runtime/jobs/sinks.ts";
import type { LoadedPart, Read } from "../kernels/runtime/jobs/walk.ts";
import { resultLength, runPart, runReading } from "../kernels/runtime/jobs/whole.ts";
import { widthOf } from "../plan/terms/sides.ts";
import { arrangementOf, type ChannelOptions, type Channels, channelsOf } from "./channels.ts";
import { areAlike, isRows } from "./rows.ts";
import { apartFrom } from "./samples.ts";

/** Checked channels. Each of their `tracks` starts with its first sample, and has the next `step` further on. */
export interface Tracks extends Omit<Channels, "data"> {
  readonly tracks: readonly Floats[];
  readonly step: number;
}

/** The tracks of n samples in some data. With a `step` of 2, the first two are its even and its odd numbers. */
function tracksIn(data: Floats, n: number, step: number): Floats[] {
  return tabulate(n && data.length / n, (track) => {
    const first = (track - track % step) * n + track % step;
    return data.subarray(first, first + (n - 1) * step + 1);
  });
}

/** {@linkcode channelsOf}, but rows of one type are not joined. */
export function tracksOf(name: string, x: unknown, options: ChannelOptions): Tracks {
  const { shape, axis = -1 } = options;
  if (isRows(x) && areAlike(x) && shape === undefined && (axis === -1 || axis === 1)) {
    const [n, precision] = [x[0].length, precisionOf(x[0])!];
    return { ...arrangementOf([x.length, n]), field: "real", n, precision, tracks: x, step: 1 };
  }
  const { data, ...channels } = channelsOf(name, x, options);
  const step = channels.inner * widthOf(channels.field);
  return { ...channels, tracks: tracksIn(data, channels.n, step), step };
}

/** Copies some numbers that lie `from` apart to places `to` apart, in a third of the time of `copyBox`. */
function copyEvery(count: number, x: Floats, from: number, y: Floats, to: number): void {
  for (let left = count | 0, i = 0, j = 0; left > 0; left--, i += from, j += to) y[j] = x[i];
}

/** Copies the samples of each block out of a track. */
function readerOf({ framing }: LoadedPart, x: Floats, n: number, step: number): Read {
  const boundary = framing.boundary === "none" ? "zeros" : framing.boundary;
  const sampleAt = (place: number): number => x[place * step];
  return (place, block) => {
    const input = block.input(), end = place + input.length;
    const [from, to] = [Math.max(place, 0), Math.min(end, n)];
    copyEvery(to - from, x.subarray(from * step), step, input.subarray(from - place), 1);
    if (to - from === input.length) return input;
    for (let at = place; at < end; at++) {
      if (at < from || at >= to) input[at - place] = extendedAt(boundary, at, n, sampleAt);
    }
    return input;
  };
}

function fillingTrack(y: Floats, step: number): Sink {
  let filled = 0;
  return {
    take(numbers, from, to): void {
      copyEvery(to - from, numbers.subarray(from), 1, y.subarray(filled * step), step);
      filled += to - from;
    },
  };
}

function runOnTrack(parts: readonly LoadedPart[], x: Floats, step: number, last: Sink): void {
  const [[first, ...later], n] = [parts, (x.length - 1) / step + 1];
  if (!later.every(canFlow)) {
    const between = zeros(first.precision, resultLength([first], n));
    runOnTrack([first], x, step, fillingArray(between));
    return runOnTrack(later, between, 1, last);
  }
  const flows = flowsOf(later, last), sink = flows[0] ?? last;
  if (step === 1) runPart(first, x, sink);
  else runReading(first, readerOf(first, x, n, step), n, sink);
  flows.forEach((flow) => flow.finish());
}

/** Fills `out` with the results of a timed job on real numbers. They lie in it as the tracks do in their data. */
export function runOnTracks(
  parts: readonly LoadedPart[],
  { tracks, step }: Tracks,
  out: Floats,
): void {
  const inputs = tracks.map((x) => apartFrom(out, x));
  tracksIn(out, out.length / tracks.length, step).forEach((y, at) =>
    runOnTrack(parts, inputs[at], step, step === 1 ? fillingArray(y) : fillingTrack(y, step))
  );
}
