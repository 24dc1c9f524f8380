/** The one form of a loop nest. Positions count real numbers, and complex data is interleaved. */

import { sameNumbers } from "../../core/integers.ts";
import type { Affine } from "../../plan/terms/piece.ts";
import { rowLengthOf, type Table } from "./table.ts";

/** The places that a nest reads at each point, or those that it writes. */
export interface Ports {
  /** One position for each number. */
  readonly at: readonly Affine[];
  /** Where steps alone cannot say it: a row has one number for each element, to add to its ports. */
  readonly table?: Table;
}

/** One of the two sides of a nest. */
export type Side = "reads" | "writes";

/** At each point of some loops: read some numbers, give them to a body, and write its results. */
export interface NestOf<Body> {
  /** How often each loop runs, the outermost first. */
  readonly counts: readonly number[];
  readonly reads: Ports;
  readonly writes: Ports;
  readonly body: Body;
  /** The body's coefficients at a point are the rows of these tables, one after another. */
  readonly tables: readonly Table[];
  /** What it multiplies each number by as it reads it. */
  readonly gain: number;
  /** Set if its points may read some of the same numbers, as frames that overlap do. */
  readonly rereads?: boolean;
}

/** The bit reversal of n runs of numbers, as a body. It exchanges them, and so can work in place. */
export interface Reversal {
  readonly kind: "reversal";
  readonly n: number;
  readonly run: number;
}

/** Which number in a row of the table of some ports belongs to one of them. */
export function columnOf({ at, table }: Ports, port: number): number {
  return table ? Math.floor(port * rowLengthOf(table) / at.length) : 0;
}

/** Whether two sides of a nest are the same places, in the same order. */
export function samePorts(a: Ports, b: Ports): boolean {
  return !a.table && !b.table && a.at.length === b.at.length &&
    a.at.every(({ offset, steps }, port) =>
      offset === b.at[port].offset && sameNumbers(steps, b.at[port].steps)
    );
}
