/** The host's WebAssembly. */

import { ARRAYS, type Floats, type Precision } from "../../../core/floats.ts";
import { LARGEST_MEMORY, PAGE_BYTES, tooLarge } from "../../program/wasm.ts";

/** The export of a module of vector code. */
export type Run = (
  input: number,
  output: number,
  tables: number,
  spare: number,
  work: number,
  tile: number,
) => void;

/** A memory that never grows, so that views of it stay valid. */
export function createMemory(bytes: number): WebAssembly.Memory {
  if (bytes > LARGEST_MEMORY) throw tooLarge();
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return new WebAssembly.Memory({ initial: pages, maximum: pages });
}

/** Some bytes of a memory as numbers. */
export function viewOf(
  memory: WebAssembly.Memory,
  precision: Precision,
  at: number,
  bytes: number,
): Floats {
  return new ARRAYS[precision](memory.buffer, at, bytes / ARRAYS[precision].BYTES_PER_ELEMENT);
}

/** Compiles a module. */
export function compileModule(binary: Uint8Array): WebAssembly.Module {
  return new WebAssembly.Module(binary as BufferSource);
}

/** A module's exports, bound to a memory if it takes one. */
export function instantiate<F = Run>(
  module: WebAssembly.Module,
  memory?: WebAssembly.Memory,
): Readonly<Record<string, F>> {
  return new WebAssembly.Instance(module, memory && { host: { memory } }).exports as Record<
    string,
    F
  >;
}
