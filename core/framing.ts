/** How a job cuts a signal into frames, and how many results that gives. */

import type { Boundary } from "./boundaries.ts";
import { KERNEL_TAPS } from "./interpolation.ts";

/** The frames of one part of a job. Sizes count elements, which are real or complex. */
export interface Framing extends Placement {
  readonly size: number;
  readonly hop: number;
  readonly boundary: Boundary | "none";
  /** How far the boundary extends the end of the signal, if that is not as far as the start. */
  readonly trail?: number;
  /** The size of a frame's result. */
  readonly rows: number;
  /** The numbers in an element of the signal, and in one of the result. */
  readonly width: 1 | 2;
  readonly resultWidth: 1 | 2;
}

/**
 * Where the frames of a job lie, and their results.
 *
 * @internal
 */
export interface Placement {
  /** How far the first frame starts before the signal. The boundary extends each end so far. */
  readonly lead: number;
  /** How far apart the results lie. Unless that is their own size, they are added up: overlap-add. */
  readonly resultHop: number;
  /** How far the first result starts before the whole one. Then the end's extension is cut off too. */
  readonly resultLead: number;
  /**
   * Which frames there are:
   *
   * - `"whole"`: those that the signal and its extension fill.
   * - `"padded"`: enough to cover both, with zeros after them.
   * - `"timed"`: enough for a result that lasts as long as the signal, as in a change of rate. The
   *   boundary goes on as far as they reach.
   * - `"single"`: just one, which is the whole signal.
   */
  readonly ending: "whole" | "padded" | "timed" | "single";
  /**
   * The rates of a timed job's signal and result, if its frames do not give that result themselves. They
   * then give one at a higher rate, which is interpolated.
   */
  readonly rates?: readonly [from: number, to: number];
}

/** The elements from the start of the first of some frames to the end of the last. */
export function spanOf({ size, hop }: Pick<Framing, "size" | "hop">, count: number): number {
  return (count - 1) * hop + size;
}

/** The same for their results. */
export function rowsOf({ rows, resultHop }: Framing, count: number): number {
  return (count - 1) * resultHop + rows;
}

/** How far the boundary extends the end of a signal. */
export function trailOf({ ending, lead, size, trail = lead }: Framing): number {
  return ending === "timed" ? size : trail;
}

/** The frames of a whole signal of n elements. */
export function framesIn(
  framing: Pick<Framing, "size" | "hop" | "lead" | "trail" | "ending" | "rates">,
  n: number,
): number {
  const { size, hop, lead, trail = lead, ending, rates } = framing;
  // Interpolation reads a few results on either side of its own, which one more frame has.
  if (n > 0 && rates) return Math.ceil(n / hop) + 1;
  if (n === 0 || ending === "timed") return Math.ceil(n / hop);
  const hops = (lead + n + trail - size) / hop;
  return ending === "padded" ? Math.ceil(Math.max(0, hops)) + 1 : Math.max(0, Math.floor(hops) + 1);
}

/** The frames that the first n elements of a stream settle, whatever follows them. */
export function framesReady({ size, hop, lead, boundary }: Framing, n: number): number {
  // Until a mirror at the start has all that it shows, the first frame is not known.
  const skipsFirst = boundary === "reflect" || boundary === "even" || boundary === "odd";
  const shown = skipsFirst ? lead + 1 : boundary === "symmetric" ? lead : 0;
  return n < shown ? 0 : Math.max(0, Math.floor((n + lead - size) / hop) + 1);
}

/** The elements in the result of a whole signal of n. */
export function resultsIn(framing: Framing, n: number): number {
  const { hop, lead, resultHop, resultLead, ending, rates } = framing;
  if (rates) return Math.ceil(n * rates[1] / rates[0]);
  if (ending === "timed") return Math.ceil(n * resultHop / hop);
  const count = framesIn(framing, n);
  if (count === 0) return 0;
  const pastEnd = resultLead > 0 ? Math.max(0, spanOf(framing, count) - lead - n) : 0;
  return Math.max(0, rowsOf(framing, count) - resultLead - pastEnd);
}

/** The elements of the result that the first n of a stream settle. */
export function resultsReady(framing: Framing, n: number): number {
  const { rows, resultHop, resultLead } = framing;
  const count = framesReady(framing, n);
  const ready = count &&
    Math.max(0, (count - 1) * resultHop + Math.min(resultHop, rows) - resultLead);
  return framing.rates ? interpolatedBy(framing, ready) : ready;
}

/** How far apart the interpolated values lie, among the results of the frames. */
export function paceOf({ hop, resultHop, rates }: Framing): number {
  return rates ? resultHop * rates[0] / (hop * rates[1]) : 1;
}

/** The values that can be read between so many results of the frames. One of those is kept to spare, for rounding. */
export function interpolatedBy(framing: Framing, results: number): number {
  return Math.max(0, Math.ceil((results - KERNEL_TAPS / 2 - 1) / paceOf(framing)));
}
