/** The part of WebAssembly's binary format that the back end needs. */

import { sum } from "../../../../core/integers.ts";
import type { Bytes } from "../common/bytes.ts";
import * as OP from "./opcodes.ts";

/** "\0asm", version 1. */
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** Appends an unsigned LEB128 number. */
export function writeUnsigned({ byte }: Bytes, value: number): void {
  for (; value > 0x7f; value >>>= 7) byte(value & 0x7f | 0x80);
  byte(value);
}

/** Appends a signed LEB128 number, taken modulo 2^32. */
export function writeSigned({ byte }: Bytes, value: number): void {
  for (value |= 0; value >= 0x40 || value < -0x40; value >>= 7) byte(value & 0x7f | 0x80);
  byte(value & 0x7f);
}

/** A number as unsigned LEB128. */
export function unsigned(value: number): number[] {
  return value > 0x7f ? [value & 0x7f | 0x80, ...unsigned(value >>> 7)] : [value];
}

/** A function's code, and the locals that follow its parameters, as counts of each type. */
export interface FunctionBody {
  readonly locals: readonly (readonly [count: number, type: number])[];
  readonly code: ArrayLike<number>;
}

/** A module whose functions all have one type. */
export interface ModuleParts {
  readonly parameters: readonly number[];
  readonly results: readonly number[];
  readonly functions: readonly FunctionBody[];
  /** The number of the function under each name that it exports. */
  readonly exports: Readonly<Record<string, number>>;
  /** The bytes of each vector global. */
  readonly globals: readonly (readonly number[])[];
  /** The least size of `host.memory`, if it imports that. */
  readonly pages?: number;
}

/** Strings of bytes that are still to be joined. */
type Chunks = readonly ArrayLike<number>[];

const sizeOf = (chunks: Chunks): number => sum(chunks.map(({ length }) => length));
const sized = (chunks: Chunks): Chunks => [unsigned(sizeOf(chunks)), ...chunks];
const listed = (items: readonly Chunks[]): Chunks => [unsigned(items.length), ...items.flat()];
const section = (id: number, items: readonly Chunks[]): Chunks => [[id], ...sized(listed(items))];
const named = (text: string): Chunks => sized([[...text].map((letter) => letter.charCodeAt(0))]);

/** The bytes of a module. */
export function moduleBytes(
  { parameters, results, functions, exports, globals, pages }: ModuleParts,
): Uint8Array {
  const memory = (
    least: number,
  ): Chunks => [
    ...named("host"),
    ...named("memory"),
    [OP.EXTERNAL_MEMORY, OP.NO_MAXIMUM],
    unsigned(least),
  ];
  const chunks = [
    HEADER,
    ...section(OP.TYPE_SECTION, [[
      [OP.TYPE_FUNCTION],
      ...sized([parameters]),
      ...sized([results]),
    ]]),
    ...section(OP.IMPORT_SECTION, pages === undefined ? [] : [memory(pages)]),
    ...section(OP.FUNCTION_SECTION, functions.map(() => [unsigned(0)])),
    ...section(
      OP.GLOBAL_SECTION,
      globals.map((
        bytes,
      ) => [[OP.TYPE_V128, OP.MUTABLE, OP.VECTOR, OP.CONSTANT, ...bytes, OP.END]]),
    ),
    ...section(
      OP.EXPORT_SECTION,
      Object.entries(exports).map((
        [name, at],
      ) => [...named(name), [OP.EXTERNAL_FUNCTION], unsigned(at)]),
    ),
    ...section(
      OP.CODE_SECTION,
      functions.map(({ locals, code }) =>
        sized([...listed(locals.map(([count, type]) => [unsigned(count), [type]])), code, [OP.END]])
      ),
    ),
  ];
  const binary = new Uint8Array(sizeOf(chunks));
  let at = 0;
  for (const chunk of chunks) {
    binary.set(chunk, at);
    at += chunk.length;
  }
  return binary;
}
