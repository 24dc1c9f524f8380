/** The plain loops for {@linkcode Sums}, which closures and emitted JavaScript share. */

import type { Sums } from "../../program/sums.ts";
import type { Task } from "./codelet.ts";

/** Weighted sums of single numbers that lie side by side, as in a bank of filters. */
function onNeighbours(starts: Int32Array, lengths: Int32Array, weights: Float64Array): Task {
  return (x, from, y, to) => {
    for (let row = 0, term = 0; row < starts.length; row++) {
      let total = 0, at = from + starts[row] | 0;
      for (const end = term + lengths[row] | 0; term < end; term++) {
        total += weights[term] * x[at++];
      }
      y[to + row] = total;
    }
  };
}

/** The task of some sums, given the numbers of their table of weights, if they have one. */
export function summing(sums: Omit<Sums, "weights">, weights?: Float64Array): Task {
  const [starts, lengths] = [Int32Array.from(sums.starts), Int32Array.from(sums.lengths)];
  const [run, apart] = [sums.run, sums.gap * sums.run];
  if (weights && run === 1 && apart === 1) return onNeighbours(starts, lengths, weights);
  return (x, from, y, to) => {
    for (let row = 0, first = 0; row < starts.length; first += lengths[row++]) {
      const start = from + starts[row] * run, length = lengths[row];
      for (let at = 0; at < run; at++) {
        let total = 0;
        for (let t = 0; t < length; t++) {
          total += (weights ? weights[first + t] : 1) * x[start + t * apart + at];
        }
        y[to + row * run + at] = total;
      }
    }
  };
}
