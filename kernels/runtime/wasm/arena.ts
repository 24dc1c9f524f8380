/**
 * Hosts allow few memories (Chromium, 124), so kernels share an arena: one for small plans, and a
 * leased one for large plans. Calls never overlap, so all use the same buffers. An arena starts with
 * room for tables; when that is full it starts over, and a kernel writes its own back in.
 */

import { once } from "../../../core/cache.ts";
import { createLease } from "../lease.ts";
import { ARENA_BUFFER_BYTES, ARENA_TABLE_BYTES, FIRST_TABLE_ROOM } from "../../../core/tuning.ts";
import { createMemory, LARGEST_MEMORY } from "./host.ts";

/** A memory that kernels share. */
export interface Arena {
  readonly memory: WebAssembly.Memory;
  readonly bufferBytes: number;
  room: number;
  used: number;
  /** Changes whenever it starts over. No two arenas have the same. */
  round: number;
}

/** Where a kernel's tables lie, for as long as an arena stays in one round. */
export interface Berth {
  readonly at: number;
  readonly round: number;
}

let rounds = 0;

function createArena(bufferBytes: number): Arena {
  const memory = createMemory(ARENA_TABLE_BYTES + bufferBytes);
  return { memory, bufferBytes, room: FIRST_TABLE_ROOM, used: 0, round: rounds++ };
}

const smallArena = once(() => createArena(ARENA_BUFFER_BYTES));
const largeArenas = createLease<Arena>();

/** An arena with buffers of some bytes. */
export function arenaFor(bufferBytes: number): Arena {
  if (bufferBytes <= ARENA_BUFFER_BYTES) return smallArena();
  const known = largeArenas.find();
  if (known && known.bufferBytes >= bufferBytes) return known;
  // Pages that are never touched cost nothing, and room to grow saves making the next one.
  const roomy = Math.min(2 * bufferBytes, LARGEST_MEMORY / 2);
  return largeArenas.keep(createArena(Math.max(bufferBytes, roomy)));
}

/** Copies some tables into an arena. If they have lost a berth, the arena makes more room. */
export function berthFor(arena: Arena, tables: Uint8Array, lost?: Berth): Berth {
  if (lost) arena.room = Math.min(arena.room + tables.length, ARENA_TABLE_BYTES);
  if (arena.used + tables.length > arena.room) [arena.round, arena.used] = [rounds++, 0];
  const at = arena.used;
  new Uint8Array(arena.memory.buffer).set(tables, at);
  arena.used += tables.length;
  return { at, round: arena.round };
}
