/** What the page and its workers say to each other. */

import type { EmitOptions } from "@kron/fft/emit";

/** Code to run, or the JSON of a plan, which is only data. */
export type Source = { readonly code: string } | { readonly json: string };

/** The options of `emit` that the page offers. */
export type Choice = Required<Pick<EmitOptions, "precision" | "target">>;

/** A worker is given one source, and may then be asked for its panels, and any number of modules. */
export type Request = Source | { readonly panels: true } | { readonly emit: Choice };

/** A piece of a panel. */
export type Piece =
  | { readonly text: string }
  | { readonly table: string }
  | { readonly latex: string }
  | { readonly svg: string }
  | { readonly pixels: ImageData };

/** A stretch of the code, in characters from its start. */
export interface Place {
  readonly from: number;
  readonly to: number;
}

/** Why a source gave no plan, and where, if that is known. */
export interface Mistake {
  readonly message: string;
  readonly place?: Place;
}

/** The plan, pipeline or job that a source gave. */
export interface Built {
  /** It is missing if the plan cannot be stored. */
  readonly json?: string;
  /** The code that was run, or for JSON, code that would build the same plan, if any would. */
  readonly code?: string;
  readonly isPlan: boolean;
  /** The elements in its largest part. */
  readonly size: number;
}

/** A line of the stages, and how it differs from the pass before. */
export interface Line {
  readonly text: string;
  readonly change: "kept" | "added" | "removed";
}

/** What one pass of the compiler did. */
export interface Pass {
  readonly name: string;
  readonly changed: boolean;
  readonly lines: readonly Line[];
}

/** An emitted module. */
export interface Module {
  readonly code: string;
  readonly types: string;
  readonly bytes: number;
  readonly gzippedBytes: number;
  /** A few lines that show how to call it. */
  readonly usage: string;
}

/** Stands in for a result that the library refused to give. */
export interface Refusal {
  readonly refused: string;
}

/** Something to show of a plan. */
export type Result =
  | { readonly panel: string; readonly pieces: readonly Piece[] }
  | { readonly passes: readonly Pass[] | Refusal }
  | { readonly module: Module | Refusal; readonly choice: Choice };

/** A worker says that it has started, and then whether it has a plan. Results follow on request. */
export type Answer =
  | { readonly started: true }
  | { readonly mistake: Mistake }
  | { readonly built: Built }
  | Result;
