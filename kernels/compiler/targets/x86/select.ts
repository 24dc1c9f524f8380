/** The instructions for the body of a nest. */

import { remembered } from "../../../../core/cache.ts";
import { bytesOf, type Precision } from "../../../../core/floats.ts";
import { reversed } from "../../../../core/lists.ts";
import { FORMATS } from "../../../../plan/modules/elementary.ts";
import type { Instruction, Loops } from "../../vector/code.ts";
import { isPlain, loadPieces, operandOf, type Site, storePieces } from "./memory_access.ts";
import {
  ARITHMETIC_OPS,
  type FusedOps,
  K1,
  LESS,
  MOVE,
  SHIFT_DIGITS,
  UNARY,
  type VectorOp,
} from "./opcodes.ts";
import { prefetchesOf } from "./prefetch.ts";
import { createRegisters } from "./registers.ts";
import { type Shuffle, shuffleOf } from "./shuffles.ts";
import type { Memory, Operand, X86 } from "./x86.ts";

/** What all the procedures of some code share. */
export interface Dialect {
  readonly precision: Precision;
  readonly avx512: boolean;
  /** Where a vector of some numbers lies, or of some words. They repeat across its lanes. */
  readonly numbers: (values: readonly number[]) => Memory;
  readonly words: (values: readonly number[]) => Memory;
}

/** The vector registers of each instruction set. */
export function registerCount(avx512: boolean): number {
  return avx512 ? 32 : 16;
}

/** The register of an instruction's one operand, and one for its result. */
function unary({ registers }: Site, a: number): [value: number, result: number] {
  const value = registers.loaded(a);
  registers.release();
  return [value, registers.spare()];
}

/** result = op(a, b), where b may stay in memory. */
function binary(
  { x86, registers, size }: Site,
  op: VectorOp,
  a: number,
  b: number,
  constant?: number,
): number {
  const [first, second] = [registers.loaded(a), registers.anywhere(b)];
  registers.release();
  const result = registers.spare();
  x86.vector(op, size, result, first, second, constant);
  return result;
}

/** The mask of a < b, as a vector. */
function comparing(site: Site, { precision, avx512 }: Dialect, a: number, b: number): number {
  const [{ x86, registers, size }, ops] = [site, ARITHMETIC_OPS[precision]];
  if (!avx512) return binary(site, ops.compare, a, b, LESS);
  x86.vector(ops.compareToMask, size, K1, registers.loaded(a), registers.anywhere(b), LESS);
  registers.release();
  const result = registers.spare();
  x86.vector(ops.spreadMask, size, result, 0, K1);
  return result;
}

/** The result replaces one operand: one that ends here if there is one, or else a copy. */
function fusing(
  { x86, registers, size }: Site,
  ops: FusedOps,
  operands: readonly number[],
): number {
  const { find, endsHere, loaded, anywhere } = registers;
  const ADDEND = 2, order = [ADDEND, 1, 0];
  const inMemory = (at: number): boolean => find(operands[at]) === undefined;
  const replaced = order.find((at) => !inMemory(at) && endsHere(operands[at])) ??
    order.find(inMemory) ?? ADDEND;
  const others = [0, 1, ADDEND].filter((at) => at !== replaced);
  if (inMemory(others[0]) && !inMemory(others[1])) others.reverse();
  const [first, last] = [loaded(operands[others[0]]), anywhere(operands[others[1]])];
  const value = operands[replaced];
  let result = endsHere(value) ? find(value) : undefined;
  if (result === undefined) {
    const source = anywhere(value);
    result = registers.spare();
    x86.vector(MOVE.load, size, result, 0, source);
  }
  const op = replaced === ADDEND
    ? ops.onAddend
    : others[1] === ADDEND
    ? ops.onFactorAddingLast
    : ops.onFactorTimesLast;
  x86.vector(op, size, result, first, last);
  registers.release();
  return result;
}

function shuffling(
  site: Site,
  { words }: Dialect,
  shuffle: Shuffle,
  operands: readonly number[],
): number {
  const { x86, registers, size } = site;
  if ("indices" in shuffle) {
    const [first, second] = [registers.loaded(operands[0]), registers.anywhere(operands[1])];
    const result = registers.spare();
    x86.vector(MOVE.load, size, result, 0, words(shuffle.indices));
    x86.vector(MOVE.pickAny, size, result, first, second);
    registers.release();
    return result;
  }
  const [{ op, sources, constant }, ...rest] = shuffle.steps;
  const result = binary(site, op, operands[sources[0]], operands[sources[1]], constant);
  for (const { op, constant } of rest) x86.vector(op, size, result, result, result, constant);
  return result;
}

