/** A plan compiled for WebAssembly, as plain data. */

import { FftError } from "../../core/error.ts";
import { CACHE_LINE } from "../../core/machine.ts";
import { PADDING_LINES } from "../../core/tuning.ts";
import { padded, type Regions } from "./regions.ts";
import type { TileLoop } from "./tiles.ts";

/**
 * A module that imports `host.memory`. Its export `run` takes the address of each region, then a tile's
 * number, which is 0 unless it is `tilewise`.
 */
export interface WasmProgram extends Regions {
  readonly code: Uint8Array;
  /** Set if the region of its input, or of its output, holds only one tile. */
  readonly tilewise?: Tilewise;
}

/**
 * How to run some code whose data is copied a tile at a time. It is cut into one to three sections, which
 * run in order, and each is an export.
 */
export interface Tilewise {
  /** The loops over the tiles of the first section's input. With none, all the input is one tile. */
  readonly input: readonly TileLoop[];
  /** The same for the last section's output. */
  readonly output: readonly TileLoop[];
  /** How often each section is called. It is given the number of the turn, which is its tile's. */
  readonly turns: readonly number[];
}

/** The name under which a section of some code is exported. */
export function exportName(code: string, section: number): string {
  return section === 0 ? code : `${code}_${section}`;
}

/** The bytes in a page of WebAssembly's memory, and the most that it can address. */
export const PAGE_BYTES = 2 ** 16, LARGEST_MEMORY = 2 ** 32;

/** The refusal of a plan that WebAssembly cannot hold. */
export function tooLarge(): FftError {
  const advice = 'backend must be "auto" or "closures", but got "wasm"';
  return new FftError("limit-exceeded", `${advice}: the plan is too large for WebAssembly`);
}

/** Whether a failure is that refusal. */
export function isTooLarge(failure: unknown): boolean {
  return failure instanceof FftError && failure.message === tooLarge().message;
}

/** Where the regions but the tables start, counted from the start of the buffers' memory, and where the last one ends. */
export type Arrangement = Readonly<Record<"input" | "output" | "spare" | "work" | "end", number>>;

/**
 * The regions in the least memory, for an input that is a copy and may be overwritten. A gap comes
 * first, lest the input start a page. The caller's large arrays start 16 bytes into one, and AMD's Zen 3
 * copies 25 times slower between two such places.
 */
export function arrange({ bytes, overlay }: Regions): Arrangement {
  const apart = overlay === "output" ? "spare" : "output";
  const input = PADDING_LINES * CACHE_LINE;
  const second = input + padded(Math.max(bytes.input, bytes[overlay]));
  const work = second + padded(bytes[apart]);
  return { input, output: input, spare: input, [apart]: second, work, end: work + bytes.work };
}
