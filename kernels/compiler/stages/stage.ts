/** What a back end receives. Positions count real numbers; complex data is interleaved. */

import { sameNumbers } from "../../../core/integers.ts";
import type { Module } from "../../../plan/modules/arithmetic.ts";
import type { Affine } from "../../../plan/terms/piece.ts";
import type { Plan } from "../../../plan/terms/term.ts";
import type { Recipe } from "./butterflies.ts";

/** Numbers that vary over a loop nest, a row at each point. A back end lays them out its own way. */
export interface Table {
  /** A row depends on the point only through Σ steps[l] · i[l], for each of these steps. */
  readonly keys: readonly (readonly number[])[];
  /** The numbers in a row. */
  readonly width: number;
  /** Writes the row of those sums. */
  readonly fill: (keys: readonly number[], row: Float64Array) => void;
  /**
   * Set if its numbers come with each run. A row then holds their places among the run's values,
   * counted from 1 and negative for a change of sign, and this is what they are multiplied by.
   */
  readonly valueGain?: number;
}

/** The places that a nest reads, or writes. */
export interface Ports {
  /** One position for each input or output of the module. */
  readonly at: readonly Affine[];
  /** Where the map is not affine: a row has one number for each element, to add to its ports. */
  readonly table?: Table;
}

/** At each point of some loops: gather, apply a small module, scatter. */
export interface Nest {
  readonly kind: "nest";
  /** How often each loop runs, the outermost first. */
  readonly counts: readonly number[];
  readonly reads: Ports;
  readonly writes: Ports;
  readonly module: Module;
  /** The module's coefficients: the rows of these tables, one after another. */
  readonly tables: readonly Table[];
  /** What the module's outputs are multiplied by. */
  readonly gain: number;
  /** What the module is made of, if it is a pass of butterflies. */
  readonly recipe?: Recipe;
}

/** The bit reversal of n runs of numbers, done by exchanges so that it can run in place. */
export interface Reversal {
  readonly n: number;
  readonly run: number;
}

/** At each point of some loops: apply a routine to one stretch of the data. */
export interface Call {
  readonly kind: "call";
  readonly counts: readonly number[];
  /** One port each: where the stretch starts. */
  readonly reads: Ports;
  readonly writes: Ports;
  readonly tables: readonly [];
  readonly callee: Routine | Reversal;
}

/** One sweep over the data. Its parts together write every number of its output once. */
export interface Stage {
  /** The numbers it takes and gives. */
  readonly from: number;
  readonly to: number;
  readonly parts: readonly (Nest | Call)[];
  /** What it does, in the order it does it, for `explain`. */
  readonly does: readonly Step[];
}

/** Something that a stage does: an operator, a word, or what each of some summands does. */
export type Step = Plan | string | readonly Step[];

/** Stages, each of which takes what the one before it gives. */
export interface Routine {
  readonly stages: readonly Stage[];
  /** The numbers that one run reads and writes, those of its calls included. */
  readonly work: number;
  /**
   * The counts of some outer loops that all its nests share. It takes one tile, a point of those,
   * through all its stages before the next, so only a tile's data lies between two of them.
   */
  readonly tiles: readonly number[];
}

/** Whether a table's rows differ along a loop. */
export function variesAlong({ keys }: Table, loop: number): boolean {
  return keys.some((steps) => steps[loop] !== 0);
}

/** The column of an index table that belongs to a port. */
export function columnOf({ at, table }: Ports, port: number): number {
  return table ? Math.floor(port * table.width / at.length) : 0;
}

/** A routine and all that it calls, each once, callees first. */
export function routinesOf(routine: Routine, found = new Set<Routine>()): ReadonlySet<Routine> {
  for (const part of routine.stages.flatMap((stage) => stage.parts)) {
    if (part.kind === "call" && "stages" in part.callee && !found.has(part.callee)) {
      routinesOf(part.callee, found);
    }
  }
  return found.add(routine);
}

/** Whether a nest only copies each number to the place that it came from. In place, it is no work. */
export function changesNothing({ recipe, tables, gain, reads, writes }: Nest): boolean {
  return recipe?.f === 1 && tables.length === 0 && gain === 1 && samePorts(reads, writes);
}

/** Whether two sides of a nest are the same places, in the same order. */
export function samePorts(a: Ports, b: Ports): boolean {
  return !a.table && !b.table && a.at.length === b.at.length &&
    a.at.every(({ offset, steps }, port) =>
      offset === b.at[port].offset && sameNumbers(steps, b.at[port].steps)
    );
}
