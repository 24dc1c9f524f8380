/** The part of WebAssembly's binary format that the emitter needs. */

import { type Bytes, createBytes } from "./bytes.ts";

/** Opcodes outside the vector extension. */
export const OP = {
  loop: 0x03,
  end: 0x0b,
  branchIf: 0x0d,
  call: 0x10,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  i32Load: 0x28,
  i32Const: 0x41,
  i32NotEqual: 0x47,
  i32Less: 0x48,
  i32Add: 0x6a,
  i32Multiply: 0x6c,
} as const;

/** Vector opcodes, which follow a prefix. The tables are by the bytes moved or the bytes a lane. */
export const VECTOR = {
  prefix: 0xfd,
  constant: 0x0c,
  shuffle: 0x0d,
  load: { 4: 0x5c, 8: 0x5d, 16: 0x00 },
  loadSplat: { 4: 0x09, 8: 0x0a },
  loadLane: { 4: 0x56, 8: 0x57 },
  store: 0x0b,
  storeLane: { 4: 0x5a, 8: 0x5b },
  negate: { 4: 0xe1, 8: 0xed },
  add: { 4: 0xe4, 8: 0xf0 },
  subtract: { 4: 0xe5, 8: 0xf1 },
  multiply: { 4: 0xe6, 8: 0xf2 },
  multiplyAdd: { 4: 0x105, 8: 0x107 },
  multiplySubtract: { 4: 0x106, 8: 0x108 },
} as const;

/** The bytes in a vector. */
export const VECTOR_BYTES = 16;

/** The bytes in a page of memory. */
export const PAGE_BYTES = 2 ** 16;

/** The block type of a loop that gives no value. */
export const NO_RESULT = 0x40;

const TYPE = { i32: 0x7f, v128: 0x7b, function: 0x60 } as const;
const SECTION = { type: 1, import: 2, function: 3, global: 6, export: 7, code: 10 } as const;
const EXTERNAL = { function: 0, memory: 2 } as const;
const MAGIC_AND_VERSION = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const [NO_MAXIMUM, MUTABLE, ONLY_TYPE] = [0, 1, 0];

/** Every function takes this many addresses, and gives nothing. */
export const PARAMETERS = 4;

/** A function's code, and how many locals follow its parameters: integers first, then vectors. */
export interface FunctionBody {
  readonly integers: number;
  readonly vectors: number;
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
  const module = createBytes();
  const { byte, unsigned, append } = module;
  const name = (text: string): void =>
    append([text.length, ...[...text].map((c) => c.charCodeAt(0))]);

  function section<T>(id: number, items: readonly T[], write: (item: T) => void): void {
    byte(id);
    sized(module, () => {
      unsigned(items.length);
      items.forEach(write);
    });
  }

  append(MAGIC_AND_VERSION);
  const signature = [TYPE.function, PARAMETERS, ...Array(PARAMETERS).fill(TYPE.i32), 0];
  section(SECTION.type, [signature], append);
  section(SECTION.import, [pages], (minimum) => {
    ["host", "memory"].forEach(name);
    append([EXTERNAL.memory, NO_MAXIMUM]);
    unsigned(minimum);
  });
  section(SECTION.function, functions, () => byte(ONLY_TYPE));
  section(
    SECTION.global,
    constants,
    (bytes) => append([TYPE.v128, MUTABLE, VECTOR.prefix, VECTOR.constant, ...bytes, OP.end]),
  );
  section(SECTION.export, [functions.length - 1], (index) => {
    name("run");
    byte(EXTERNAL.function);
    unsigned(index);
  });
  section(SECTION.code, functions, ({ integers, vectors, code }) =>
    sized(module, () => {
      const locals = [[integers, TYPE.i32], [vectors, TYPE.v128]];
      unsigned(locals.length);
      locals.flat().forEach(unsigned);
      append(code);
      byte(OP.end);
    }));
  return module.written().slice();
}

/** Writes something after its size. A size may be padded, so room is left for the longest. */
function sized({ append, written }: Bytes, write: () => void): void {
  const PADDED_ZERO = [0x80, 0x80, 0x80, 0x80, 0];
  append(PADDED_ZERO);
  const start = written().length;
  write();
  const size = written().length - start;
  written().set(
    PADDED_ZERO.map((more, at) => more | size >>> 7 * at & 0x7f),
    start - PADDED_ZERO.length,
  );
}
