/** What a program becomes when it is loaded. Nothing here checks its arguments: callers have. */

import { type Floats, mayOverlap, type Precision } from "../../../core/floats.ts";
import { copyInto } from "../../../core/numbers.ts";
import { withScratch } from "./scratch.ts";

/** The entries of a plan's parameters, by name. Those of an only parameter need none. */
export type Values = Readonly<Record<string, Floats>> | Floats;

/**
 * Applies a plan. Both arrays have exactly the lengths of the plan's sides and the program's precision;
 * they may overlap in any way. Never change `values` after passing it, as tables are filled in again
 * only for another object.
 */
export type Kernel = (input: Floats, output: Floats, values?: Values) => void;

/** A program that is ready to run. */
export interface Loaded {
  /** Makes a kernel. All of them share what they can, but each keeps the last values that it was given. */
  readonly createKernel: () => Kernel;
  /** The memory that a kernel keeps alive, for the cache to count. Scratch is not part of it. */
  readonly bytes: number;
}

/** A compiled plan with buffers of its own. */
export interface Workspace<F> {
  /** Write the data here. It may be a view of a larger buffer: `slice()` it to send it away. */
  readonly input: F;
  /** Read the result here. */
  readonly output: F;
  /** Transforms `input` into `output`, and leaves `input` as it was. */
  readonly run: () => void;
}

/**
 * A kernel that first copies the input aside if it overlaps the output; unless both start at one
 * place, and `kernel` works in place.
 */
export function guarded(kernel: Kernel, precision: Precision, worksInPlace: boolean): Kernel {
  return (x, y, values) => {
    const safe = !mayOverlap(x, y) ||
      (worksInPlace && x.buffer === y.buffer && x.byteOffset === y.byteOffset);
    if (safe) kernel(x, y, values);
    else withScratch(precision, x.length, (copy) => kernel(copyInto(copy, x), y, values));
  };
}
