/** How a job cuts a signal into frames, and how many results that gives. */

import type { Boundary } from "./boundaries.ts";

/** The frames of one part of a job. Sizes count elements, which are real or complex. */
export interface Framing {
  readonly size: number;
  readonly hop: number;
  readonly boundary: Boundary | "none";
  /** How far the boundary extends each end. The first frame starts so far before the signal. */
  readonly lead: number;
  /** The size of a frame's result. */
  readonly rows: number;
  /** Whether the results are summed `hop` apart. If not, they follow one another. */
  readonly overlapAdd: boolean;
  /** The numbers in an element of the signal, and in one of the result. */
  readonly width: 1 | 2;
  readonly resultWidth: 1 | 2;
  /** Set if the signal must be exactly one frame long. */
  readonly fixed?: boolean;
}

/** The elements from the start of the first of some frames to the end of the last. */
export function spanOf({ size, hop }: Pick<Framing, "size" | "hop">, count: number): number {
  return (count - 1) * hop + size;
}

/** The elements that the results of some frames take, before any extension is cut off. */
export function rowsOf({ rows, hop, overlapAdd }: Framing, count: number): number {
  return overlapAdd ? (count - 1) * hop + rows : count * rows;
}

/** The frames of a whole signal of n elements. */
export function framesIn({ size, hop, lead }: Framing, n: number): number {
  return n === 0 ? 0 : Math.max(0, Math.floor((n + 2 * lead - size) / hop) + 1);
}

/** The frames that the first n elements of a stream settle, whatever follows them. */
export function framesReady({ size, hop, lead, boundary }: Framing, n: number): number {
  // A mirror that stands on the first element shows element `lead` at the start of the first frame.
  const looksAhead = boundary === "reflect" || boundary === "even" || boundary === "odd";
  return looksAhead && n <= lead ? 0 : Math.max(0, Math.floor((n + lead - size) / hop) + 1);
}

/** The elements in the result of a whole signal of n. */
export function resultsIn(framing: Framing, n: number): number {
  const count = framesIn(framing, n);
  if (count === 0 || !framing.overlapAdd) return count * framing.rows;
  const pastEnd = Math.max(0, spanOf(framing, count) - framing.lead - n);
  return Math.max(0, rowsOf(framing, count) - framing.lead - pastEnd);
}

/** The elements of the result that the first n of a stream settle. */
export function resultsReady(framing: Framing, n: number): number {
  const { rows, hop, lead, overlapAdd } = framing;
  const count = framesReady(framing, n);
  if (count === 0 || !overlapAdd) return count * rows;
  return Math.max(0, (count - 1) * hop + Math.min(hop, rows) - lead);
}
