/** The numbers of x86-64 that the back end needs, as Intel's manual gives them. */

import type { Precision } from "../../../../core/floats.ts";

export const RAX = 0, RCX = 1, RDX = 2, RBX = 3, RSP = 4, RBP = 5, RSI = 6, RDI = 7;
export const R8 = 8, R9 = 9, R10 = 10, R11 = 11, R12 = 12, R13 = 13, R14 = 14, R15 = 15;

/** An instruction on integers: its opcode, and the digit that stands in for a register, if any. */
export interface IntegerOp {
  readonly name: string;
  readonly opcode: readonly number[];
  readonly digit?: number;
  /** Set if it works on 32 bits, and clears the upper half of a register that it writes. */
  readonly narrow?: true;
}

/** Those that take a register and then an operand, or with `store` in their name the reverse. */
export const INTEGER = {
  load: { name: "mov", opcode: [0x8b] },
  load32: { name: "mov", opcode: [0x8b], narrow: true },
  store: { name: "mov", opcode: [0x89] },
  store32: { name: "mov", opcode: [0x89], narrow: true },
  address: { name: "lea", opcode: [0x8d] },
  add: { name: "add", opcode: [0x03] },
  subtract: { name: "sub", opcode: [0x2b] },
  compare: { name: "cmp", opcode: [0x3b] },
  multiply: { name: "imul", opcode: [0x0f, 0xaf] },
  storeAdding: { name: "xadd", opcode: [0x0f, 0xc1] },
} as const satisfies Record<string, IntegerOp>;

/** Those that take one operand. The first four take a 32-bit constant too. */
export const UNARY = {
  set: { name: "mov", opcode: [0xc7], digit: 0 },
  add: { name: "add", opcode: [0x81], digit: 0 },
  and: { name: "and", opcode: [0x81], digit: 4 },
  compare: { name: "cmp", opcode: [0x81], digit: 7 },
  decrement: { name: "dec", opcode: [0xff], digit: 1 },
  divide: { name: "div", opcode: [0xf7], digit: 6 },
  call: { name: "call", opcode: [0xff], digit: 2, narrow: true },
  jump: { name: "jmp", opcode: [0xff], digit: 4, narrow: true },
  push: { name: "push", opcode: [0xff], digit: 6, narrow: true },
  pop: { name: "pop", opcode: [0x8f], digit: 0, narrow: true },
  /** Fetches a line into the second-level cache. It never faults, so any address will do. */
  prefetch: { name: "prefetcht1", opcode: [0x0f, 0x18], digit: 2, narrow: true },
} as const satisfies Record<string, IntegerOp>;

/** Those that take a distance of 32 bits. */
export const BRANCH = {
  call: [0xe8],
  always: [0xe9],
  ifAboveOrEqual: [0x0f, 0x83],
  ifEqual: [0x0f, 0x84],
  ifNotEqual: [0x0f, 0x85],
} as const;

/** Those that take nothing, and the prefix that makes the next one atomic. */
export const BARE = {
  ret: [0xc3],
  leave: [0xc9],
  int3: [0xcc],
  cpuid: [0x0f, 0xa2],
  xgetbv: [0x0f, 0x01, 0xd0],
  vzeroupper: [0xc5, 0xf8, 0x77],
  pause: [0xf3, 0x90],
  syscall: [0x0f, 0x05],
  /** `rep stosb`: sets RCX bytes from RDI on to AL. */
  fillBytes: [0xf3, 0xaa],
  lock: [0xf0],
} as const;

/** Sets a register, whose number is added to this, to a constant of 64 bits. */
export const MOVE_WIDE = 0xb8;

/** An instruction on vectors. */
export interface VectorOp {
  readonly name: string;
  readonly prefix: number;
  readonly map: number;
  readonly opcode: number;
  /** The bit W, in AVX's encoding (VEX) and in AVX-512's (EVEX). It is missing where that has none. */
  readonly vexW?: 0 | 1;
  readonly evexW?: 0 | 1;
  /** The bytes that it takes from memory, if not a whole vector. */
  readonly memoryBytes?: number;
}

const [NONE, P66, PF3, PF2] = [0, 1, 2, 3];
const [MAP_0F, MAP_0F38, MAP_0F3A] = [1, 2, 3];

function op(
  name: string,
  prefix: number,
  map: number,
  opcode: number,
  more?: Partial<VectorOp>,
): VectorOp {
  return { name, prefix, map, opcode, vexW: 0, evexW: 0, memoryBytes: undefined, ...more };
}

const EVEX_ONLY = { vexW: undefined }, VEX_ONLY = { evexW: undefined };

