/** The codelets that hold no module's arithmetic, and so need no generator. */

import type { Floats } from "../../../core/floats.ts";
import { bitReversal } from "../../../plan/recipes/indices.ts";
import type { SparseRow } from "../../program/closures.ts";
import type { Reversal } from "../../program/nest.ts";
import type { Codelet, Task } from "./codelet.ts";

/** Copies elements of `width` numbers, times the gain. The tables add to where they lie in x and y. */
export function lookingUp(width: number): Codelet {
  return (setting, x, from, y, to, v, w) => {
    const { turns, rounds, offsets, perTurn, perRound, table, vPerTurn, wPerTurn, gain } = setting;
    const [fromStep, toStep] = [perTurn[0], perTurn[width]];
    // Loads may wait for the address of an earlier store, so that is looked up only if it must be.
    const scatters = w > 0;
    from += offsets[0];
    to += offsets[width];
    for (let round = 0; round < rounds; round++) {
      for (let turn = 0; turn < turns; turn++) {
        const source = from + (table[v] | 0), target = scatters ? to + (table[w] | 0) : to;
        y[target] = gain * x[source];
        if (width === 2) y[target + 1] = gain * x[source + 1];
        from += fromStep;
        to += toStep;
        v += vPerTurn;
        w += wPerTurn;
      }
      from += perRound[0];
      to += perRound[width];
      v += setting.vPerRound;
      w += setting.wPerRound;
    }
  };
}

/** Multiplies by a small sparse matrix at each point, and by the gain. */
export function multiplying(rows: readonly SparseRow[], inputs: number): Codelet {
  const columns = Int32Array.from(rows.flat(), ([column]) => column);
  const entries = Float64Array.from(rows.flat(), ([, entry]) => entry);
  const lengths = Int32Array.from(rows, (row) => row.length);
  const values = new Float64Array(inputs);
  return ({ turns, rounds, offsets, perTurn, perRound, gain }, x, from, y, to) => {
    for (let round = 0; round < rounds; round++) {
      for (let turn = 0; turn < turns; turn++) {
        const done = round * turns + turn;
        for (let port = 0; port < inputs; port++) {
          const place = from + offsets[port] + done * perTurn[port] + round * perRound[port];
          values[port] = gain * x[place];
        }
        for (let port = inputs, at = 0; port < offsets.length; port++) {
          let total = 0;
          for (const end = at + lengths[port - inputs]; at < end; at++) {
            total += entries[at] * values[columns[at]];
          }
          y[to + offsets[port] + done * perTurn[port] + round * perRound[port]] = total;
        }
      }
    }
  };
}

/** The side of the small squares that a reversal exchanges, so that it uses all of each cache line. */
const SIDE = 8;

/** Transposes a square of runs, whose rows start at the given places, by exchanges. */
function transposeSquare(
  rows: Int32Array,
  run: number,
  x: Floats,
  from: number,
  y: Floats,
  to: number,
): void {
  for (let first = 0; first < rows.length; first += SIDE) {
    for (let a = first; a < rows.length; a++) {
      const row = rows[a], column = a * run | 0, end = Math.min(first + SIDE, a + 1);
      for (let b = first; b < end; b++) {
        const j = row + b * run | 0, k = rows[b] + column | 0;
        for (let i = 0; i < run; i++) {
          const low = x[from + j + i | 0];
          y[to + j + i | 0] = x[from + k + i | 0];
          y[to + k + i | 0] = low;
        }
      }
    }
  }
}

/**
 * The bit reversal, by exchanges. It transposes a square, or two if the bits are odd in number,
 * whose rows lie in bit-reversed order.
 */
export function reversing({ n, run }: Reversal): Task {
  const side = 2 ** Math.floor(Math.log2(n) / 2);
  const [squareLength, rowLength] = [side * run, n / side * run];
  const rows = bitReversal({ n: side }).map((row) => row * rowLength);
  return (x, from, y, to) => {
    for (let square = 0; square < rowLength; square += squareLength) {
      transposeSquare(rows, run, x, from + square, y, to + square);
    }
  };
}
