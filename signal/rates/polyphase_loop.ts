/** A polyphase filter as a plain loop in double precision, for all that does not suit the job. */

import { type Boundary, extendedAt } from "../../core/boundaries.ts";
import type { Floats } from "../../core/floats.ts";
import { RESAMPLED_BLOCK } from "../../core/tuning.ts";
import { withScratch } from "../../kernels/runtime/common/scratch.ts";
import { newestFor, type Polyphase } from "./polyphase.ts";

/** Four results of one phase share the loads of its taps, and do not wait for one another. */
function writeFour(
  weights: Floats,
  tap: number,
  length: number,
  x: Floats,
  at: number,
  down: number,
  y: Floats,
  to: number,
  up: number,
): void {
  let y0 = 0, y1 = 0, y2 = 0, y3 = 0;
  const second = down | 0, third = 2 * down | 0, fourth = 3 * down | 0;
  for (const end = tap + length | 0; tap < end; tap = tap + 1 | 0, at = at + 1 | 0) {
    const weight = weights[tap];
    y0 += weight * x[at];
    y1 += weight * x[at + second | 0];
    y2 += weight * x[at + third | 0];
    y3 += weight * x[at + fourth | 0];
  }
  y[to] = y0;
  y[to + up] = y1;
  y[to + 2 * up] = y2;
  y[to + 3 * up] = y3;
}

/**
 * Fills y with the results from the one numbered `first` on. x holds all the samples that they need, and
 * starts with the one numbered `start`. Each sum is added in one order, so its bits do not depend on `first`.
 */
export function writeByLoop(
  filter: Polyphase,
  x: Floats,
  start: number,
  y: Floats,
  first: number,
): void {
  const { up, down, length, weights } = filter;
  for (let own = 0; own < up && own < y.length; own++) {
    // The results `up` apart have one phase, and samples `down` apart.
    const tap = (first + own) % up * length;
    let at = newestFor(filter, first + own) - length + 1 - start, to = own;
    for (; to + 3 * up < y.length; to += 4 * up, at += 4 * down) {
      writeFour(weights, tap, length, x, at, down, y, to, up);
    }
    for (; to < y.length; to += up, at += down) {
      let total = 0;
      for (let j = 0; j < length; j++) total += weights[tap + j] * x[at + j];
      y[to] = total;
    }
  }
}

/** Fills a target with the samples of x from `start` on, which may lie past its ends. */
function copyExtended(x: Floats, boundary: Boundary, start: number, target: Floats): void {
  const [before, end] = [Math.max(0, -start), start + target.length];
  target.fill(0).set(x.subarray(start + before, end), before);
  if (boundary === "zeros") return;
  const extend = (at: number): number =>
    target[at - start] = extendedAt(boundary, at, x.length, (inside) => x[inside]);
  for (let at = start; at < 0; at++) extend(at);
  for (let at = Math.max(start, x.length); at < end; at++) extend(at);
}

/** Fills y with all the results of x, a block at a time, on copies in double precision. */
export function resampleByLoop(filter: Polyphase, boundary: Boundary, x: Floats, y: Floats): void {
  const block = 4 * filter.up * Math.ceil(RESAMPLED_BLOCK / 4 / Math.max(filter.up, filter.down));
  for (let first = 0; first < y.length; first += block) {
    const count = Math.min(block, y.length - first);
    const start = newestFor(filter, first) - filter.length + 1;
    const span = newestFor(filter, first + count - 1) + 1 - start;
    withScratch("f64", span + count, (both) => {
      const [samples, results] = [both.subarray(0, span), both.subarray(span)];
      copyExtended(x, boundary, start, samples);
      writeByLoop(filter, samples, start, results, first);
      y.set(results, first);
    });
  }
}
