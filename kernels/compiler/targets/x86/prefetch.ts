/**
 * The processor fetches ahead along a long run, but not along the legs of a short transform. So while
 * a nest works on one small tile, it asks for the same lines of the next. A larger tile has long runs,
 * and the next would crowd it out of the cache.
 */

import { product } from "../../../../core/integers.ts";
import { CACHE_LINE } from "../../../../core/machine.ts";
import { LARGEST_PREFETCHED } from "../../../../core/tuning.ts";
import type { Address, Loops } from "../../vector/code.ts";
import { isPlain } from "./memory_access.ts";

/** For each instruction of a body, the addresses to ask for before it: one for each line of the data. */
export function prefetchesOf({ turns, tileLoops, vectorBytes, cursors, body }: Loops): Address[][] {
  const stores = body.filter(({ code }) => code === "store").length;
  const tileBytes = product(turns.slice(tileLoops)) * stores * vectorBytes;
  if (tileLoops === 0 || tileBytes > LARGEST_PREFETCHED) return [];
  const lines = new Set<string>();

  function inNextTile({ cursor, offset, index }: Address): Address[] {
    const { region, steps } = cursors[cursor];
    const next = { cursor, offset: offset + steps[tileLoops - 1], index };
    const line = `${cursor} ${Math.floor(offset / CACHE_LINE)}`;
    // A buffer between two stages is the same for every tile.
    const isNew = region !== "tables" && next.offset !== offset && !lines.has(line);
    lines.add(line);
    return isNew && isPlain(next) ? [next] : [];
  }

  return body.map((instruction) =>
    "pieces" in instruction
      ? instruction.pieces.flatMap((piece) => piece ? inNextTile(piece) : [])
      : []
  );
}
