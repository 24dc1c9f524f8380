/**
 * The loops and calls of vector code. A procedure is given, in RDI, the address of its arguments:
 * the regions, and then its tile. It keeps RDI, RBP and RSP. Of the other registers that C expects back,
 * it may change only those of its cursors, as the entry saves no more.
 */

import { lastOf } from "../../../../core/lists.ts";
import { CACHE_LINE } from "../../../../core/machine.ts";
import { type Region, REGIONS } from "../../../program/regions.ts";
import { controlAt, WORD } from "../../../program/x86.ts";
import type { Calls, Cursor, Invocation, Loops } from "../../vector/code.ts";
import { FAR } from "./memory_access.ts";
import {
  BARE,
  BRANCH,
  INTEGER,
  R10,
  R12,
  R13,
  R14,
  R15,
  R8,
  R9,
  RAX,
  RBP,
  RBX,
  RCX,
  RDI,
  RDX,
  RSI,
  RSP,
  UNARY,
} from "./opcodes.ts";
import { type Dialect, selectBody } from "./select.ts";
import { fits32, type Memory, type Operand, type X86 } from "./x86.ts";

/** Where an argument lies among a procedure's. */
export function argumentAt(name: Region | "tile"): number {
  return WORD * controlAt(name);
}

/** The bytes of all of them. */
export const ARGUMENT_BYTES: number = argumentAt("tile") + WORD;

/** Those that C does not expect to be preserved come first, so that most code need save none. */
const CURSOR_REGISTERS = [RSI, RDX, R8, R9, R10, RBX, R12, R13, R14, R15];

/** The registers that the cursors of some procedures take. */
export function cursorRegistersOf(procedures: readonly (Loops | Calls)[]): number[] {
  return CURSOR_REGISTERS.filter((_, cursor) =>
    procedures.some((procedure) => procedure.kind === "loops" && cursor < procedure.cursors.length)
  );
}

/** The counter of the innermost loop. The others lie on the stack. */
const COUNTER = RCX;

/** Adds any integer to a register. */
export function addConstant(x86: X86, register: number, value: number): void {
  if (value === 0) return;
  if (fits32(value)) return x86.unary(UNARY.add, register, value);
  x86.constant(FAR, value);
  x86.integer(INTEGER.add, register, FAR);
}

/** Adds a multiple of an operand to a register. */
export function addMultiple(x86: X86, register: number, operand: Operand, factor: number): void {
  if (factor === 0) return;
  x86.constant(FAR, factor);
  x86.integer(INTEGER.multiply, FAR, operand);
  x86.integer(INTEGER.add, register, FAR);
}

/** Runs a body `turns` times, at least once, while an operand counts down to 0. */
function countDown(x86: X86, counter: Operand, turns: number, body: () => void): void {
  x86.unary(UNARY.set, counter, turns);
  const top = x86.bytes.length();
  body();
  x86.unary(UNARY.decrement, counter);
  x86.back(BRANCH.ifNotEqual, top);
}

/**
 * A frame on the stack, aligned for any vector. Its size is known once its contents are written. The
 * result is the most stack that it takes, with its alignment and the call that leads to it.
 */
export function inFrame(x86: X86, contents: () => number): number {
  x86.unary(UNARY.push, RBP);
  x86.integer(INTEGER.load, RBP, RSP);
  x86.unary(UNARY.add, RSP, 0);
  const sizeAt = x86.bytes.length() - 4;
  x86.unary(UNARY.and, RSP, -CACHE_LINE);
  const size = contents();
  new DataView(x86.bytes.written().buffer).setInt32(sizeAt, -size, true);
  x86.bare(BARE.leave);
  return size + CACHE_LINE + 2 * WORD;
}

/** A word at the top of a frame. */
export const localAt = (index: number): Memory => ({ base: RBP, offset: -WORD * (index + 1) });

/** Sets each cursor to its place in the first turn of the tile. */
function aimCursors(x86: X86, { turns, tileLoops, cursors }: Loops): void {
  if (tileLoops > 0) x86.integer(INTEGER.load, RAX, { base: RDI, offset: argumentAt("tile") });
  for (let loop = tileLoops - 1; loop >= 0; loop--) {
    x86.constant(RDX, 0);
    x86.constant(FAR, turns[loop]);
    x86.unary(UNARY.divide, FAR);
    x86.integer(INTEGER.store, RDX, localAt(loop));
  }
  cursors.forEach(({ region, start, steps }, cursor) => {
    const register = CURSOR_REGISTERS[cursor];
    x86.integer(INTEGER.load, register, { base: RDI, offset: argumentAt(region) });
    addConstant(x86, register, start);
    for (let loop = 0; loop < tileLoops; loop++) {
      addMultiple(x86, register, localAt(loop), steps[loop]);
    }
  });
}

