/** A plan compiled for the closures back end, as plain data: which codelet runs each of its nests. */

import type { Precision } from "../../core/floats.ts";
import type { Module, OddForm } from "../../plan/modules/arithmetic.ts";
import type { Trace } from "../../plan/modules/trace.ts";
import type { Maps } from "./maps.ts";
import type { NestOf, Reversal } from "./nest.ts";
import type { Sums } from "./sums.ts";

/** Where a codelet that takes any factors applies its tables. */
export interface Factors {
  /** How many of them multiply before the butterfly. The rest multiply after it. */
  readonly before: number;
  /** Whether they multiply leg 0 too. */
  readonly whole: boolean;
}

/** The entries of one row of a matrix that are not zero. */
export type SparseRow = readonly (readonly [column: number, entry: number])[];

/** What runs at each point of a nest. */
export type Choice =
  /** A codelet from `codelets.generated.ts`. */
  | { readonly kind: "generated"; readonly name: string; readonly factors?: Factors }
  /** The codelet for any odd radix. */
  | { readonly kind: "odd"; readonly form: OddForm; readonly factors: Factors }
  /** The codelet that copies elements of some numbers between places that are looked up. */
  | { readonly kind: "lookup"; readonly width: 1 | 2 }
  /** The codelet that multiplies by a small matrix. */
  | { readonly kind: "matrix"; readonly rows: readonly SparseRow[] }
  /** No codelet fits, and the module's operations are interpreted. */
  | { readonly kind: "interpreted"; readonly trace: Trace }
  /** An earlier routine, by its number. */
  | { readonly kind: "call"; readonly routine: number }
  | Maps
  | Reversal
  | Sums;

/** A stage reads what the one before it wrote. It writes the output, or `work` from some number on. */
export interface ClosuresStage {
  readonly nests: readonly NestOf<Choice>[];
  readonly target: "output" | number;
}

/** Routines of stages, the main one last. */
export interface ClosuresProgram {
  readonly precision: Precision;
  readonly routines: readonly (readonly ClosuresStage[])[];
  /** The numbers in the input, in the output, and in all the buffers between stages. */
  readonly from: number;
  readonly to: number;
  readonly work: number;
  /** Whether it runs in double precision, on a copy of data in single. */
  readonly widens: boolean;
  /** How input and output may overlap: in any way, only by starting at one place, or not at all. */
  readonly overlap: "any" | "exact" | "none";
}

/** The name of a module's generated codelet that only works in place. Its other one has its own name. */
export function inPlaceName({ name }: Module): string {
  return `${name}, in place`;
}

/** The name of the generated codelet for W_f with any factors. */
export function anyFactorsName(f: number): string {
  return `W${f} with any factors`;
}
