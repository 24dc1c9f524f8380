/**
 * Hosts allow few memories (Chromium, 124), so kernels share an arena: one for small plans, and a
 * leased one for large plans. Calls never overlap, so all use the same buffers. An arena starts with
 * room for tables; when that is full it starts over, and a kernel writes its own back in.
 */

import { once } from "../../../core/cache.ts";
import { ARENA_BUFFER_BYTES, ARENA_TABLE_BYTES, FIRST_TABLE_ROOM } from "../../../core/tuning.ts";
import { LARGEST_MEMORY } from "../../program/wasm.ts";
import { createLease } from "../common/lease.ts";
import { createMemory } from "./host.ts";

/** A memory that kernels share. */
export interface Arena {
  readonly memory: WebAssembly.Memory;
  readonly bufferBytes: number;
  /** The bytes that tables may take for now, and those that they have taken. */
  room: number;
  used: number;
  /** Changes whenever it starts over, and all tables in it are lost. No two arenas have the same. */
  round: number;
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

/** Copies some tables into an arena, and gives their address. If they come `again`, it makes more room. */
export function placeTables(arena: Arena, tables: Uint8Array, again: boolean): number {
  if (again) arena.room = Math.min(arena.room + tables.length, ARENA_TABLE_BYTES);
  if (arena.used + tables.length > arena.room) [arena.round, arena.used] = [rounds++, 0];
  const at = arena.used;
  new Uint8Array(arena.memory.buffer).set(tables, at);
  arena.used += tables.length;
  return at;
}
