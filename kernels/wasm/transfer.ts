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
    return tabulate(
      size,
      (vector) =>
        shuffle(
          vectors[0],
          vectors[size - 1],
          VECTOR_BYTES / lanes,
          tabulate(lanes, (lane) => pick(vector, lane)),
        ),
    );
  }

  return {
    ports,
    load(): readonly number[] {
      const rows: number[] = [];
      for (let vector = 0; vector < size; vector++) {
        const first = laneAt(vector, 0);
        let row = first >= active
          ? rows[0]
          : load(density ? OP.LOAD : OP.LOAD_FIRST[rowBytes], addressOf(first));
        for (let part = 1; !density && part < parts && first + part < active; part++) {
          row = load(OP.LOAD_LANE[rowBytes], addressOf(first + part), row, part);
        }
        rows.push(row);
      }
      return shuffled(
        rows,
        (port, lane) => laneAt(Math.floor(lane / parts), lane % parts) * size + port,
      );
    },
    store(values): void {
      shuffled(
        values,
        (vector, at) => laneAt(vector, Math.floor(at / size)) + at % size * lanes,
      )
        .forEach((row, vector) => {
          const first = laneAt(vector, 0);
          if (first >= active) return;
          if (density || parts === 1) return store(OP.STORE, addressOf(first), row);
          for (let part = 0; part < parts && first + part < active; part++) {
            store(OP.STORE_LANE[rowBytes], addressOf(first + part), row, part);
          }
        });
    },
  };
}
