/** The one pool of scratch memory. What is taken from it may hold anything. */

import { bytesOf, type Floats, type Precision, zeros } from "../../../core/floats.ts";
import { SMALL_SCRATCH } from "../../../core/tuning.ts";
import { createLease } from "./lease.ts";

/** Some bytes, as numbers of either precision. */
export interface Block extends Readonly<Record<Precision, Floats>> {
  /** Their number, which a call reads sooner here than from an array. */
  readonly bytes: number;
  /** The two halves of the address of its aligned part, once native code has used it. */
  address: Int32Array | undefined;
}

/** The blocks that are not lent out. There are only ever as many as loans have been nested deep. */
const [smallBlocks, largeBlocks] = [createLease<Block[]>(), createLease<Block[]>()];

function createBlock(least: number): Block {
  // A small block doubles, so that calls of growing lengths do not each make one.
  const bytes = least <= SMALL_SCRATCH ? 2 ** Math.ceil(Math.log2(least)) : least;
  const f64 = zeros("f64", Math.ceil(bytes / bytesOf("f64")));
  return { f64, f32: new Float32Array(f64.buffer), bytes: f64.byteLength, address: undefined };
}

/** The idle blocks of about some size, of which the last has at least that many bytes. */
function idleBlocks(bytes: number): Block[] {
  const lease = bytes <= SMALL_SCRATCH ? smallBlocks : largeBlocks;
  const idle = lease.find() ?? lease.keep([]);
  if (idle.length === 0 || idle[idle.length - 1].bytes < bytes) {
    idle.pop();
    idle.push(createBlock(bytes));
  }
  return idle;
}

/** A block of at least some bytes, for work that runs no other code meanwhile. It stays in the pool. */
export function idleBlock(bytes: number): Block {
  const idle = idleBlocks(bytes);
  return idle[idle.length - 1];
}

/** Lends an array for some work. Whatever that work calls, even a caller's getter, gets other memory. */
export function withScratch<T>(
  precision: Precision,
  length: number,
  work: (array: Floats) => T,
): T {
  const idle = idleBlocks(length * bytesOf(precision));
  const block = idle.pop()!;
  try {
    return work(block[precision].subarray(0, length));
  } finally {
    idle.push(block);
  }
}