/** Networks share their lists of picks, so each is matched once for each instruction set. */
const shuffles = {
  avx2: new WeakMap<object, Map<Precision, Shuffle>>(),
  avx512: new WeakMap<object, Map<Precision, Shuffle>>(),
};

function knownShuffle(picks: readonly number[], { precision, avx512 }: Dialect): Shuffle {
  const known = remembered(
    avx512 ? shuffles.avx512 : shuffles.avx2,
    picks,
    () => new Map<Precision, Shuffle>(),
  );
  return remembered(known, precision, () => shuffleOf(picks, bytesOf(precision) / 4, avx512));
}

/** Writes one instruction. It gives its result's register, or its home if it need not load it yet. */
function select(site: Site, dialect: Dialect, instruction: Instruction): Operand | undefined {
  const { x86, registers, size } = site;
  const { operands } = instruction;
  const ops = ARITHMETIC_OPS[dialect.precision];
  switch (instruction.code) {
    case "constant":
      return dialect.numbers(instruction.values);
    case "load": {
      const { pieces } = instruction;
      if (pieces.length === 1 && isPlain(pieces[0]!)) return operandOf(site, pieces[0]!);
      const result = registers.spare();
      loadPieces(site, result, pieces);
      return result;
    }
    case "broadcast": {
      const op = dialect.precision === "f32"
        ? MOVE.broadcast4
        : size > 16
        ? MOVE.broadcast8
        : MOVE.duplicate8;
      const result = registers.spare();
      x86.vector(op, size, result, 0, operandOf(site, instruction.address));
      return result;
    }
    case "store":
      storePieces(site, registers.loaded(operands[0]), instruction.pieces);
      registers.release();
      return undefined;
    case "shuffle":
      return shuffling(site, dialect, knownShuffle(instruction.picks, dialect), operands);
    case "negate": {
      const [value, result] = unary(site, operands[0]);
      x86.vector(MOVE.xor, size, result, value, dialect.numbers([-0]));
      return result;
    }
    case "sqrt": {
      const [value, result] = unary(site, operands[0]);
      x86.vector(ops.sqrt, size, result, 0, value);
      return result;
    }
    case "toExponent":
    case "fromExponent": {
      const [value, result] = unary(site, operands[0]);
      const { bits } = FORMATS[dialect.precision];
      x86.vector(ops.shift, size, SHIFT_DIGITS[instruction.code], result, value, bits);
      return result;
    }
    case "less":
      return comparing(site, dialect, operands[0], operands[1]);
    case "subtract":
    case "divide":
      return binary(site, ops[instruction.code], operands[0], operands[1]);
    case "max":
    case "min": // Where vector code keeps its first operand, x86 keeps its second.
      return binary(site, ops[instruction.code], operands[1], operands[0]);
    case "and":
    case "or":
    case "xor":
    case "addBits":
    case "add":
    case "multiply": {
      const [a, b] = registers.find(operands[0]) === undefined ? reversed(operands) : operands;
      return binary(site, ops[instruction.code], a, b);
    }
    case "multiplyAdd":
    case "multiplySubtract":
      return fusing(site, ops[instruction.code], operands);
  }
}

/** Writes the body of a nest, and gives the bytes of stack that it takes, from RSP up. */
export function selectBody(
  x86: X86,
  dialect: Dialect,
  procedure: Loops,
  cursors: readonly number[],
): number {
  const { body, vectorBytes: size, inPlace } = procedure;
  const registers = createRegisters(x86, body, registerCount(dialect.avx512), size);
  const site = { x86, registers, size, cursors };
  const data = cursors.filter((_, cursor) => procedure.cursors[cursor].region !== "tables");
  const firstStore = inPlace ? body.findIndex(({ code }) => code === "store") : -1;
  const prefetches = prefetchesOf(procedure);
  body.forEach((instruction, at) => {
    prefetches[at]?.forEach((address) => x86.unary(UNARY.prefetch, operandOf(site, address)));
    registers.begin(at);
    if (at === firstStore) registers.leaveHomes(({ base }) => data.includes(base));
    const result = select(site, dialect, instruction);
    if (typeof result === "number") registers.define(result);
    else if (result) registers.setHome(at, result);
  });
  return registers.stackBytes();
}
