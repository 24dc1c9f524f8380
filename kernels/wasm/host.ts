/** What the host allows. */

import { ARRAYS, type Floats, type Precision } from "../../core/floats.ts";
import { createAssembler, FROM } from "./assembler.ts";
import { encodeModule, PAGE_BYTES } from "./encoder.ts";
import * as OP from "./opcodes.ts";

/** The export of an emitted module. */
export type Run = (from: number, to: number, tables: number, work: number) => void;

/** A memory that never grows, so that views of it stay valid. */
export function createMemory(bytes: number): WebAssembly.Memory {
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

/** Compiles a module and binds it to a memory. */
export function instantiate(binary: Uint8Array<ArrayBuffer>, memory: WebAssembly.Memory): Run {
  return new WebAssembly.Instance(new WebAssembly.Module(binary), { host: { memory } }).exports
    .run as Run;
}

/** `"fused"` is SIMD with relaxed SIMD's multiply-add. */
export type Support = "fused" | "simd" | "none";

function accepts(level: Support): boolean {
  const code = createAssembler();
  const vector = code.load(OP.LOAD, [FROM, 0]);
  if (level === "fused") code.operate(OP.ARITHMETIC.multiplyAdd[4], vector, vector, vector);
  try {
    // Only instantiating tells: a policy may allow validation and still refuse to compile.
    instantiate(encodeModule([code.body()], [], 0), createMemory(0));
    return true;
  } catch {
    return false;
  }
}

let probed: Support | undefined;

/** How much of WebAssembly works here. It is probed once, so a process keeps its back end. */
export function support(): Support {
  return probed ??= (["fused", "simd"] as const).find(accepts) ?? "none";
}