/** Moves and shuffles, which serve both precisions. */
export const MOVE = {
  load: op("vmovups", NONE, MAP_0F, 0x10),
  store: op("vmovups", NONE, MAP_0F, 0x11),
  xor: op("vxorps", NONE, MAP_0F, 0x57),
  load4: op("vmovss", PF3, MAP_0F, 0x10, { memoryBytes: 4 }),
  insert4: op("vinsertps", P66, MAP_0F3A, 0x21, { memoryBytes: 4 }),
  extract4: op("vextractps", P66, MAP_0F3A, 0x17, { memoryBytes: 4 }),
  store4: op("vmovss", PF3, MAP_0F, 0x11, { memoryBytes: 4 }),
  load8: op("vmovsd", PF2, MAP_0F, 0x10, { memoryBytes: 8, evexW: 1 }),
  insert8: op("vmovhps", NONE, MAP_0F, 0x16, { memoryBytes: 8 }),
  extract8: op("vmovhps", NONE, MAP_0F, 0x17, { memoryBytes: 8 }),
  store8: op("vmovlps", NONE, MAP_0F, 0x13, { memoryBytes: 8 }),
  // In AVX's encoding, these two are called vinsertf128 and vextractf128.
  insert16: op("vinsertf32x4", P66, MAP_0F3A, 0x18, { memoryBytes: 16 }),
  extract16: op("vextractf32x4", P66, MAP_0F3A, 0x19, { memoryBytes: 16 }),
  insert32: op("vinsertf64x4", P66, MAP_0F3A, 0x1a, { ...EVEX_ONLY, memoryBytes: 32, evexW: 1 }),
  extract32: op("vextractf64x4", P66, MAP_0F3A, 0x1b, { ...EVEX_ONLY, memoryBytes: 32, evexW: 1 }),
  broadcast4: op("vbroadcastss", P66, MAP_0F38, 0x18, { memoryBytes: 4 }),
  broadcast8: op("vbroadcastsd", P66, MAP_0F38, 0x19, { memoryBytes: 8, evexW: 1 }),
  duplicate8: op("vmovddup", PF2, MAP_0F, 0x12, { memoryBytes: 8, evexW: 1 }),
  zipLow: op("vunpcklps", NONE, MAP_0F, 0x14),
  zipHigh: op("vunpckhps", NONE, MAP_0F, 0x15),
  pickWords: op("vshufps", NONE, MAP_0F, 0xc6),
  pickHalves: op("vperm2f128", P66, MAP_0F3A, 0x06, VEX_ONLY),
  pickBlocks: op("vshuff32x4", P66, MAP_0F3A, 0x23, EVEX_ONLY),
  pickAny: op("vpermi2ps", P66, MAP_0F38, 0x77, EVEX_ONLY),
} as const;

/** A fused operation in its forms, by which operand the result replaces. */
export interface FusedOps {
  /** d = x·y ± d. */
  readonly onAddend: VectorOp;
  /** d = x·d ± y. */
  readonly onFactorAddingLast: VectorOp;
  /** d = d·y ± x. */
  readonly onFactorTimesLast: VectorOp;
}

/** The operations of vector code that are one instruction on two operands. */
export type BinaryCode =
  | "add"
  | "subtract"
  | "multiply"
  | "divide"
  | "max"
  | "min"
  | "and"
  | "or"
  | "xor"
  | "addBits";

/** The constant that makes a comparison "less", and false for a NaN. */
export const LESS = 0x11;

/** The digits that stand in for a register, and make a shift go down or up. */
export const SHIFT_DIGITS = { fromExponent: 2, toExponent: 6 } as const;

/** The one of AVX-512's mask registers that is used. */
export const K1 = 1;

/** The arithmetic of one precision. */
export interface ArithmeticOps extends Record<BinaryCode | "sqrt" | "shift", VectorOp> {
  /** AVX compares into a vector. AVX-512 compares into a mask register, which is then spread over one. */
  readonly compare: VectorOp;
  readonly compareToMask: VectorOp;
  readonly spreadMask: VectorOp;
  readonly multiplyAdd: FusedOps;
  readonly multiplySubtract: FusedOps;
}

function arithmeticOps(suffix: "ps" | "pd"): ArithmeticOps {
  const [w, word] = suffix === "pd" ? [1, "q"] as const : [0, "d"] as const;
  const plain = (name: string, opcode: number): VectorOp =>
    op(name + suffix, w ? P66 : NONE, MAP_0F, opcode, { evexW: w });
  const fused = (name: string, opcode: number): FusedOps => {
    const form = (digits: number, more: number): VectorOp =>
      op(name + digits + suffix, P66, MAP_0F38, opcode + more, { vexW: w, evexW: w });
    return {
      onFactorTimesLast: form(132, 0),
      onFactorAddingLast: form(213, 0x10),
      onAddend: form(231, 0x20),
    };
  };
  return {
    add: plain("vadd", 0x58),
    subtract: plain("vsub", 0x5c),
    multiply: plain("vmul", 0x59),
    divide: plain("vdiv", 0x5e),
    sqrt: plain("vsqrt", 0x51),
    max: plain("vmax", 0x5f),
    min: plain("vmin", 0x5d),
    and: plain("vand", 0x54),
    or: plain("vor", 0x56),
    xor: plain("vxor", 0x57),
    addBits: op(`vpadd${word}`, P66, MAP_0F, w ? 0xd4 : 0xfe, { evexW: w }),
    shift: op(`vpsll${word}`, P66, MAP_0F, w ? 0x73 : 0x72, { evexW: w }),
    compare: { ...plain("vcmp", 0xc2), ...VEX_ONLY },
    compareToMask: { ...plain("vcmp", 0xc2), ...EVEX_ONLY },
    spreadMask: op(`vpmovm2${word}`, PF3, MAP_0F38, 0x38, { ...EVEX_ONLY, evexW: w }),
    multiplyAdd: fused("vfmadd", 0x98),
    multiplySubtract: fused("vfnmadd", 0x9c),
  };
}

/** The arithmetic of each precision. */
export const ARITHMETIC_OPS: Readonly<Record<Precision, ArithmeticOps>> = {
  f32: arithmeticOps("ps"),
  f64: arithmeticOps("pd"),
};
