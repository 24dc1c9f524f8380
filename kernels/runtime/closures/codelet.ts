/** A codelet is two loops around one module, written ahead of time. It is told all else as it runs. */

import type { Floats } from "../../../core/floats.ts";
import type { Lists } from "../../../plan/recipes/recipe.ts";
import type { Fill } from "../common/tables.ts";

/** Reads x from `from` on, and writes y from `to` on. The buffers between any stages lie in `work`. */
export type Task = (x: Floats, from: number, y: Floats, to: number, work: Floats) => void;

/** A program as it is loaded. */
export interface Loading {
  readonly lists: Lists;
  /** What fills in each array that has open tables. */
  readonly fills: Fill[];
}

/** What a codelet needs to know of its nest. */
export interface Setting {
  /** The turns of the inner loop, and the rounds of the outer one. */
  readonly turns: number;
  readonly rounds: number;
  /** Where each port starts, from the codelet's own starts: the reads, then the writes. */
  readonly offsets: Int32Array;
  /** What a turn adds to each port, and what the end of a round adds. */
  readonly perTurn: Int32Array;
  readonly perRound: Int32Array;
  /** The nest's two tables in one array, and what a turn and the end of a round add in each. */
  readonly table: Float64Array;
  readonly vPerTurn: number;
  readonly vPerRound: number;
  readonly wPerTurn: number;
  readonly wPerRound: number;
  /** How many of the tables multiply before the butterflies, and how many after them. */
  readonly before: number;
  readonly after: number;
  /** Whether they multiply leg 0 too. */
  readonly whole: boolean;
  readonly gain: number;
}

/** A codelet. Its two tables start at v and w. */
export type Codelet = (
  setting: Setting,
  x: Floats,
  from: number,
  y: Floats,
  to: number,
  v: number,
  w: number,
) => void;

/** Codelets by name. */
export type Codelets = Readonly<Record<string, Codelet | undefined>>;
