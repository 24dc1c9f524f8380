/** The part of WebAssembly's binary format that the emitter needs. */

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
const [NO_MAXIMUM, MUTABLE] = [0, 1];

/** Every function takes this many addresses, and gives nothing. */
export const PARAMETERS = 4;

/** Appends an unsigned LEB128 number. */
export function unsigned(bytes: number[], value: number): void {
  for (; value > 0x7f; value >>>= 7) bytes.push(value & 0x7f | 0x80);
  bytes.push(value);
}

/** Appends a signed LEB128 number, taken modulo 2^32. */
export function signed(bytes: number[], value: number): void {
  for (value |= 0; value >= 0x40 || value < -0x40; value >>= 7) bytes.push(value & 0x7f | 0x80);
  bytes.push(value & 0x7f);
}

function counted(count: number, rest: readonly number[] = []): number[] {
  const bytes: number[] = [];
  unsigned(bytes, count);
  return bytes.concat(rest);
}

const sized = (bytes: readonly number[]): number[] => counted(bytes.length, bytes);
const name = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));

/** A function's code, and how many locals follow its parameters: integers first, then vectors. */
export interface FunctionBody {
  readonly integers: number;
  readonly vectors: number;
  readonly code: readonly number[];
}

/**
 * A module that imports `host.memory` and exports its last function as `run`.
 *
 * Each constant is a global. They are mutable so that the engine loads them, which is cheaper than
 * building a vector from immediates and, unlike a load from memory, has no bounds check.
 */
export function encodeModule(
  functions: readonly FunctionBody[],
  constants: readonly Uint8Array[],
  pages: number,
): Uint8Array<ArrayBuffer> {
  const chunks: (readonly number[])[] = [MAGIC_AND_VERSION];
  const size = (parts: typeof chunks): number => parts.reduce((n, part) => n + part.length, 0);
  function section(id: number, count: number, parts: typeof chunks): void {
    const head = counted(count);
    chunks.push([id], counted(head.length + size(parts), head));
    for (const part of parts) chunks.push(part);
  }
  section(SECTION.type, 1, [[TYPE.function], sized(Array(PARAMETERS).fill(TYPE.i32)), sized([])]);
  section(SECTION.import, 1, [
    name("host"),
    name("memory"),
    [EXTERNAL.memory, NO_MAXIMUM],
    counted(pages),
  ]);
  section(SECTION.function, functions.length, [functions.map(() => 0)]);
  section(
    SECTION.global,
    constants.length,
    constants.map((
      bytes,
    ) => [TYPE.v128, MUTABLE, VECTOR.prefix, VECTOR.constant, ...bytes, OP.end]),
  );
  section(SECTION.export, 1, [name("run"), [EXTERNAL.function], counted(functions.length - 1)]);
  section(
    SECTION.code,
    functions.length,
    functions.flatMap(({ integers, vectors, code }) => {
      const locals = counted(2, [
        ...counted(integers, [TYPE.i32]),
        ...counted(vectors, [TYPE.v128]),
      ]);
      return [counted(locals.length + code.length + 1, locals), code, [OP.end]];
    }),
  );
  const binary = new Uint8Array(size(chunks));
  chunks.reduce((at, chunk) => (binary.set(chunk, at), at + chunk.length), 0);
  return binary;
}
