/** The outlet of a job whose rates are in no small ratio. It reads between the results of the frames. */

import { once } from "../../../core/cache.ts";
import { type Framing, interpolatedBy, paceOf } from "../../../core/framing.ts";
import { KERNEL_TAPS, kernelOfReading } from "../../../core/interpolation.ts";
import { RESAMPLED_BLOCK } from "../../../core/tuning.ts";
import { copyRange, type Outlet, type Sink } from "./sinks.ts";

/** The kernel is known at 2^10 places between two samples. Straight lines between those are right to 132 dB. */
const PLACE_BITS = 10;
const PLACES = 1 << PLACE_BITS;

/** Writes y[j] for j from `first` up to `end`. Its taps start in x at `origin` + `offset` + j · `pace`. */
type Reading = (
  x: Float64Array,
  origin: number,
  offset: number,
  pace: number,
  y: Float64Array,
  first: number,
  end: number,
) => void;

/** The loop is made with its table, which the engine then treats as a constant. */
const readingOnce = once((): Reading => {
  const kernelAt = kernelOfReading();
  // For each place, the weights of the 4 samples up to it and of the 4 after it.
  const w = new Float64Array((PLACES + 1) * KERNEL_TAPS).map((_, at) =>
    kernelAt(Math.floor(at / KERNEL_TAPS) / PLACES + KERNEL_TAPS / 2 - 1 - at % KERNEL_TAPS)
  );
  return (x, origin, offset, pace, y, first, end) => {
    const start = offset * PLACES, step = pace * PLACES;
    for (let j = first; j < end; j++) {
      const time = start + j * step, place = time | 0;
      // The first mask changes no index, but spares the checks for overflow.
      const at = origin + (place >> PLACE_BITS) & 0xffffff, k = (place & PLACES - 1) * KERNEL_TAPS;
      const a = x[at], b = x[at + 1], c = x[at + 2], d = x[at + 3];
      const e = x[at + 4], f = x[at + 5], g = x[at + 6], h = x[at + 7];
      const before = a * w[k] + b * w[k + 1] + (c * w[k + 2] + d * w[k + 3]) +
        (e * w[k + 4] + f * w[k + 5] + (g * w[k + 6] + h * w[k + 7]));
      const after = a * w[k + 8] + b * w[k + 9] + (c * w[k + 10] + d * w[k + 11]) +
        (e * w[k + 12] + f * w[k + 13] + (g * w[k + 14] + h * w[k + 15]));
      y[j] = before + (time - place) * (after - before);
    }
  };
});

/**
 * Gives a sink the values at 0, pace, 2·pace, … among the results of the frames. Each time is worked out
 * from its number, not from the one before it, so a stream neither drifts nor depends on its chunks.
 */
export function interpolating(framing: Framing, next: Sink): Outlet {
  const [pace, kept] = [paceOf(framing), 2 * KERNEL_TAPS];
  const room = Math.max(framing.rows, RESAMPLED_BLOCK);
  // The last few samples, and then room for new ones.
  const held = new Float64Array(kept + room), values = new Float64Array(RESAMPLED_BLOCK);
  let received = -framing.resultLead, sent = 0, end = Infinity;

  /** Sends the values up to some number, in blocks that each start at a multiple of their size. */
  function sendUpTo(total: number): void {
    while (sent < total) {
      const first = sent % RESAMPLED_BLOCK, start = sent - first;
      const last = Math.min(RESAMPLED_BLOCK, total - start);
      // The block's time is start · pace. `coarse` has few digits, so the fraction is right even after years.
      const coarse = Math.fround(pace), whole = Math.floor(start * coarse);
      const rest = start * coarse - whole + start * (pace - coarse), carry = Math.floor(rest);
      const origin = whole + carry - (KERNEL_TAPS / 2 - 1) - (received - kept);
      readingOnce()(held, origin | 0, rest - carry, pace, values, first, last);
      next.take(values, first, last);
      sent = start + last;
    }
  }

  return {
    take(numbers, from, to): void {
      for (; from < to; from += room) {
        const count = Math.min(room, to - from);
        copyRange(numbers, from, from + count, held, kept);
        sendUpTo(Math.min(end, interpolatedBy(framing, received + count)));
        held.copyWithin(0, count, count + kept);
        received += count;
      }
    },
    expect: (length) => void (end = length),
    close(): void {},
    reset(): void {
      received = -framing.resultLead;
      sent = 0;
      end = Infinity;
    },
  };
}
