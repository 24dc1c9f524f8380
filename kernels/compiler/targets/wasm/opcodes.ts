/** The numbers of WebAssembly's binary format. */

import type { ArithmeticCode } from "../../vector/code.ts";

export const LOOP = 0x03;
export const END = 0x0b;
export const BRANCH_IF = 0x0d;
export const CALL = 0x10;
export const LOCAL_GET = 0x20;
export const LOCAL_SET = 0x21;
export const LOCAL_TEE = 0x22;
export const GLOBAL_GET = 0x23;
export const I32_LOAD = 0x28;
export const I32_CONST = 0x41;
export const I32_EQUAL = 0x46;
export const I32_NOT_EQUAL = 0x47;
export const I32_ADD = 0x6a;
export const I32_MULTIPLY = 0x6c;
export const I32_DIVIDE = 0x6e;
export const I32_REMAINDER = 0x70;

export const TYPE_I32 = 0x7f;
export const TYPE_F64 = 0x7c;
export const TYPE_V128 = 0x7b;
export const TYPE_FUNCTION = 0x60;
/** The block type of a loop that gives no value. */
export const NO_RESULT = 0x40;

export const TYPE_SECTION = 1;
export const IMPORT_SECTION = 2;
export const FUNCTION_SECTION = 3;
export const GLOBAL_SECTION = 6;
export const EXPORT_SECTION = 7;
export const CODE_SECTION = 10;

export const EXTERNAL_FUNCTION = 0;
export const EXTERNAL_MEMORY = 2;
export const NO_MAXIMUM = 0;
export const MUTABLE = 1;
export const UNALIGNED = 0;

/** The prefix of the vector opcodes, which are all the rest. */
export const VECTOR = 0xfd;
export const LOAD = 0x00;
export const STORE = 0x0b;
export const CONSTANT = 0x0c;
export const SHUFFLE = 0x0d;
export const F64_SPLAT = 0x14;
export const F64_EXTRACT_LANE = 0x21;

/** An opcode for each size of a lane, in bytes. */
export type BySize = Readonly<Record<number, number>>;

export const LOAD_FIRST: BySize = { 4: 0x5c, 8: 0x5d };
export const LOAD_SPLAT: BySize = { 4: 0x09, 8: 0x0a };
export const LOAD_LANE: BySize = { 4: 0x56, 8: 0x57 };
export const STORE_LANE: BySize = { 4: 0x5a, 8: 0x5b };

/** The operations of a trace. */
export const ARITHMETIC: Readonly<Record<ArithmeticCode, BySize>> = {
  negate: { 4: 0xe1, 8: 0xed },
  add: { 4: 0xe4, 8: 0xf0 },
  subtract: { 4: 0xe5, 8: 0xf1 },
  multiply: { 4: 0xe6, 8: 0xf2 },
  multiplyAdd: { 4: 0x105, 8: 0x107 },
  multiplySubtract: { 4: 0x106, 8: 0x108 },
  divide: { 4: 0xe7, 8: 0xf3 },
  sqrt: { 4: 0xe3, 8: 0xef },
  // These are `pmax` and `pmin`, which take one instruction on x86-64.
  max: { 4: 0xeb, 8: 0xf7 },
  min: { 4: 0xea, 8: 0xf6 },
  less: { 4: 0x43, 8: 0x49 },
  and: { 4: 0x4e, 8: 0x4e },
  or: { 4: 0x50, 8: 0x50 },
  xor: { 4: 0x51, 8: 0x51 },
  addBits: { 4: 0xae, 8: 0xce },
  // Shifts, which also take a count.
  toExponent: { 4: 0xab, 8: 0xcb },
  fromExponent: { 4: 0xad, 8: 0xcd },
};
