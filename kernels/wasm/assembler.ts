/** Writes one function. Every value goes to a local, and is named by that local's number. */

import { VECTOR_BYTES } from "../../core/machine.ts";
import { createBytes } from "./bytes.ts";
import { type FunctionBody, PARAMETERS } from "./encoder.ts";
import * as OP from "./opcodes.ts";

/** The parameters of every function: where its input, output, tables and scratch space are. */
export const FROM = 0, TO = 1, TABLES = 2, WORK = 3;

/** A local that holds an address, and a number of bytes to add to it. */
export type Address = readonly [pointer: number, offset: number];

/** The instructions of the emitter. Those that make a value give its local. */
export interface Assembler {
  /** local + index · step, for an integer local `index`. */
  readonly advance: (local: number, index: number, step: number) => number;
  /** local + a number. */
  readonly offset: (local: number, by: number) => number;
  /** min(index · step, last). */
  readonly clamp: (index: number, step: number, last: number) => number;
  /** local + the integer at an address. */
  readonly displace: (local: number, by: Address) => number;
  /** Runs a body `count` times, at least once, and passes it the local that counts from 0. */
  readonly loop: (count: number, body: (index: number) => void) => void;
  /** Calls a function on an input and an output, and passes on the tables and the scratch space. */
  readonly call: (index: number, addresses: readonly Address[]) => void;
  /** A vector operation. */
  readonly operate: (opcode: number, a: number, b?: number, c?: number) => number;
  /** Lets a later vector have this one's local. Fewer locals make the engine compile faster. */
  readonly release: (vector: number) => void;
  /** Lanes of `size` bytes picked from two vectors, the lanes of b numbered after those of a. */
  readonly shuffle: (a: number, b: number, size: number, picks: readonly number[]) => number;
  /** A vector from memory; with `into`, one lane of that vector replaced. */
  readonly load: (opcode: number, address: Address, into?: number, lane?: number) => number;
  /** Stores a vector, or one lane of it. */
  readonly store: (opcode: number, address: Address, vector: number, lane?: number) => void;
  /** A global as an operand. It takes no local: it is fetched at each use. */
  readonly global: (index: number) => number;
  /** The function so far. */
  readonly body: () => FunctionBody;
}

/**
 * In Deno, V8 checks each access by comparing its pointer with the memory's size less its offset,
 * and so spends an instruction on each distinct offset. With only two offsets in use, both bounds
 * stay in registers, and two neighbouring vectors share the instruction that makes their pointer.
 */
const OFFSET_WINDOW = 2 * VECTOR_BYTES;

/** An empty function. */
export function createAssembler(): Assembler {
  const { byte, unsigned, signed, written } = createBytes();
  const locals: number[] = [];
  const declare = (type: number): number => PARAMETERS + locals.push(type) - 1;
  const released: number[] = [];

  function emit(opcode: number, immediate: number): void {
    byte(opcode);
    unsigned(immediate);
  }
  const get = (local: number): void =>
    local < 0 ? emit(OP.GLOBAL_GET, ~local) : emit(OP.LOCAL_GET, local);
  const set = (local: number): number => (emit(OP.LOCAL_SET, local), local);
  const vector = (opcode: number): void => emit(OP.VECTOR, opcode);
  function integer(value: number): void {
    byte(OP.I32_CONST);
    signed(value);
  }
  function times(local: number, factor: number): void {
    get(local);
    integer(factor);
    byte(OP.I32_MULTIPLY);
  }
  function plus([pointer, offset]: Address): void {
    get(pointer);
    integer(offset);
    byte(OP.I32_ADD);
  }
  /** Pushes most of an address, and gives the rest as the offset of an instruction. */
  function split([pointer, offset]: Address, whole: boolean): number {
    const rest = !whole ? 0 : offset % VECTOR_BYTES ? offset : offset % OFFSET_WINDOW;
    if (rest === offset) get(pointer);
    else plus([pointer, offset - rest]);
    return rest;
  }
  function memory(offset: number, lane?: number): void {
    emit(OP.UNALIGNED, offset);
    if (lane !== undefined) byte(lane);
  }

  return {
    advance(local, index, step): number {
      if (step === 0) return local;
      get(local);
      times(index, step);
      byte(OP.I32_ADD);
      return set(declare(OP.TYPE_I32));
    },
    offset(local, by): number {
      plus([local, by]);
      return set(declare(OP.TYPE_I32));
    },
    clamp(index, step, last): number {
      const result = declare(OP.TYPE_I32);
      times(index, step);
      emit(OP.LOCAL_TEE, result);
      integer(last);
      get(result);
      integer(last);
      [OP.I32_LESS, OP.SELECT].forEach(byte);
      return set(result);
    },
    displace(local, [pointer, offset]): number {
      get(local);
      get(pointer);
      byte(OP.I32_LOAD);
      memory(offset);
      byte(OP.I32_ADD);
      return set(declare(OP.TYPE_I32));
    },
    loop(count, body): void {
      integer(0);
      const index = set(declare(OP.TYPE_I32));
      if (count === 1) return body(index);
      [OP.LOOP, OP.NO_RESULT].forEach(byte);
      body(index);
      get(index);
      integer(1);
      byte(OP.I32_ADD);
      emit(OP.LOCAL_TEE, index);
      integer(count);
      [OP.I32_NOT_EQUAL, OP.BRANCH_IF, 0, OP.END].forEach(byte);
    },
    call(index, addresses): void {
      addresses.forEach(plus);
      [TABLES, WORK].forEach(get);
      emit(OP.CALL, index);
    },
    release: (local) => void released.push(local),
    operate(opcode, a, b, c): number {
      get(a);
      if (b !== undefined) get(b);
      if (c !== undefined) get(c);
      vector(opcode);
      return set(released.pop() ?? declare(OP.TYPE_V128));
    },
    shuffle(a, b, size, picks): number {
      get(a);
      get(b);
      vector(OP.SHUFFLE);
      for (let at = 0; at < VECTOR_BYTES; at++) {
        byte(picks[Math.floor(at / size)] * size + at % size);
      }
      return set(released.pop() ?? declare(OP.TYPE_V128));
    },
    load(opcode, address, into, lane): number {
      const offset = split(address, opcode === OP.LOAD);
      if (into !== undefined) get(into);
      vector(opcode);
      memory(offset, lane);
      return set(released.pop() ?? declare(OP.TYPE_V128));
    },
    store(opcode, address, value, lane): void {
      const offset = split(address, opcode === OP.STORE);
      get(value);
      vector(opcode);
      memory(offset, lane);
    },
    global: (index) => ~index,
    body: () => ({ locals, code: written() }),
  };
}
