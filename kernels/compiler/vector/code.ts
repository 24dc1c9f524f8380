/**
 * Vector code: loops of plain operations on vectors of any width, which name no instruction set.
 * Every distance is in bytes.
 */

import { ARRAYS, bytesOf, type Precision } from "../../../core/floats.ts";
import type { Operation } from "../../../plan/modules/trace.ts";
import { type Fill, filling, type OpenTable } from "../../program/placed_table.ts";

/**
 * The memory that a procedure is given. It reads `input` and writes `output`. `spare` holds the
 * buffers between the main procedure's stages, and `work` those of the procedures that it calls.
 */
export type Region = "input" | "output" | "tables" | "spare" | "work";

/** The regions, in the order that a procedure takes them. After them it takes its tile's number. */
export const REGIONS: readonly Region[] = ["input", "output", "tables", "spare", "work"];

/** A place in a region, which moves with some loops. */
export interface Pointer {
  readonly region: Region;
  readonly start: number;
  /** What each turn of each loop adds. */
  readonly steps: readonly number[];
}

/** A pointer of a sweep. */
export interface Cursor extends Pointer {
  /** What the last turn of the vector loop takes back, so that its lanes stay inside the data. */
  readonly retreat: number;
}

/** A cursor's number and a distance that is never negative, plus the integer at `index`, if any. */
export interface Address {
  readonly cursor: number;
  readonly offset: number;
  readonly index?: Address;
}

/** A vector as equal pieces in memory. One with no address is not stored, and loads as anything. */
export type Pieces = readonly (Address | undefined)[];

/** `multiplyAdd` is a·b + c, and `multiplySubtract` is c - a·b. */
export type ArithmeticCode = Exclude<Operation["code"], "input" | "coefficient" | "constant">;

/** One step of a loop's body. Its operands are the positions of earlier steps. */
export type Instruction =
  & { readonly operands: readonly number[] }
  & (
    | { readonly code: ArithmeticCode }
    | { readonly code: "load" | "store"; readonly pieces: Pieces }
    /** The number at an address, in each lane. */
    | { readonly code: "broadcast"; readonly address: Address }
    /** Some numbers, repeated across the lanes. */
    | { readonly code: "constant"; readonly values: readonly number[] }
    /** Lanes of two vectors, those of the second numbered after those of the first. */
    | { readonly code: "shuffle"; readonly picks: readonly number[] }
  );

/** Loops around straight-line code. */
export interface Sweep {
  readonly kind: "sweep";
  /** The module that it applies. */
  readonly name: string;
  readonly vectorBytes: number;
  /** The turns of each loop, the outermost first. */
  readonly turns: readonly number[];
  /** So many outer loops are not run: their counters are the digits of the tile's number. */
  readonly tileLoops: number;
  /** The loop whose points lie across the lanes. */
  readonly vectorLoop: number;
  /** Whether its stores may overwrite what it loads. Then all loads of data come before them. */
  readonly inPlace: boolean;
  readonly cursors: readonly Cursor[];
  readonly body: readonly Instruction[];
}

/**
 * One loop around a call of an earlier procedure, whose turns do not depend on one another. The
 * callee's tile is the turn's number; with a single turn, it is the caller's own.
 */
export interface Invocation {
  readonly callee: number;
  readonly turns: number;
  readonly input: Pointer;
  readonly output: Pointer;
}

/** Calls, one after another. */
export interface Calls {
  readonly kind: "calls";
  readonly invocations: readonly Invocation[];
}

/** A whole plan. It can run at any address. */
export interface VectorCode {
  readonly precision: Precision;
  /** The last is the main one, and is always calls. */
  readonly procedures: readonly (Sweep | Calls)[];
  /** The size of each region. The plan writes only `output`, `spare` and `work`. */
  readonly bytes: Readonly<Record<Region, number>>;
  /** The region that may lie over the input, if the input need not be kept. */
  readonly overlay: "output" | "spare";
  /** The tables that each run fills in. */
  readonly open: readonly OpenTable[];
  /** Works out the other tables, into zeroed memory. */
  readonly writeTables: (buffer: ArrayBufferLike, at: number) => void;
}

/** The bytes of an entry in a table of indices, which is an unsigned integer. */
export const INDEX_BYTES = 4;

/** For each step of a body, the last step that uses it; 0 if none does. */
export function lastUses(body: readonly Pick<Instruction, "operands">[]): Int32Array {
  const last = new Int32Array(body.length);
  for (let at = 0; at < body.length; at++) for (const used of body[at].operands) last[used] = at;
  return last;
}

/** The {@linkcode Fill} of some code whose tables lie in some bytes. */
export function fillOf(
  { precision, bytes, open }: VectorCode,
  { buffer, byteOffset }: Uint8Array,
): Fill {
  return filling(
    new ARRAYS[precision](buffer, byteOffset, bytes.tables / bytesOf(precision)),
    open,
  );
}
