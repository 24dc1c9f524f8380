/**
 * Runs a module on the caller's arrays, by copying them in and out.
 *
 * Hosts allow few memories (Chromium, 124), so kernels share an arena: one for small plans, and a
 * leased one for large plans. Calls never overlap, so all use the same buffers. An arena starts with
 * room for tables; when that is full it starts over, and a kernel copies its own back in.
 */

import { once, remembered } from "../../core/cache.ts";
import type { Floats, Precision } from "../../core/floats.ts";
import { createLease } from "../../core/lease.ts";
import { padded } from "../backend/buffers.ts";
import type { Kernel } from "../backend/engine.ts";
import { type Fill, openBytes } from "../backend/tables.ts";
import { fillOf, type VectorCode } from "../vector/code.ts";
import { compileModule, createMemory, instantiate, LARGEST_MEMORY, viewOf } from "./host.ts";

/** The room for tables in an arena. A kernel that needs more has a memory of its own. */
const TABLE_BYTES = 2 ** 24;

/** The room for buffers in the small arena. */
const BUFFER_BYTES = 20 * 2 ** 20;

/**
 * The machine code, in both tiers, that a byte of a module turns into; and an instance. Both are
 * overstated: the collector does not see code, and so is slow to free what a cache lets go.
 */
const CODE_GROWTH = 32, INSTANCE_BYTES = 2 ** 16;

/** What a kernel keeps of its code: nothing of the compiler's. */
interface Compiled {
  readonly module: WebAssembly.Module;
  readonly precision: Precision;
  readonly bytes: VectorCode["bytes"];
  /** Where its buffers lie, from the start of the input; and where they end. */
  readonly places: Readonly<Record<"output" | "spare" | "work" | "end", number>>;
}

/** A kernel in some memory. */
interface Tenant {
  readonly run: (x: Floats, y: Floats, tables: number) => void;
  /** Where its tables lie, if the arena is still in the round that they came in. */
  tables: number;
  round: number;
}

interface Arena {
  readonly memory: WebAssembly.Memory;
  readonly bufferBytes: number;
  readonly tenants: WeakMap<Compiled, Tenant>;
  tablesUsed: number;
  round: number;
}

function createArena(bufferBytes: number): Arena {
  const memory = createMemory(TABLE_BYTES + bufferBytes);
  return { memory, bufferBytes, tenants: new WeakMap(), tablesUsed: 0, round: 0 };
}

const smallArena = once(() => createArena(BUFFER_BYTES));
const largeArenas = createLease<Arena>();

function arenaFor(bufferBytes: number): Arena {
  if (bufferBytes <= BUFFER_BYTES) return smallArena();
  const known = largeArenas.find();
  if (known && known.bufferBytes >= bufferBytes) return known;
  // Pages that are never touched cost nothing, and room to grow saves making the next one.
  const roomy = Math.min(2 * bufferBytes, LARGEST_MEMORY / 2);
  return largeArenas.keep(createArena(Math.max(bufferBytes, roomy)));
}

/** Where the buffers of a kernel lie. */
export function arrange({ bytes, overlay }: VectorCode): Compiled["places"] {
  const apart = overlay === "output" ? "spare" : "output";
  const start = padded(Math.max(bytes.input, bytes[overlay]));
  const work = start + padded(bytes[apart]);
  return { output: 0, spare: 0, [apart]: start, work, end: work + bytes.work };
}

/** A module bound to a memory, with its buffers from `start` on. */
function bind(
  { module, precision, bytes, places }: Compiled,
  memory: WebAssembly.Memory,
  start: number,
): Tenant["run"] {
  const run = instantiate(module, memory);
  const [output, spare, work] = [places.output, places.spare, places.work].map((at) => start + at);
  const from = viewOf(memory, precision, start, bytes.input);
  const to = viewOf(memory, precision, output, bytes.output);
  return (x, y, tables) => {
    from.set(x);
    run(start, output, tables, spare, work, 0);
    y.set(to);
  };
}

function inArena(compiled: Compiled, tables: Uint8Array, fill: Fill): Kernel["run"] {
  function tenantOf(arena: Arena): Tenant {
    return arena.tenants.get(compiled) ?? remembered(arena.tenants, compiled, () => ({
      run: bind(compiled, arena.memory, TABLE_BYTES),
      tables: 0,
      round: -1,
    }));
  }
  function loadTables(arena: Arena, tenant: Tenant): void {
    if (arena.tablesUsed + tables.length > TABLE_BYTES) {
      arena.round++;
      arena.tablesUsed = 0;
    }
    new Uint8Array(arena.memory.buffer).set(tables, arena.tablesUsed);
    [tenant.tables, tenant.round] = [arena.tablesUsed, arena.round];
    arena.tablesUsed += tables.length;
  }
  function runIn(arena: Arena, tenant: Tenant, x: Floats, y: Floats, values?: Floats): void {
    const changed = fill(values);
    if (tenant.round !== arena.round) loadTables(arena, tenant);
    else if (changed) new Uint8Array(arena.memory.buffer).set(tables, tenant.tables);
    tenant.run(x, y, tenant.tables);
  }

  const { end } = compiled.places;
  // Whatever the host refuses, it refuses now.
  tenantOf(arenaFor(end));
  if (end > BUFFER_BYTES) {
    return (x, y, values) => runIn(arenaFor(end), tenantOf(arenaFor(end)), x, y, values);
  }
  const [arena, tenant] = [smallArena(), tenantOf(smallArena())];
  return (x, y, values) => runIn(arena, tenant, x, y, values);
}

function onItsOwn(compiled: Compiled, memory: WebAssembly.Memory, fill: Fill): Kernel["run"] {
  const run = bind(compiled, memory, compiled.bytes.tables);
  return (x, y, values) => {
    fill(values);
    run(x, y, 0);
  };
}

/** The kernel of some vector code and its module's bytes. */
export function wasmKernel(code: VectorCode, binary: Uint8Array): Kernel {
  const { precision, bytes } = code;
  const compiled = { module: compileModule(binary), precision, bytes, places: arrange(code) };
  const weight = CODE_GROWTH * binary.length + INSTANCE_BYTES + bytes.tables + openBytes(code.open);
  if (bytes.tables <= TABLE_BYTES) {
    const tables = new Uint8Array(bytes.tables);
    code.writeTables(tables.buffer, 0);
    return { run: inArena(compiled, tables, fillOf(code, tables)), bytes: weight };
  }
  const memory = createMemory(bytes.tables + compiled.places.end);
  code.writeTables(memory.buffer, 0);
  return {
    run: onItsOwn(compiled, memory, fillOf(code, new Uint8Array(memory.buffer))),
    bytes: weight + compiled.places.end,
  };
}
