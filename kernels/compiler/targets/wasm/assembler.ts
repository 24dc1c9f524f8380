/** Writes the instructions of WebAssembly's stack machine. */

import { type Bytes, createBytes } from "../common/bytes.ts";
import { writeSigned, writeUnsigned } from "./binary.ts";
import * as OP from "./opcodes.ts";

/** Each function appends some instructions. */
export interface Assembler {
  readonly bytes: Bytes;
  /** An instruction, and its immediate if it has one. */
  readonly op: (opcode: number, immediate?: number) => void;
  readonly vectorOp: (opcode: number) => void;
  readonly get: (local: number) => void;
  readonly set: (local: number) => void;
  /** Applies an integer operation to the top of the stack and a constant. */
  readonly withConstant: (opcode: number, value: number) => void;
  /** Adds `factor` times a local to the top of the stack. */
  readonly addMultiple: (local: number, factor: number) => void;
  /** Runs a body `turns` times, at least once, while a local counts from 0. */
  readonly loop: (counter: number, turns: number, body: () => void) => void;
}

/** An assembler with nothing written. */
export function createAssembler(): Assembler {
  const bytes = createBytes();

  function op(opcode: number, immediate?: number): void {
    bytes.byte(opcode);
    if (immediate !== undefined) writeUnsigned(bytes, immediate);
  }
  const get = (local: number): void => op(OP.LOCAL_GET, local);
  const set = (local: number): void => op(OP.LOCAL_SET, local);

  function withConstant(opcode: number, value: number): void {
    op(OP.I32_CONST);
    writeSigned(bytes, value);
    op(opcode);
  }

  function addMultiple(local: number, factor: number): void {
    if (factor === 0) return;
    get(local);
    withConstant(OP.I32_MULTIPLY, factor);
    op(OP.I32_ADD);
  }

  function loop(counter: number, turns: number, body: () => void): void {
    op(OP.I32_CONST, 0);
    set(counter);
    if (turns === 1) return body();
    op(OP.LOOP, OP.NO_RESULT);
    body();
    get(counter);
    withConstant(OP.I32_ADD, 1);
    op(OP.LOCAL_TEE, counter);
    withConstant(OP.I32_NOT_EQUAL, turns);
    op(OP.BRANCH_IF, 0);
    op(OP.END);
  }

  return {
    bytes,
    op,
    vectorOp: (opcode) => op(OP.VECTOR, opcode),
    get,
    set,
    withConstant,
    addMultiple,
    loop,
  };
}
