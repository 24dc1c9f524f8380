/** Loads and stores of vectors that lie in pieces. */

import { once } from "../../../../core/cache.ts";
import { tabulate } from "../../../../core/integers.ts";
import type { Address, Pieces } from "../../vector/code.ts";
import { INTEGER, MOVE, R11, RAX } from "./opcodes.ts";
import type { Registers } from "./registers.ts";
import { fits32, type Memory, type X86 } from "./x86.ts";

/** What the instructions of a nest are written with. */
export interface Site {
  readonly x86: X86;
  readonly registers: Registers;
  /** The bytes in a vector. */
  readonly size: number;
  /** The register of each cursor. */
  readonly cursors: readonly number[];
}

/** Scratch registers, for an index and for a distance that is too long for an instruction. */
export const INDEX = RAX, FAR = R11;

const BLOCK_BYTES = 16;

/** Whether an address is an operand as it stands, with no instruction to prepare it. */
export function isPlain({ offset, index }: Address): boolean {
  return !index && fits32(offset);
}

/** An address as an operand for the next instruction. */
export function operandOf(site: Site, { cursor, offset, index }: Address): Memory {
  const { x86, cursors } = site;
  const base = cursors[cursor];
  if (index) x86.integer(INTEGER.load32, INDEX, operandOf(site, index));
  if (fits32(offset)) return { base, index: index && INDEX, offset };
  x86.constant(FAR, offset);
  if (index) x86.integer(INTEGER.add, FAR, INDEX);
  return { base, index: FAR, offset: 0 };
}

/** The pieces of each block, or each piece alone if it is longer; and the bytes of one of those. */
function blocksOf({ size }: Site, pieces: Pieces): [blocks: Pieces[], bytes: number] {
  const bytes = Math.max(BLOCK_BYTES, size / pieces.length);
  const each = pieces.length * bytes / size;
  return [tabulate(size / bytes, (block) => pieces.slice(block * each, (block + 1) * each)), bytes];
}

function loadBlock(site: Site, register: number, pieces: Pieces, bytes: number): void {
  const { vector } = site.x86;
  pieces.forEach((address, at) => {
    if (!address) return;
    const operand = operandOf(site, address);
    if (pieces.length === 1) vector(MOVE.load, bytes, register, 0, operand);
    else if (at === 0) {
      vector(pieces.length === 2 ? MOVE.load8 : MOVE.load4, bytes, register, 0, operand);
    } else if (pieces.length === 2) vector(MOVE.insert8, bytes, register, register, operand);
    else vector(MOVE.insert4, bytes, register, register, operand, at << 4);
  });
}

function storeBlock(site: Site, register: number, pieces: Pieces, bytes: number): void {
  const { vector } = site.x86;
  pieces.forEach((address, at) => {
    if (!address) return;
    const operand = operandOf(site, address);
    if (pieces.length === 1) vector(MOVE.store, bytes, register, 0, operand);
    else if (pieces.length === 2) {
      vector(at === 0 ? MOVE.store8 : MOVE.extract8, bytes, register, 0, operand);
    } else if (at === 0) vector(MOVE.store4, bytes, register, 0, operand);
    else vector(MOVE.extract4, bytes, register, 0, operand, at);
  });
}

/** Loads a vector into a register. */
export function loadPieces(site: Site, register: number, pieces: Pieces): void {
  const [[first, ...rest], bytes] = blocksOf(site, pieces);
  const spare = once(site.registers.spare);
  loadBlock(site, register, first, bytes);
  rest.forEach((block, at) => {
    if (!block[0]) return;
    if (block.length > 1) loadBlock(site, spare(), block, bytes);
    const operand = block.length > 1 ? spare() : operandOf(site, block[0]);
    site.x86.vector(
      bytes === BLOCK_BYTES ? MOVE.insert16 : MOVE.insert32,
      site.size,
      register,
      register,
      operand,
      at + 1,
    );
  });
}

/** Stores the vector in a register. */
export function storePieces(site: Site, register: number, pieces: Pieces): void {
  const [[first, ...rest], bytes] = blocksOf(site, pieces);
  const spare = once(site.registers.spare);
  storeBlock(site, register, first, bytes);
  rest.forEach((block, at) => {
    if (!block[0]) return;
    const operand = block.length > 1 ? spare() : operandOf(site, block[0]);
    site.x86.vector(
      bytes === BLOCK_BYTES ? MOVE.extract16 : MOVE.extract32,
      site.size,
      register,
      0,
      operand,
      at + 1,
    );
    if (block.length > 1) storeBlock(site, spare(), block, bytes);
  });
}
