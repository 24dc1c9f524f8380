/** Where the results of a block go: into an array, to the next part of a job, or through overlap-add first. */

import { type Floats, type Precision, zeros } from "../../../core/floats.ts";
import type { Framing } from "../../../core/framing.ts";
import { LONG_CHUNK } from "../../../core/tuning.ts";

/** What takes numbers, in order. */
export interface Sink {
  /** Takes those of an array from `from` up to `to`. It keeps no hold of the array. */
  readonly take: (numbers: Floats, from: number, to: number) => void;
  /** Gives the place of the next so many if it has one, for a kernel to write them straight there. */
  readonly claim?: (length: number) => Floats | undefined;
}

/** Copies a range of an array. It makes a view only of a long one, as a stream must leave no garbage. */
export function copyRange(x: Floats, from: number, to: number, target: Floats, at: number): void {
  if (to - from === x.length) target.set(x, at);
  else if (to - from >= LONG_CHUNK) target.set(x.subarray(from, to), at);
  else for (; from < to; from++) target[at++] = x[from];
}

/** The sink that fills an array. */
export function fillingArray(y: Floats): Sink {
  let filled = 0;
  const claim = (length: number): Floats => y.subarray(filled, filled += length);
  return { claim, take: (numbers, from, to) => claim(to - from).set(numbers.subarray(from, to)) };
}

/** The sink that a part writes to. It must be told where the result ends, as it may hold some back. */
export interface Outlet extends Sink {
  /** Says that the whole result has so many elements, before the last of them are taken. */
  readonly expect: (length: number) => void;
  /** Passes on what it holds. */
  readonly close: () => void;
  readonly reset: () => void;
}

/** Passes on only what lies inside the result. */
export function cropping({ resultLead, resultWidth }: Framing, next: Sink): Outlet {
  const origin = -resultLead * resultWidth;
  // The place of the next number in the result, and the end of the result.
  let place = origin, end = Infinity;
  return {
    take(numbers, from, to): void {
      const first = from + Math.max(0, -place), last = Math.min(to, from + end - place);
      if (first < last) next.take(numbers, first, last);
      place += to - from;
    },
    claim(length): Floats | undefined {
      const isInside = place >= 0 && place + length <= end;
      const claimed = isInside && next.claim ? next.claim(length) : undefined;
      if (claimed) place += length;
      return claimed;
    },
    expect: (length) => void (end = length * resultWidth),
    close(): void {},
    reset(): void {
      place = origin;
      end = Infinity;
    },
  };
}

/**
 * A block adds up its own results. This adds what the block before it has left over. With results of 4
 * that lie 3 apart, a block of two frames gives 7 sums: 6 are final, and the last is carried over. Where
 * results lie further apart than they are long, zeros come between two blocks instead.
 */
export function overlapAdding(framing: Framing, precision: Precision, next: Outlet): Outlet {
  const { rows, resultHop, resultWidth } = framing;
  const carried = zeros(precision, Math.max(0, rows - resultHop) * resultWidth);
  const gap = zeros(precision, Math.max(0, resultHop - rows) * resultWidth);
  let started = false;
  return {
    take(sums, _from, to): void {
      if (started) {
        next.take(gap, 0, gap.length);
        for (let at = 0; at < carried.length; at++) sums[at] += carried[at];
      }
      const final = to - carried.length;
      copyRange(sums, final, to, carried, 0);
      next.take(sums, 0, final);
      started = true;
    },
    expect: next.expect,
    close: () => next.take(carried, 0, started ? carried.length : 0),
    reset(): void {
      started = false;
      next.reset();
    },
  };
}
