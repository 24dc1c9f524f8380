/** What programs of WebAssembly and of x86 code have in common: five regions of memory. */

import type { Precision } from "../../core/floats.ts";
import { CACHE_LINE } from "../../core/machine.ts";
import { PADDING_LINES } from "../../core/tuning.ts";
import type { Layout } from "./layout.ts";

/**
 * Code reads `input` and `tables`, and writes `output`. `spare` holds the buffers between the stages
 * of the main routine, and `work` those of the routines that it calls. Each thread has its own `work`.
 */
export type Region = "input" | "output" | "tables" | "spare" | "work";

/** The regions, in the order that the code takes their addresses. */
export const REGIONS: readonly Region[] = ["input", "output", "tables", "spare", "work"];

/** A table, from some byte of the region `tables` on. */
export interface PlacedTable extends Layout {
  readonly start: number;
}

/** The bytes of an entry in a table of positions. It is an unsigned integer, and counts bytes. */
export const POSITION_BYTES = 4;

/** The memory that some code needs. */
export interface Regions {
  readonly precision: Precision;
  /** The size of each region. */
  readonly bytes: Readonly<Record<Region, number>>;
  readonly tables: readonly PlacedTable[];
  /** The region that may lie over the input, if the input need not be kept. */
  readonly overlay: "output" | "spare";
}

/** Some bytes, rounded up to whole cache lines. */
export function aligned(bytes: number): number {
  return Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
}

/** The room that a buffer of some bytes takes, with the gap that parts it from the next. */
export function padded(bytes: number): number {
  return bytes === 0 ? 0 : aligned(bytes) + PADDING_LINES * CACHE_LINE;
}
