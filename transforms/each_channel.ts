/** Channels that lie side by side, as rows and back again. The copies are made a strip at a time. */

import { copyBox } from "../core/boxes.ts";
import { type Floats, precisionOf } from "../core/floats.ts";
import { CHANNELS_IN_STRIP, STRIP_POINTS } from "../core/tuning.ts";
import { withScratch } from "../kernels/runtime/common/scratch.ts";
import { widthOf } from "../plan/terms/sides.ts";
import type { Field } from "../plan/terms/term.ts";
import { type Arrangement, type Channels, countOf } from "./channels.ts";
import { apartFrom } from "./samples.ts";

/** Some neighbours among channels that lie side by side: the number of the first, and how many. */
interface Strip {
  readonly first: number;
  readonly count: number;
}

/** Cuts channels that lie side by side into strips, and visits each. A channel has so many points. */
function forEachStrip(
  { outer, inner }: Arrangement,
  points: number,
  visit: (strip: Strip) => void,
): void {
  const most = Math.min(CHANNELS_IN_STRIP, Math.ceil(STRIP_POINTS / points));
  for (let block = 0; block < outer; block++) {
    for (let done = 0; done < inner; done += most) {
      visit({ first: block * inner + done, count: Math.min(most, inner - done) });
    }
  }
}

/** Copies a strip of all the channels in `data` to a row each, or from those rows. */
function copyStrip(
  way: "to rows" | "from rows",
  { inner }: Arrangement,
  { first, count }: Strip,
  field: Field,
  data: Floats,
  rows: Floats,
): void {
  const [width, length] = [widthOf(field), rows.length / count];
  const inData = {
    data,
    first: (first - first % inner) * length + first % inner * width,
    steps: [inner * width, width],
  };
  const inRows = { data: rows, first: 0, steps: [width, length] };
  const [from, to] = way === "to rows" ? [inData, inRows] : [inRows, inData];
  copyBox([length / width, count], width, from, to);
}

/** Visits all channels in order, as rows: all at once if they are rows, and else a copy of each strip. */
export function inRows(channels: Channels, visit: (rows: Floats) => void): void {
  const { data, field, n, precision, inner } = channels;
  if (inner === 1) return visit(data);
  forEachStrip(channels, n, (strip) => {
    withScratch(precision, strip.count * n * widthOf(field), (rows) => {
      copyStrip("to rows", channels, strip, field, data, rows);
      visit(rows);
    });
  });
}

/**
 * Has `write` fill an array with the result of one channel after another, and puts those in `out` where
 * the signal's axis stood. If that axis is the last, the array is `out` itself.
 */
export function intoAxis(
  arrangement: Arrangement,
  field: Field,
  out: Floats,
  write: (rows: Floats) => void,
): Floats {
  if (arrangement.inner === 1) write(out);
  else {
    const length = out.length / countOf(arrangement);
    withScratch(precisionOf(out)!, out.length, (rows) => {
      write(rows);
      forEachStrip(arrangement, length, (strip) => {
        const some = rows.subarray(strip.first * length, (strip.first + strip.count) * length);
        copyStrip("from rows", arrangement, strip, field, out, some);
      });
    });
  }
  return out;
}

/**
 * Has `work` turn some channels into their results, both as rows, until `out` is full. Unless they are
 * rows already, it gets a copy of one strip at a time. `out` must not overlap the channels.
 */
export function asRows(
  channels: Channels,
  field: Field,
  out: Floats,
  work: (rows: Floats, results: Floats) => void,
): void {
  const { data, precision, inner } = channels;
  if (inner === 1) return work(data, out);
  const [from, to] = [data.length / countOf(channels), out.length / countOf(channels)];
  forEachStrip(channels, Math.max(channels.n, to / widthOf(field)), (strip) => {
    withScratch(precision, strip.count * (from + to), (both) => {
      const rows = both.subarray(0, strip.count * from), results = both.subarray(rows.length);
      copyStrip("to rows", channels, strip, channels.field, data, rows);
      work(rows, results);
      copyStrip("from rows", channels, strip, field, out, results);
    });
  });
}

/** The same for a plain loop, which takes one channel at a time. Its `out` may overlap the channels. */
export function rowByRow(
  channels: Channels,
  field: Field,
  out: Floats,
  work: (row: Floats, result: Floats) => void,
): void {
  const [from, to] = [channels.data.length / countOf(channels), out.length / countOf(channels)];
  asRows({ ...channels, data: apartFrom(out, channels.data) }, field, out, (rows, results) => {
    for (let i = 0, j = 0; i < rows.length; i += from, j += to) {
      work(rows.subarray(i, i + from), results.subarray(j, j + to));
    }
  });
}
