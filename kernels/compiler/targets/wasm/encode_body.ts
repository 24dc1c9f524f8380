/** The body of a nest. Each vector goes to a local. */

import { FORMATS } from "../../../../plan/modules/elementary.ts";
import { type Address, type Instruction, lastUses, type Pieces } from "../../vector/code.ts";
import type { Assembler } from "./assembler.ts";
import * as OP from "./opcodes.ts";

/** The bytes in WebAssembly's one kind of vector. */
export const VECTOR_BYTES = 16;

/**
 * In Deno, V8 checks each access by comparing its pointer with the memory's size less its offset,
 * and so spends an instruction on each distinct offset. With only two offsets in use, both bounds
 * stay in registers, and two neighbouring vectors share the instruction that makes their pointer.
 */
const OFFSET_WINDOW = 2 * VECTOR_BYTES;

/** What a body is written into. */
export interface Frame {
  readonly code: Assembler;
  readonly laneBytes: number;
  /** The local of each cursor. */
  readonly cursors: readonly number[];
  /** The local for the last address that was looked up, and which one that is. */
  readonly lookedUp: { readonly local: number; holds?: string };
  /** The first local for vectors. */
  readonly firstVector: number;
  /** The global that holds some numbers, repeated across the lanes. */
  readonly globalOf: (values: readonly number[]) => number;
}

/** Pushes a cursor plus an entry of a table. A local keeps the sum, as the terms of a band all share it. */
function pushLookedUp({ code, cursors, lookedUp }: Frame, cursor: number, index: Address): void {
  const sum = `${cursor} ${index.cursor} ${index.offset}`;
  if (lookedUp.holds === sum) return code.get(lookedUp.local);
  code.get(cursors[cursor]);
  code.get(cursors[index.cursor]);
  code.op(OP.I32_LOAD);
  code.op(OP.UNALIGNED, index.offset);
  code.op(OP.I32_ADD);
  code.op(OP.LOCAL_TEE, lookedUp.local);
  lookedUp.holds = sum;
}

/** Pushes most of an address, and gives the rest, for the instruction's own offset. */
function pushAddress(
  frame: Frame,
  { cursor, offset, index }: Address,
  whole: boolean,
): number {
  const { code, cursors } = frame;
  if (index) pushLookedUp(frame, cursor, index);
  else code.get(cursors[cursor]);
  const rest = !whole ? 0 : offset % VECTOR_BYTES === 0 ? offset % OFFSET_WINDOW : offset;
  if (rest !== offset) code.withConstant(OP.I32_ADD, offset - rest);
  return rest;
}

/** An access to memory. `push` adds the vector that it takes, and `lane` is the one that it moves. */
function access(
  frame: Frame,
  opcode: number,
  address: Address,
  push?: () => void,
  lane?: number,
): void {
  const offset = pushAddress(frame, address, opcode === OP.LOAD || opcode === OP.STORE);
  push?.();
  frame.code.vectorOp(opcode);
  frame.code.op(OP.UNALIGNED, offset);
  if (lane !== undefined) frame.code.bytes.byte(lane);
}

function load(frame: Frame, pieces: Pieces, local: number): void {
  const { get, set } = frame.code;
  const size = VECTOR_BYTES / pieces.length;
  pieces.forEach((address, lane) => {
    if (!address) return;
    if (lane > 0) access(frame, OP.LOAD_LANE[size], address, () => get(local), lane);
    else access(frame, pieces.length === 1 ? OP.LOAD : OP.LOAD_FIRST[size], address);
    set(local);
  });
}

function store(frame: Frame, pieces: Pieces, push: () => void): void {
  pieces.forEach((address, lane) => {
    if (!address) return;
    if (pieces.length === 1) access(frame, OP.STORE, address, push);
    else access(frame, OP.STORE_LANE[VECTOR_BYTES / pieces.length], address, push, lane);
  });
}

/** Writes a load or a broadcast, whose vector goes to a local. */
function fetch(frame: Frame, instruction: Instruction, local: number): void {
  if (instruction.code === "load") load(frame, instruction.pieces, local);
  if (instruction.code !== "broadcast") return;
  access(frame, OP.LOAD_SPLAT[frame.laneBytes], instruction.address);
  frame.code.set(local);
}

/** Writes some loads of a body ahead of it, given their positions. They take the first locals, in order. */
export function encodeHoisted(
  frame: Frame,
  body: readonly Instruction[],
  hoisted: readonly number[],
): void {
  hoisted.forEach((at, local) => fetch(frame, body[at], frame.firstVector + local));
}

/** Writes a body but for those loads, and gives the number of locals that its vectors take. */
export function encodeBody(
  frame: Frame,
  body: readonly Instruction[],
  hoisted: readonly number[],
): number {
  const { code, laneBytes, firstVector, globalOf } = frame;
  const last = lastUses(body);
  // A constant has a global in place of a local. Fewer locals make the engine compile faster.
  const homes = new Int32Array(body.length);
  const free: number[] = [];
  const isHoisted = new Set(hoisted);
  let count = hoisted.length;
  hoisted.forEach((at, local) => {
    homes[at] = firstVector + local;
    last[at] = body.length; // The next turn needs it too.
  });
  const push = (value: number): void =>
    code.op(body[value].code === "constant" ? OP.GLOBAL_GET : OP.LOCAL_GET, homes[value]);

  body.forEach((instruction, at) => {
    if (isHoisted.has(at)) return;
    const { operands } = instruction;
    for (const value of operands) {
      if (last[value] !== at || body[value].code === "constant") continue;
      free.push(homes[value]);
      last[value] = 0;
    }
    if (instruction.code === "store") {
      return store(frame, instruction.pieces, () => push(operands[0]));
    }
    if (instruction.code === "constant") {
      homes[at] = globalOf(instruction.values);
      return;
    }
    homes[at] = free.pop() ?? firstVector + count++;
    operands.forEach(push);
    switch (instruction.code) {
      case "load":
      case "broadcast":
        return fetch(frame, instruction, homes[at]);
      case "shuffle":
        code.vectorOp(OP.SHUFFLE);
        for (const pick of instruction.picks) {
          for (let byte = 0; byte < laneBytes; byte++) code.bytes.byte(pick * laneBytes + byte);
        }
        break;
      case "toExponent":
      case "fromExponent":
        code.op(OP.I32_CONST, FORMATS[laneBytes === 4 ? "f32" : "f64"].bits);
        code.vectorOp(OP.ARITHMETIC[instruction.code][laneBytes]);
        break;
      default:
        code.vectorOp(OP.ARITHMETIC[instruction.code][laneBytes]);
    }
    code.set(homes[at]);
  });
  return count;
}
