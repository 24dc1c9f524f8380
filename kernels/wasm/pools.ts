/** What the functions of a module share: its constants and its tables. */

import { remembered } from "../../core/cache.ts";
import { ARRAYS, type Precision } from "../../core/floats.ts";
import { CACHE_LINE, VECTOR_BYTES } from "../../core/machine.ts";
import type { TableLayout } from "../tables.ts";

/** The constants and tables of one module, which grow as its functions are emitted. */
export interface Pools {
  /** The global that holds a constant in each lane, or the one that holds -1 and 1 in turn. */
  readonly constant: (value: number | "alternating") => number;
  /** The bytes of each global. */
  readonly globals: readonly (readonly number[])[];
  /** Finds room for a table of coefficients or of indices, and gives its offset in bytes. */
  readonly table: (layout: TableLayout, ofIndices: boolean) => number;
  /** The room that the tables take. */
  readonly tableBytes: () => number;
  /** Works out the tables, into zeroed memory. */
  readonly writeTables: (buffer: ArrayBufferLike, at: number) => void;
}

/** Some bytes, rounded up to whole cache lines. */
export function aligned(bytes: number): number {
  return Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
}

/** Empty pools. */
export function createPools(precision: Precision): Pools {
  const Floats = ARRAYS[precision];
  const vectorBytes = new Uint8Array(VECTOR_BYTES);
  const vector = new Floats(vectorBytes.buffer);
  const globalOf = new Map<number | string, number>();
  const globals: number[][] = [];
  const writers: Pools["writeTables"][] = [];
  let used = 0;
  return {
    constant(value): number {
      return remembered(globalOf, value, () => {
        vector.forEach((_, lane) =>
          vector[lane] = value === "alternating" ? lane % 2 * 2 - 1 : value
        );
        return globals.push([...vectorBytes]) - 1;
      });
    },
    globals,
    table({ length, write }, ofIndices): number {
      const start = used;
      // An index table counts numbers, and the code adds bytes.
      const [Entries, factor] = ofIndices ? [Uint32Array, Floats.BYTES_PER_ELEMENT] : [Floats, 1];
      writers.push((buffer, at) => write(new Entries(buffer, at + start, length), factor));
      used += aligned(length * Entries.BYTES_PER_ELEMENT);
      return start;
    },
    tableBytes: () => used,
    writeTables: (buffer, at) => writers.forEach((write) => write(buffer, at)),
  };
}
