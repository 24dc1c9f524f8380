/** A plan compiled for x86-64, as plain data, and what its code and its loader agree on. */

import type { Regions } from "./regions.ts";

/** Machine code that can lie at any address. */
export interface X86Program extends Regions {
  /** The links, then the constants, then the instructions. */
  readonly code: Uint8Array;
  /** Where the instructions start. */
  readonly codeStart: number;
  /** The C function `(input, output)`. If the two overlap and must not, it only sets `refused`. */
  readonly entry: number;
  /** The scratch that a call needs: `spare`, then `work`, then whatever its threads need. */
  readonly scratchBytes: number;
}

/** The bytes in an address, and in a page of memory. */
export const WORD = 8, PAGE = 4096;

/** The words of the block in which a call finds all but its two arrays. Each isolate has one. */
export const CONTROL = { tables: 0, scratch: 1, refused: 2 } as const;

/** The addresses that a loader writes into the code's first words: that block's, and two of C's functions. */
export const LINKS = ["control", "startThread", "joinThread"] as const;
