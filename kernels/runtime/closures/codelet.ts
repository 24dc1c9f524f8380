/** What the closures back end is made of. */

import type { Floats } from "../../../core/floats.ts";
import type { Fill } from "../../program/placed_table.ts";

/** Reads x from `from` on, and writes y from `to` on. */
export type Runner = (x: Floats, from: number, y: Floats, to: number) => void;

/** The runner of a nest, the memory that it takes, and what fills in its tables if they are open. */
export interface Made {
  readonly run: Runner;
  readonly bytes: number;
  readonly fill?: Fill;
}

/** What a pass needs to know of its nest. */
export interface Setting {
  /** The turns of the inner loop, and the rounds of the outer one. */
  readonly turns: number;
  readonly rounds: number;
  /** Where each port starts, from the pass's own starts: the reads, then the writes. */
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

/** Two loops around one module. Its two tables start at v and w. */
export type Pass = (
  setting: Setting,
  x: Floats,
  from: number,
  y: Floats,
  to: number,
  v: number,
  w: number,
) => void;

/** Passes by the name of their module, or by their radix. */
export type Passes = Readonly<Record<string, Pass | undefined>>;
