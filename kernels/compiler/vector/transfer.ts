/** The instructions that load or store a bundle. */

import type { Bundle, Vectors } from "./bundles.ts";
import type { Address, Instruction, Pieces } from "./code.ts";
import { type Exchange, networkOf, type Slot } from "./network.ts";

/** Appends an instruction to a body, and gives its position. */
export type Append = (instruction: Instruction) => number;

/** A bundle in memory, and how to move it. */
export interface Transfer {
  /** The module's inputs or outputs. */
  readonly ports: readonly number[];
  /** Loads the bundle, and gives the vector of each port. */
  readonly load: () => readonly number[];
  /** Stores the vector of each port. */
  readonly store: (values: readonly number[]) => void;
}

/** The transfer of a bundle, given the address of each of its numbers. */
export function transferOf(
  append: Append,
  bundle: Bundle,
  vectors: Vectors,
  addressOf: (slot: Slot) => Address,
): Transfer {
  const { toMemory, fromMemory, pieces } = networkOf(bundle, vectors);
  const places = pieces.map((slots) => slots.map((slot) => slot && addressOf(slot)));
  const isIdle = (vector: Pieces): boolean => vector.every((address) => !address);

  function shuffle(values: number[], { vectors: [u, v], picks: [low, high] }: Exchange): void {
    const operands = [values[u], values[v]];
    values[u] = append({ code: "shuffle", operands, picks: low });
    if (v !== u) values[v] = append({ code: "shuffle", operands, picks: high });
  }

  return {
    ports: bundle.ports,
    load(): readonly number[] {
      const values: number[] = [];
      for (const pieces of places) {
        values.push(isIdle(pieces) ? values[0] : append({ code: "load", operands: [], pieces }));
      }
      for (const exchange of fromMemory) shuffle(values, exchange);
      return values;
    },
    store(given): void {
      const values = [...given];
      for (const exchange of toMemory) shuffle(values, exchange);
      places.forEach((pieces, at) => {
        if (!isIdle(pieces)) append({ code: "store", operands: [values[at]], pieces });
      });
    },
  };
}
