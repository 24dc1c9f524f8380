/** Writes x86-64 instructions. */

import { type Bytes, createBytes } from "../common/bytes.ts";
import { type IntegerOp, MOVE_WIDE, RBP, RSP, UNARY, type VectorOp } from "./opcodes.ts";

/** `base + index + offset`, for two registers and a distance of 32 bits. */
export interface Memory {
  readonly base: number;
  readonly index?: number;
  readonly offset: number;
}

/** A register's number, or a place in memory. */
export type Operand = number | Memory;

/** As a base, it stands for the start of the code. */
export const CODE_START = -1;

/** Each function appends one instruction. */
export interface X86 {
  readonly bytes: Bytes;
  readonly bare: (opcode: readonly number[]) => void;
  readonly integer: (op: IntegerOp, register: number, operand: Operand) => void;
  readonly unary: (op: IntegerOp, operand: Operand, constant?: number) => void;
  /** Sets a register to any integer. */
  readonly constant: (register: number, value: number | bigint) => void;
  /** Branches to an earlier place in the code. */
  readonly back: (opcode: readonly number[], target: number) => void;
  /** Branches to wherever the function that it gives is called. */
  readonly forward: (opcode: readonly number[]) => () => void;
  /** An instruction on vectors of some bytes. `other` is 0 if it takes no third operand. */
  readonly vector: (
    op: VectorOp,
    size: number,
    register: number,
    other: number,
    operand: Operand,
    constant?: number,
  ) => void;
}

const REX = 0x40, REX_W = 8, REX_R = 4, REX_X = 2, REX_B = 1;
const VEX_SHORT = 0xc5, VEX_LONG = 0xc4, EVEX = 0x62;

/** The two highest bits of the ModRM byte. */
const NO_OFFSET = 0x00, SHORT_OFFSET = 0x40, LONG_OFFSET = 0x80, REGISTER = 0xc0;

/** In the ModRM byte, these mean that a SIB byte follows, and an address relative to the code. */
const WITH_SIB = RSP, RELATIVE = RBP, NO_INDEX = RSP;

/** Whether a number fits a signed field of 32 bits. */
export function fits32(value: number): boolean {
  return (value | 0) === value;
}

const bit = (value: number, place: number): number => value >> place & 1;

/** The bits that extend an operand's registers past the eighth, as in a REX prefix. */
function extensionOf(register: number, operand: Operand): number {
  const [x, b] = typeof operand === "number"
    ? [bit(operand, 4), bit(operand, 3)]
    : [bit(operand.index ?? 0, 3), operand.base === CODE_START ? 0 : bit(operand.base, 3)];
  return bit(register, 3) * REX_R + x * REX_X + b * REX_B;
}

/** An assembler with nothing written. */
export function createX86(): X86 {
  const bytes = createBytes();
  const { byte } = bytes;

  function word(value: number): void {
    if (!fits32(value)) throw new Error(`${value} does not fit an instruction`);
    for (let shift = 0; shift < 32; shift += 8) byte(value >> shift & 0xff);
  }

  /** A short offset counts in `unit`s. So many bytes of the instruction follow. */
  function modRm(register: number, operand: Operand, unit: number, following: number): void {
    const middle = (register & 7) << 3;
    if (typeof operand === "number") return byte(REGISTER | middle | operand & 7);
    const { base, index, offset } = operand;
    if (base === CODE_START) {
      byte(NO_OFFSET | middle | RELATIVE);
      return word(offset - (bytes.length() + 4 + following));
    }
    const short = offset % unit === 0 && offset >= -128 * unit && offset < 128 * unit;
    const sib = index !== undefined || (base & 7) === WITH_SIB;
    byte((short ? SHORT_OFFSET : LONG_OFFSET) | middle | (sib ? WITH_SIB : base & 7));
    if (sib) byte(((index ?? NO_INDEX) & 7) << 3 | base & 7);
    if (short) byte(offset / unit & 0xff);
    else word(offset);
  }

  function integer(
    { opcode, narrow }: IntegerOp,
    register: number,
    operand: Operand,
    following = 0,
  ): void {
    const flags = (narrow ? 0 : REX_W) | extensionOf(register, operand);
    if (flags !== 0) byte(REX | flags);
    bytes.append(opcode);
    modRm(register, operand, 1, following);
  }

  function unary(op: IntegerOp, operand: Operand, constant?: number): void {
    integer(op, op.digit!, operand, constant === undefined ? 0 : 4);
    if (constant !== undefined) word(constant);
  }

  function constant(register: number, value: number | bigint): void {
    if (typeof value === "number" && fits32(value)) return unary(UNARY.set, register, value);
    byte(REX | REX_W | bit(register, 3) * REX_B);
    byte(MOVE_WIDE + (register & 7));
    bytes.append(new Uint8Array(BigInt64Array.of(BigInt(value)).buffer));
  }

  function back(opcode: readonly number[], target: number): void {
    bytes.append(opcode);
    word(target - (bytes.length() + 4));
  }

  function forward(opcode: readonly number[]): () => void {
    back(opcode, 0);
    const end = bytes.length();
    return () => new DataView(bytes.written().buffer).setInt32(end - 4, bytes.length() - end, true);
  }

  /** AVX's encoding where it serves, as it is shorter. Both store their extensions inverted. */
  function vector(
    op: VectorOp,
    size: number,
    register: number,
    other: number,
    operand: Operand,
    constant?: number,
  ): void {
    const { prefix, map, vexW, evexW } = op;
    const highest = Math.max(register, other, typeof operand === "number" ? operand : 0);
    const extension = ~extensionOf(register, operand) & 7;
    const third = (~other & 15) << 3;
    const length = size >> 5;
    const vex = vexW !== undefined && size <= 32 && highest < 16;
    if (!vex) {
      byte(EVEX);
      byte(extension << 5 | (1 - bit(register, 4)) << 4 | map);
      byte(evexW! << 7 | third | 1 << 2 | prefix);
      byte(length << 5 | (1 - bit(other, 4)) << 3);
    } else if (map === 1 && vexW === 0 && (extension & (REX_X | REX_B)) === (REX_X | REX_B)) {
      byte(VEX_SHORT);
      byte(bit(extension, 2) << 7 | third | length << 2 | prefix);
    } else {
      byte(VEX_LONG);
      byte(extension << 5 | map);
      byte(vexW << 7 | third | length << 2 | prefix);
    }
    byte(op.opcode);
    modRm(register, operand, vex ? 1 : op.memoryBytes ?? size, constant === undefined ? 0 : 1);
    if (constant !== undefined) byte(constant);
  }

  return { bytes, bare: bytes.append, integer, unary, constant, back, forward, vector };
}
