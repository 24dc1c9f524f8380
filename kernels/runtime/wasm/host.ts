/** What the host allows. */

import { once } from "../../../core/cache.ts";
import { FftError } from "../../../core/error.ts";
import { ARRAYS, type Floats, type Precision } from "../../../core/floats.ts";
import { createAssembler } from "../../compiler/targets/wasm/assembler.ts";
import { moduleBytes, PAGE_BYTES } from "../../compiler/targets/wasm/binary.ts";
import * as OP from "../../compiler/targets/wasm/opcodes.ts";

/** The export of a module of vector code. */
export type Run = (
  input: number,
  output: number,
  tables: number,
  spare: number,
  work: number,
  tile: number,
) => void;

/** WebAssembly addresses 4 GiB. */
export const LARGEST_MEMORY = 2 ** 32;

/** The refusal of a plan that WebAssembly cannot hold. */
export function tooLarge(): FftError {
  const advice = 'backend must be "auto" or "closures", but got "wasm"';
  return new FftError("limit-exceeded", `${advice}: the plan is too large for WebAssembly`);
}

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

/** A module's export, bound to a memory if it takes one. */
export function instantiate<F = Run>(module: WebAssembly.Module, memory?: WebAssembly.Memory): F {
  return new WebAssembly.Instance(module, memory && { host: { memory } }).exports.run as F;
}

/**
 * An operation of the host's on some numbers, or nothing if it has no such thing. Only running it
 * tells: a policy may allow validation and still refuse to compile. It takes no memory, of which a
 * process may be allowed just one.
 */
function tryOut(opcode: number, ...operands: number[]): number | undefined {
  const code = createAssembler();
  operands.forEach((_, parameter) => {
    code.get(parameter);
    code.vectorOp(OP.F64_SPLAT);
  });
  code.vectorOp(opcode);
  code.vectorOp(OP.F64_EXTRACT_LANE);
  code.bytes.byte(0);
  const binary = moduleBytes({
    parameters: operands.map(() => OP.TYPE_F64),
    results: [OP.TYPE_F64],
    functions: [{ locals: [], code: code.bytes.written() }],
    globals: [],
  });
  try {
    return instantiate<(...operands: number[]) => number>(compileModule(binary))(...operands);
  } catch {
    return undefined;
  }
}

/** Whether WebAssembly SIMD works here. It is probed once, so a process keeps its back end. */
export const hasSimd: () => boolean = once(() => tryOut(OP.ARITHMETIC.add[8], 1, 2) === 3);

/**
 * Whether relaxed SIMD's multiply-add is there, and rounds once, which it need not: only then is
 * (1 + ε)(1 - ε) - 1 not 0.
 */
export const hasFusedMultiplyAdd: () => boolean = once(() => {
  const ε = 2 ** -30;
  return tryOut(OP.ARITHMETIC.multiplyAdd[8], 1 + ε, 1 - ε, -1) === -ε * ε;
});
