/**
 * A batch is worked out a few rows at a time, so that whatever must be copied is copied only for
 * those rows. A row here is all that lies at one index of the first axis. They are no frames of a job, as
 * the method for each part depends on its numbers.
 */

import { type Floats, precisionOf, type Typed, zeros } from "../../core/floats.ts";
import { product } from "../../core/integers.ts";
import { PART_ELEMENTS } from "../../core/tuning.ts";
import type { Convolving, Operand } from "./job.ts";

/** An operand whose data is all in one piece, or in one piece for each row. */
export interface InPieces {
  readonly pieces: readonly Typed[];
  readonly shape: readonly number[];
}

/** What is wanted of two operands. */
export type Wanted = Pick<Convolving, "axes" | "start" | "shape">;

/** An operand in one piece. */
export function joined({ pieces, shape }: InPieces): Operand<Typed> {
  if (pieces.length === 1) return { data: pieces[0], shape };
  const data = zeros(precisionOf(pieces[0])!, pieces.length * pieces[0].length);
  pieces.forEach((piece, index) => data.set(piece, index * piece.length));
  return { data, shape };
}

/** Some rows of an operand: a view of it, if it is in one piece. An only row repeats. */
function rowsOf(operand: InPieces, first: number, count: number): Operand<Typed> {
  const { pieces, shape: [rows, ...rest] } = operand;
  if (rows === 1) return joined(operand);
  const shape = [count, ...rest];
  if (pieces.length > 1) return joined({ pieces: pieces.slice(first, first + count), shape });
  const length = pieces[0].length / rows;
  return { data: pieces[0].subarray(first * length, (first + count) * length), shape };
}

/** Visits each part of the result y, with its operands. Where sums cross the rows, there is one. */
export function forEachPart(
  a: InPieces,
  b: InPieces,
  wanted: Wanted,
  y: Floats,
  visit: (a: Operand<Typed>, b: Operand<Typed>, wanted: Wanted, y: Floats) => void,
): void {
  const { axes, start, shape } = wanted;
  if (axes.includes(0)) return visit(joined(a), joined(b), wanted, y);
  const longestRow = Math.max(...[a, b, wanted].map(({ shape }) => product(shape.slice(1))));
  const rowsInPart = Math.ceil(PART_ELEMENTS / longestRow);
  for (let done = 0; done < shape[0]; done += rowsInPart) {
    const [first, count] = [start[0] + done, Math.min(rowsInPart, shape[0] - done)];
    const row = y.length / shape[0];
    visit(
      rowsOf(a, first, count),
      rowsOf(b, first, count),
      { axes, start: [0, ...start.slice(1)], shape: [count, ...shape.slice(1)] },
      y.subarray(done * row, (done + count) * row),
    );
  }
}
