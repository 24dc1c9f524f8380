/** Linux and glibc, through whichever host this is. Nothing here runs until it is called. */

import { once } from "../../../core/cache.ts";
import { CACHE_LINE } from "../../../core/machine.ts";
import { bunHost } from "./bun.ts";
import { type DenoGlobal, denoHost } from "./deno.ts";
import type { Host, Libc, Process } from "./host.ts";
import { nodeHost } from "./node.ts";

function host(): Host | undefined {
  // Deno and Bun also pass themselves off as Node.
  const { Deno, process } = globalThis as unknown as { Deno?: DenoGlobal; process?: Process };
  if (typeof Deno?.dlopen === "function") return denoHost(Deno);
  if (process?.versions?.bun) return bunHost(process);
  return process?.versions?.node ? nodeHost(process) : undefined;
}

/** Why foreign functions cannot be used here, if they cannot. It never prompts. */
export function hostObstacle(): string | undefined {
  const found = host();
  return found ? found.obstacle() : "it needs Deno, Node or Bun";
}

/** The C library. */
export const libc: () => Libc = once(() => host()!.open());

/** Linux can be built for up to 8,192 processors, and its mask has a bit for each. */
const MASK_BYTES = 1024;

/** How many processors this thread may run on. The threads that it starts inherit them. */
export function allowedProcessors(): number {
  const mask = new Uint8Array(MASK_BYTES);
  if (libc().sched_getaffinity(0, BigInt(MASK_BYTES), mask) !== 0) return 1;
  let count = 0;
  for (let bit = 0; bit < 8 * MASK_BYTES; bit++) count += mask[bit >> 3] >> bit % 8 & 1;
  return count;
}

const HUGE_PAGE = 2 ** 21, MADV_HUGEPAGE = 14;

/** The bytes of a buffer whose {@linkcode alignedPart} is to have at least some. */
export function roomFor(bytes: number): number {
  return bytes + (bytes >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE);
}

/** A buffer from its first cache line on, or from its first huge page if it has room for one. */
export function alignedPart(buffer: ArrayBufferLike): Uint8Array {
  const { addressOf, madvise } = libc();
  // A long stride touches a new page at each step, and huge ones spare the processor looking them up.
  const alignment = buffer.byteLength >= 2 * HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
  const skipped = Number(-addressOf(new Uint8Array(buffer)) & BigInt(alignment - 1));
  const part = new Uint8Array(buffer, skipped);
  if (alignment === HUGE_PAGE) {
    madvise(addressOf(part), BigInt(part.length - part.length % HUGE_PAGE), MADV_HUGEPAGE);
  }
  return part;
}

/** At least some zeroed bytes, aligned so. The garbage collector owns them. */
export function alignedBytes(length: number): Uint8Array {
  return alignedPart(new ArrayBuffer(roomFor(length)));
}
