/** What a back end is given, and what it gives. Nothing here checks its arguments: callers have. */

import type { Floats, Precision } from "../../core/floats.ts";
import type { BackendValue } from "../../core/options.ts";
import type { Nest, Routine } from "../compiler/stages/stage.ts";

/** A plan made ready to run on the caller's arrays. */
export interface Kernel {
  /**
   * Applies the plan. Both arrays have exactly the lengths of the plan's sides and the kernel's
   * precision; they may overlap in any way. `values` are the entries of its parameters, if it has
   * any. They must never change, so that the same array need not be laid out again.
   */
  readonly run: (input: Floats, output: Floats, values?: Floats) => void;
  /** The memory that it keeps alive, for a cache to count. Scratch that kernels share is not. */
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
 * The code for a routine. It takes memory only when it becomes a kernel or a workspace. Each of its
 * kernels keeps the last values that it was given.
 */
export interface Program {
  readonly kernel: () => Kernel;
  readonly workspace: (values?: Floats) => Workspace<Floats>;
  /** The size of the code that was made for it. */
  readonly codeBytes: () => number;
  /** Whether it fuses multiplications with additions. */
  readonly fused: boolean;
  /** That code as text. */
  readonly listing: () => string;
  /** Whether it interprets a nest, for want of code. */
  readonly interprets: (nest: Nest) => boolean;
}

/** A back end, as the compiler sees it. Any of its steps may throw anything. */
export interface Engine extends BackendValue {
  /** What it is, in a few words. */
  readonly title: string;
  /** Why it cannot run in this host, if it cannot. */
  readonly obstacle: () => string | undefined;
  readonly build: (routine: Routine, precision: Precision) => Program;
}
