import type { Precision } from "../../core/floats.ts";
import type { Work } from "../compiler/lowering/work.ts";
import type { Lines } from "../compiler/targets/javascript/statements.ts";
import type { Layout } from "../program/layout.ts";

/** A program of a module, as it will be written. */
export interface Written {
  /** The plain data that its loader needs. */
  readonly data: unknown;
  /** An expression for its kernel, given one for that data and one for the DFT of its tables. */
  readonly kernel: (data: string, transform: string) => string;
}

/** What `emit` needs of a target. */
export interface Writer<Program extends { readonly tables: readonly Layout[] }> {
  /** Compiles a plan, a pipeline, or a block of a job. */
  build(work: Work, precision: Precision): Program;
  /** All the programs of a module. */
  write(programs: readonly Program[]): {
    readonly programs: readonly Written[];
    /** The lines at the top of the module. */
    readonly head: Lines;
    /** The library's declarations that the kernels call. */
    readonly uses: readonly string[];
    /** The bytes of the file that those lines import, if there is one. */
    readonly wasm?: Uint8Array;
  };
}
