/** Loads and stores a bundle: from one row of ports in memory for each lane, to a vector for each port. */

import { tabulate } from "../../core/integers.ts";
import { VECTOR_BYTES } from "../../core/machine.ts";
import type { Address, Assembler } from "./assembler.ts";
import type { Bundle } from "./bundles.ts";
import * as OP from "./opcodes.ts";

/** A bundle in memory, and how to move it. */
export interface Transfer {
  /** The module's inputs or outputs. */
  readonly ports: readonly number[];
  /** Loads the bundle, and gives the vector of each port. */
  readonly load: () => readonly number[];
  /** Stores the vector of each port. */
  readonly store: (values: readonly number[]) => void;
}

/** The transfer of a bundle, given the address of its first port in each lane. */
export function transferOf(
  { load, store, shuffle }: Assembler,
  { ports, density, lanes: { length: active } }: Bundle,
  lanes: number,
  addressOf: (lane: number) => Address,
): Transfer {
  // It takes one vector a port, each in `parts` parts that are the rows of as many lanes.
  const size = ports.length;
  const parts = lanes / size;
  const rowBytes = VECTOR_BYTES / parts;
  /** The lane whose row is a given part of a given vector. */
  const laneAt = (vector: number, part: number): number =>
    vector * parts + (density < 0 ? parts - 1 - part : part);

  /** From rows to ports, or back. `pick` names each lane's source among the first and last vector. */
  function shuffled(
    vectors: readonly number[],
    pick: (vector: number, lane: number) => number,
  ): readonly number[] {
    if (size === 1 && density >= 0) return vectors;
    if (size === 4) {
      // A square of four is transposed in two rounds.
      return [[0, 4, 1, 5], [2, 6, 3, 7]].flatMap((picks) => {
        const [a, b] = [0, 2].map((at) => shuffle(vectors[at], vectors[at + 1], 4, picks));
        return [shuffle(a, b, 8, [0, 2]), shuffle(a, b, 8, [1, 3])];
      });
    }
    return tabulate(size, (vector) => {
      const picks = tabulate(lanes, (lane) => pick(vector, lane));
      return shuffle(vectors[0], vectors[size - 1], VECTOR_BYTES / lanes, picks);
    });
  }

  /** The first lane of each move of a vector: one if it lies whole, none if it is not in use. */
  const movesOf = (vector: number): number[] =>
    tabulate(density ? 1 : parts, (part) => laneAt(vector, part)).filter((lane) => lane < active);

  return {
    ports,
    load(): readonly number[] {
      const rows: number[] = [];
      for (let vector = 0; vector < size; vector++) {
        let row = rows[0];
        movesOf(vector).forEach((lane, part) => {
          row = part
            ? load(OP.LOAD_LANE[rowBytes], addressOf(lane), row, part)
            : load(density ? OP.LOAD : OP.LOAD_FIRST[rowBytes], addressOf(lane));
        });
        rows.push(row);
      }
      return shuffled(
        rows,
        (port, lane) => laneAt(Math.floor(lane / parts), lane % parts) * size + port,
      );
    },
    store(values): void {
      const rows = shuffled(
        values,
        (vector, at) => laneAt(vector, Math.floor(at / size)) + at % size * lanes,
      );
      rows.forEach((row, vector) =>
        movesOf(vector).forEach((lane, part) =>
          density || parts === 1
            ? store(OP.STORE, addressOf(lane), row)
            : store(OP.STORE_LANE[rowBytes], addressOf(lane), row, part)
        )
      );
    },
  };
}
