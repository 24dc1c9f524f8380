/** The part of WebAssembly's binary format that the emitter needs. */

import { createBytes } from "./bytes.ts";
import * as OP from "./opcodes.ts";

/** The bytes in a page of memory. */
export const PAGE_BYTES = 2 ** 16;

/** Every function takes this many addresses, and gives nothing. */
export const PARAMETERS = 4;

/** A function's code, and the type of each local that follows its parameters. */
export interface FunctionBody {
  readonly locals: readonly number[];
  readonly code: Uint8Array;
}

/**
 * A module that imports `host.memory` and exports its last function as `run`.
 *
 * Each constant is a global. They are mutable so that the engine loads them, which is cheaper than
 * building a vector from immediates and, unlike a load from memory, has no bounds check.
 */
export function encodeModule(
  functions: readonly FunctionBody[],
  constants: readonly (readonly number[])[],
  pages: number,
): Uint8Array<ArrayBuffer> {
  const name = (text: string): number[] => [text.length, ...[...text].map((c) => c.charCodeAt(0))];
  const i32 = OP.TYPE_I32;
  const declared = [OP.TYPE_V128, OP.MUTABLE, OP.VECTOR, OP.CONSTANT];
  const section = (id: number, items: readonly Chunk[]): Chunk =>
    joined([id, sized(items.length, ...items)]);
  return joined([
    // "\0asm", version 1.
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(OP.TYPE_SECTION, [[OP.TYPE_FUNCTION, PARAMETERS, i32, i32, i32, i32, 0]]),
    section(OP.IMPORT_SECTION, [
      joined([name("host"), name("memory"), OP.EXTERNAL_MEMORY, OP.NO_MAXIMUM, pages]),
    ]),
    // Each function has the one type, number 0.
    section(OP.FUNCTION_SECTION, functions.map(() => 0)),
    section(OP.GLOBAL_SECTION, constants.map((bytes) => [...declared, ...bytes, OP.END])),
    section(OP.EXPORT_SECTION, [joined([name("run"), OP.EXTERNAL_FUNCTION, functions.length - 1])]),
    section(
      OP.CODE_SECTION,
      // Each local is a group of one.
      functions.map(({ locals, code }) =>
        sized(locals.length, locals.flatMap((type) => [1, type]), code, OP.END)
      ),
    ),
  ]).slice();
}

/** Some bytes, or a number to write as unsigned LEB128. */
type Chunk = ArrayLike<number> | number;

function joined(chunks: readonly Chunk[]): Uint8Array<ArrayBuffer> {
  const { unsigned, append, written } = createBytes();
  for (const chunk of chunks) {
    if (typeof chunk === "number") unsigned(chunk);
    else append(chunk);
  }
  return written();
}

/** Some chunks after their size. */
function sized(...chunks: Chunk[]): Chunk {
  const bytes = joined(chunks);
  return joined([bytes.length, bytes]);
}
