/**
 * Memory that machine code can run from. No page is ever writable and executable at once.
 *
 * The code lies in a resizable `ArrayBuffer`, as the engine gives such a buffer pages of its own and
 * hands them back to the system whole. So the garbage collector owns the code: it goes with its
 * plan, or with its Worker, and nothing has to be unmapped by hand.
 */

import { FftError } from "../../../core/error.ts";
import { PAGE } from "../../program/x86.ts";
import type { Opaque } from "./host.ts";
import { libc } from "./system.ts";

const PROT_READ = 1, PROT_EXEC = 4;

/** Machine code that can be called, for as long as this value is held. */
export interface Executable {
  readonly pages: Uint8Array;
  readonly entry: Opaque;
}

/** The constructor of resizable buffers, which the types of ES2023 do not know. */
const Resizable = ArrayBuffer as new (
  length: number,
  options: { readonly maxByteLength: number },
) => ArrayBuffer;

/** Makes some code executable. Its entry is some bytes in. */
export function executable(code: Uint8Array, entryAt = 0): Executable {
  const size = Math.ceil(code.length / PAGE) * PAGE;
  const pages = new Uint8Array(new Resizable(size, { maxByteLength: size }), 0, size);
  pages.set(code);
  const { addressOf, mprotect, pointerTo } = libc();
  const address = addressOf(pages);
  // The system also refuses an address that does not start a page.
  if (mprotect(address, BigInt(size), PROT_READ | PROT_EXEC) !== 0) {
    throw new FftError("backend-unavailable", "the system refuses executable pages");
  }
  return { pages, entry: pointerTo(address + BigInt(entryAt)) };
}
