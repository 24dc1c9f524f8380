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
  const { byte, unsigned, append, written } = createBytes();
  const name = (text: string): number[] => [text.length, ...[...text].map((c) => c.charCodeAt(0))];

  /** Writes something after its size. A size may be padded, so room is left for the longest. */
  function sized(write: () => void): void {
    const paddedZero = [0x80, 0x80, 0x80, 0x80, 0];
    append(paddedZero);
    const start = written().length;
    write();
    const size = written().length - start;
    written().set(paddedZero.map((more, at) => more | size >>> 7 * at & 0x7f), start - 5);
  }

  function section<T>(id: number, items: readonly T[], write: (item: T) => void): void {
    byte(id);
    sized(() => {
      unsigned(items.length);
      items.forEach(write);
    });
  }

  // "\0asm", version 1.
  append([0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
  const i32 = OP.TYPE_I32;
  section(OP.TYPE_SECTION, [[OP.TYPE_FUNCTION, PARAMETERS, i32, i32, i32, i32, 0]], append);
  section(OP.IMPORT_SECTION, [pages], (minimum) => {
    append([...name("host"), ...name("memory"), OP.EXTERNAL_MEMORY, OP.NO_MAXIMUM]);
    unsigned(minimum);
  });
  // Each function has the one type, number 0.
  section(OP.FUNCTION_SECTION, functions, () => byte(0));
  section(
    OP.GLOBAL_SECTION,
    constants,
    (bytes) => append([OP.TYPE_V128, OP.MUTABLE, OP.VECTOR, OP.CONSTANT, ...bytes, OP.END]),
  );
  section(OP.EXPORT_SECTION, [functions.length - 1], (index) => {
    append([...name("run"), OP.EXTERNAL_FUNCTION]);
    unsigned(index);
  });
  section(OP.CODE_SECTION, functions, ({ locals, code }) =>
    sized(() => {
      // Each local is a group of one.
      unsigned(locals.length);
      append(locals.flatMap((type) => [1, type]));
      append(code);
      byte(OP.END);
    }));
  return written().slice();
}
