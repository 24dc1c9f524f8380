/** Where the results of a block go: into an array, to the next part of a job, or through overlap-add first. */

import { type Floats, type Precision, zeros } from "../../../core/floats.ts";
import type { Framing } from "../../../core/framing.ts";
import { LONG_CHUNK } from "../../../core/tuning.ts";

/** What takes numbers, in order. */
export interface Sink {
  /** Takes those of an array from `from` up to `to`. It may change them, and keeps no hold of the array. */
  readonly take: (numbers: Floats, from: number, to: number) => void;
  /** Gives the place of the next so many, for a kernel to write them straight there. */
  readonly claim?: (length: number) => Floats;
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

/**
 * A block adds up its own frames. This adds what the block before it has left over, and cuts off the
 * extension. With results of 4 and a hop of 3, a block of two frames gives 7 sums: 6 are final, and the
 * last is carried over. Where the hop is longer than a result, zeros lie between two blocks instead.
 */
function overlapAdding(framing: Framing, precision: Precision, next: Sink): Outlet {
  const { rows, hop, lead, resultWidth } = framing;
  const carried = zeros(precision, Math.max(0, rows - hop) * resultWidth);
  const gap = zeros(precision, Math.max(0, hop - rows) * resultWidth);
  const origin = -lead * resultWidth;
  // The place of the next sum in the result, and the end of the result, in numbers.
  let place = origin, end = Infinity, started = false;

  function pass(sums: Floats, length: number): void {
    const from = Math.max(0, -place), to = Math.min(length, end - place);
    if (from < to) next.take(sums, from, to);
    place += length;
  }

  return {
    take(sums, _from, to): void {
      if (started) pass(gap, gap.length);
      const final = to - carried.length;
      for (let at = 0; started && at < carried.length; at++) sums[at] += carried[at];
      copyRange(sums, final, to, carried, 0);
      pass(sums, final);
      started = true;
    },
    expect: (length) => void (end = length * resultWidth),
    close: () => void (started && pass(carried, carried.length)),
    reset(): void {
      place = origin;
      end = Infinity;
      started = false;
    },
  };
}

/** The outlet of a part, which leads to a sink. */
export function outletOf(framing: Framing, precision: Precision, next: Sink): Outlet {
  if (framing.overlapAdd) return overlapAdding(framing, precision, next);
  const nothing = (): void => {};
  return { take: next.take, claim: next.claim, expect: nothing, close: nothing, reset: nothing };
}
