/**
 * The processor fetches ahead along a long run, but not along the legs of a short transform. So while
 * a nest works on one small tile, it prefetches the same lines of the next. If tiles were large, the next
 * would crowd this one out of the cache. Chunks lie along long runs, and need no help.
 *
 * The next tile is taken to lie one step on. At the end of a loop that is some other place, maybe past the
 * buffer, which does no harm.
 */

import { product } from "../../../../core/integers.ts";
import { CACHE_LINE } from "../../../../core/machine.ts";
import { LARGEST_PREFETCHED_TILE } from "../../../../core/tuning.ts";
import type { Address, Loops } from "../../vector/code.ts";
import { isPlain } from "./memory_access.ts";

/** For each instruction of a body, the addresses to prefetch before it: one for each cache line that a turn touches. */
export function prefetchesOf(procedure: Loops): Address[][] {
  const { turns, tileLoops, inChunks, vectorBytes, cursors, body } = procedure;
  const stores = body.filter(({ code }) => code === "store").length;
  const storedBytes = product(turns.slice(tileLoops)) * stores * vectorBytes;
  if (tileLoops === 0 || inChunks || storedBytes > LARGEST_PREFETCHED_TILE) return [];
  const lines = new Set<string>();

  function inNextTile(address: Address): Address[] {
    const { region, steps } = cursors[address.cursor];
    // Only data comes from afar. A buffer between two stages is the same for every tile.
    if (region === "tables" || steps[tileLoops - 1] === 0) return [];
    const line = `${address.cursor} ${Math.floor(address.offset / CACHE_LINE)}`;
    if (lines.has(line)) return [];
    lines.add(line);
    // An address that must first be worked out is not worth it.
    return [{ ...address, offset: address.offset + steps[tileLoops - 1] }].filter(isPlain);
  }

  return body.map((instruction) =>
    "pieces" in instruction
      ? instruction.pieces.flatMap((piece) => piece ? inNextTile(piece) : [])
      : []
  );
}
