/** A plan compiled for x86-64, as plain data, and what its code and its loader agree on. */

import { REGIONS, type Regions } from "./regions.ts";

/** Machine code that can lie at any address. */
export interface X86Program extends Regions {
  /** The links, then the constants, then the instructions. */
  readonly code: Uint8Array;
  /** Where the instructions start. */
  readonly codeStart: number;
  /**
   * A C function. A kernel's takes `(input, output)`; if the two overlap and must not, it only sets
   * `refused`. A workspace's takes nothing.
   */
  readonly entry: number;
  /** The scratch that a call needs: `spare`, then `work`, then whatever its threads need. */
  readonly scratchBytes: number;
}

/** The bytes in an address, and in a page of memory. */
export const WORD = 8, PAGE = 4096;

/**
 * The words of the control block, in which a call finds its addresses. It starts as any procedure's
 * arguments do, and serves as those of the main one, whose `tile` stays 0. The kernels of an isolate
 * share one block, and each workspace has its own.
 */
export const CONTROL = [...REGIONS, "tile", "refused"] as const;

/** The place of a word in it. */
export const controlAt = (name: typeof CONTROL[number]): number => CONTROL.indexOf(name);

/** The addresses that a loader writes into the code's first words: that block's, and three of C's functions. */
export const LINKS = ["control", "startThread", "tryJoinThread", "joinThread"] as const;

/** One of them. */
export type Link = typeof LINKS[number];
