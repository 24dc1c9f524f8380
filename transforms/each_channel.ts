/** Channels one at a time, for the jobs whose batches are the frames of a channel. */

import { copyBox } from "../core/boxes.ts";
import { type Floats, precisionOf } from "../core/floats.ts";
import { CHANNELS_IN_STRIP } from "../core/tuning.ts";
import { withScratch } from "../kernels/runtime/common/scratch.ts";
import { widthOf } from "../plan/terms/sides.ts";
import type { Field } from "../plan/terms/term.ts";
import { type Arrangement, type Channels, countOf } from "./channels.ts";
import type { Samples } from "./samples.ts";

/** Copies `count` neighbouring channels, of `inner` that lie side by side, to a row each. */
function toRows(
  data: Floats,
  first: number,
  inner: number,
  width: number,
  count: number,
  rows: Floats,
): void {
  const step = inner * width, length = rows.length / count;
  for (let j = 0, from = first; j < length; j += width, from += step) {
    for (let at = 0, to = j; at < count * width; at += width, to += length) {
      rows[to] = data[from + at];
      if (width === 2) rows[to + 1] = data[from + at + 1];
    }
  }
}

/** Visits each channel as a signal of its own, with its number. That signal lasts only for the visit. */
export function forEachChannel(
  channels: Channels,
  visit: (signal: Samples, channel: number) => void,
): void {
  const { data, field, n, precision, outer, inner } = channels;
  const [width, length] = [widthOf(field), n * widthOf(field)];
  function visitRows(rows: Floats, count: number, first: number): void {
    for (let row = 0; row < count; row++) {
      visit(
        { data: rows.subarray(row * length, (row + 1) * length), field, n, precision },
        first + row,
      );
    }
  }
  if (inner === 1) return visitRows(data, outer, 0);
  for (let block = 0; block < outer; block++) {
    for (let first = 0; first < inner; first += CHANNELS_IN_STRIP) {
      const count = Math.min(CHANNELS_IN_STRIP, inner - first);
      withScratch(precision, count * length, (rows) => {
        toRows(data, (block * n * inner + first) * width, inner, width, count, rows);
        visitRows(rows, count, block * inner + first);
      });
    }
  }
}

/** Lends a row for one channel of a result in `out`, and then puts it where the signal's axis stood. */
export function writeChannel(
  arrangement: Arrangement,
  channel: number,
  out: Floats,
  field: Field,
  write: (row: Floats) => void,
): void {
  const [{ inner }, width, length] = [
    arrangement,
    widthOf(field),
    out.length / countOf(arrangement),
  ];
  if (inner === 1) return write(out.subarray(channel * length, (channel + 1) * length));
  withScratch(precisionOf(out)!, length, (row) => {
    write(row);
    const first = (channel - channel % inner) * length + channel % inner * width;
    copyBox([length / width], width, { data: row, first: 0, steps: [width] }, {
      data: out,
      first,
      steps: [inner * width],
    });
  });
}
