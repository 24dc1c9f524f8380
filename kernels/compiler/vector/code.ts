/**
 * Vector code: loops of plain operations on vectors of any width, which name no instruction set.
 * Every distance is in bytes.
 */

import type { Operation } from "../../../plan/modules/trace.ts";
import type { Region, Regions } from "../../program/regions.ts";

/** A place in a region, which moves with some loops. */
export interface Pointer {
  readonly region: Region;
  readonly start: number;
  /** What each turn of each loop adds. */
  readonly steps: readonly number[];
}

/** A pointer that the body of some loops reads or writes through. */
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

/**
 * The procedure of one nest: loops around straight-line code. One invocation calls it, with the arguments
 * of its routine, so its cursors point straight at that routine's buffers.
 */
export interface Loops {
  readonly kind: "loops";
  /** The module that it applies. */
  readonly name: string;
  readonly vectorBytes: number;
  /** The turns of each loop, the outermost first. */
  readonly turns: readonly number[];
  /** So many outer loops are not run: their counters are the digits of the tile's number. */
  readonly tileLoops: number;
  /** Set if its tiles are only the chunks of one long loop, for threads to share. */
  readonly inChunks?: true;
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

/** A whole plan. Each procedure is given the address of each region, and then its tile's number. */
export interface VectorCode extends Regions {
  /** The last is the main one, and is always calls. */
  readonly procedures: readonly (Loops | Calls)[];
}

/** For each step of a body, the last step that uses it; 0 if none does. */
export function lastUses(body: readonly Pick<Instruction, "operands">[]): Int32Array {
  const last = new Int32Array(body.length);
  for (let at = 0; at < body.length; at++) for (const used of body[at].operands) last[used] = at;
  return last;
}