/** Writes a nest, and gives the stack that it takes. */
export function encodeLoops(x86: X86, dialect: Dialect, procedure: Loops): number {
  const { turns, tileLoops, vectorLoop, cursors } = procedure;
  if (cursors.length > CURSOR_REGISTERS.length) throw new Error("a nest has too many cursors");
  const loops = [...turns.keys()].filter((loop) => loop >= tileLoops && turns[loop] > 1);
  const moveEach = (by: (cursor: Cursor) => number): void =>
    cursors.forEach((cursor, at) => addConstant(x86, CURSOR_REGISTERS[at], by(cursor)));
  const travel = ({ steps, retreat }: Cursor, loop: number | undefined): number =>
    loop === undefined ? 0 : turns[loop] * steps[loop] - (loop === vectorLoop ? retreat : 0);
  let spills = 0;

  function around([loop, ...inner]: readonly number[]): void {
    if (loop === undefined) {
      spills = selectBody(x86, dialect, procedure, CURSOR_REGISTERS.slice(0, cursors.length));
      return;
    }
    const counter = inner.length === 0 ? COUNTER : localAt(loop);
    countDown(x86, counter, turns[loop], () => {
      around(inner);
      moveEach((cursor) => cursor.steps[loop] - travel(cursor, inner[0]));
      if (loop !== vectorLoop || cursors.every(({ retreat }) => retreat === 0)) return;
      // When two turns are left, counting this one, the next is the last.
      x86.unary(UNARY.compare, counter, 2);
      const otherwise = x86.forward(BRANCH.ifNotEqual);
      moveEach(({ retreat }) => -retreat);
      otherwise();
    });
  }

  const stackBytes = inFrame(x86, () => {
    aimCursors(x86, procedure);
    around(loops);
    return spills + WORD * turns.length;
  });
  x86.bare(BARE.ret);
  return stackBytes;
}

/** Copies a word from one place in memory to another. */
export function copyWord(x86: X86, to: Memory, from: Memory): void {
  x86.integer(INTEGER.load, RAX, from);
  x86.integer(INTEGER.store, RAX, to);
}

/** A callee's arguments lie at the bottom of its caller's frame. */
export const passed = (name: Region | "tile"): Memory => ({ base: RSP, offset: argumentAt(name) });

/** Calls a procedure for one turn of an invocation, which is its tile. RDI holds the caller's arguments. */
export function callTurn(x86: X86, invocation: Invocation, starts: readonly number[]): void {
  for (const side of ["input", "output"] as const) {
    const { region, start, steps } = invocation[side];
    x86.integer(INTEGER.load, RAX, { base: RDI, offset: argumentAt(region) });
    addConstant(x86, RAX, start);
    if (invocation.turns > 1) addMultiple(x86, RAX, passed("tile"), steps[0]);
    x86.integer(INTEGER.store, RAX, passed(side));
  }
  x86.integer(INTEGER.load, RDI, RSP);
  x86.back(BRANCH.call, starts[invocation.callee]);
}

/** Copies the addresses of some regions from the arguments at RDI to those of a callee. */
export function passOn(x86: X86, regions: readonly Region[]): void {
  for (const region of regions) {
    copyWord(x86, passed(region), { base: RDI, offset: argumentAt(region) });
  }
}

/** Whether an invocation's arguments are those of its caller. */
function changesNoArgument(invocation: Invocation): boolean {
  return invocation.turns === 1 &&
    (["input", "output"] as const).every((side) =>
      invocation[side].region === side && invocation[side].start === 0
    );
}

/** Writes the turns of an invocation, and gives the stack that they take themselves. */
function encodeTurns(x86: X86, invocation: Invocation, starts: readonly number[]): number {
  const [own, counter] = [localAt(0), localAt(1)];
  return inFrame(x86, () => {
    x86.integer(INTEGER.store, RDI, own);
    passOn(x86, REGIONS.slice(2));
    if (invocation.turns > 1) x86.unary(UNARY.set, passed("tile"), 0);
    else copyWord(x86, passed("tile"), { base: RDI, offset: argumentAt("tile") });
    countDown(x86, counter, invocation.turns, () => {
      callTurn(x86, invocation, starts);
      x86.integer(INTEGER.load, RDI, own);
      x86.unary(UNARY.add, passed("tile"), 1);
    });
    return ARGUMENT_BYTES + 2 * WORD;
  });
}

/** Writes some calls, given where each earlier procedure starts, and gives the stack that they take themselves. */
export function encodeCalls(x86: X86, { invocations }: Calls, starts: readonly number[]): number {
  let stackBytes = WORD;
  for (const invocation of invocations) {
    // The last callee may return straight to our caller.
    const branch = invocation === lastOf(invocations) ? BRANCH.always : BRANCH.call;
    if (changesNoArgument(invocation)) x86.back(branch, starts[invocation.callee]);
    else stackBytes = encodeTurns(x86, invocation, starts);
  }
  x86.bare(BARE.ret);
  return stackBytes;
}
