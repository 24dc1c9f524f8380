/** A plan compiled for WebAssembly, as plain data. */

import { FftError } from "../../core/error.ts";
import { padded, type Regions } from "./regions.ts";

/** A module that imports `host.memory`. Its export `run` takes the address of each region, then 0. */
export interface WasmProgram extends Regions {
  readonly code: Uint8Array;
  /** Above 1, the plan is a batch of this many rows, and the code and its regions are those of one. */
  readonly rows: number;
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

/** Where the other regions but the tables start, counted from the input, and where the last one ends. */
export type Arrangement = Readonly<Record<"output" | "spare" | "work" | "end", number>>;

/** The regions in the least memory, for an input that is a copy and may be overwritten. */
export function arrange({ bytes, overlay }: Regions): Arrangement {
  const apart = overlay === "output" ? "spare" : "output";
  const start = padded(Math.max(bytes.input, bytes[overlay]));
  const work = start + padded(bytes[apart]);
  return { output: 0, spare: 0, [apart]: start, work, end: work + bytes.work };
}
