/** Runs a module on the caller's arrays, by copying them in and out. */

import { remembered } from "../../../core/cache.ts";
import {
  ARENA_BUFFER_BYTES,
  ARENA_TABLE_BYTES,
  CODE_GROWTH,
  INSTANCE_BYTES,
} from "../../../core/tuning.ts";
import type { SpectrumOf } from "../../../plan/recipes/recipe.ts";
import { arrange, exportName, type WasmProgram } from "../../program/wasm.ts";
import { guarded, type Kernel, type Loaded, type Values } from "../common/kernel.ts";
import { fillIn, loadTables, openBytes, type OpenTable, writeTables } from "../common/tables.ts";
import { type Arena, arenaFor, placeTables } from "./arena.ts";
import { type Arranged, type Copying, copying } from "./copying.ts";
import { copyingTiles, worksInPlace, writesEarly } from "./copying_tiles.ts";
import { compileModule, createMemory, instantiate, viewOf } from "./host.ts";

/** A program's module, and what a kernel must know of its memory. */
interface Compiled extends Arranged, Pick<WasmProgram, "tilewise"> {
  readonly module: WebAssembly.Module;
}

/** A module bound to a memory, with its buffers from `start` on. */
function bind(compiled: Compiled, memory: WebAssembly.Memory, start: number): Copying {
  const [{ tilewise }, exports] = [compiled, instantiate(compiled.module, memory)];
  if (!tilewise) return copying(exports.run, compiled, memory, start);
  const sections = tilewise.turns.map((_, section) => exports[exportName("run", section)]);
  return copyingTiles(sections, tilewise, compiled, memory, start);
}

/** Makes kernels that share an instance in each arena. Each puts its own copy of the tables there. */
function inArenas(
  compiled: Compiled,
  tables: Uint8Array,
  open: readonly OpenTable[],
): () => Kernel {
  const { end } = compiled.places;
  const instances = new WeakMap<Arena, Copying>();
  const instanceIn = (arena: Arena): Copying =>
    remembered(instances, arena, () => bind(compiled, arena.memory, ARENA_TABLE_BYTES));
  // Whatever the host refuses, it refuses now. Only the small arena may be held on to.
  const small = end <= ARENA_BUFFER_BYTES
    ? instanceIn(arenaFor(end))
    : void instanceIn(arenaFor(end));
  return () => {
    let [round, address, filled]: [number?, number?, Values?] = [];
    return (x, y, values) => {
      const arena = arenaFor(end);
      if (round !== arena.round) {
        address = placeTables(arena, tables, round !== undefined);
        [round, filled] = [arena.round, undefined];
      }
      if (values !== undefined && values !== filled) {
        fillIn(
          viewOf(arena.memory, compiled.precision, address!, tables.length),
          open,
          filled = values,
        );
      }
      (small ?? instanceIn(arena))(x, y, address!);
    };
  };
}

/** A kernel whose tables are too large for an arena. They start a memory of its own. */
function onItsOwn(compiled: Compiled, program: WasmProgram, transform: SpectrumOf): Kernel {
  const memory = createMemory(program.bytes.tables + compiled.places.end);
  const tables = new Uint8Array(memory.buffer);
  const fill = loadTables(program, transform, tables);
  const run = bind(compiled, memory, program.bytes.tables);
  return (x, y, values) => {
    fill(values);
    run(x, y, 0);
  };
}

/** Lets a kernel's arrays overlap. That takes a guard only if it writes before it has read all. */
function safe(kernel: Kernel, { precision, tilewise }: Compiled): Kernel {
  if (!tilewise || !writesEarly(tilewise)) return kernel;
  return guarded(kernel, precision, worksInPlace(tilewise));
}

/** Compiles a program's module, and works out its tables. `transform` is for those that hold a spectrum. */
export function loadWasm(program: WasmProgram, transform: SpectrumOf): Loaded {
  const { precision, bytes, code, tilewise } = program;
  const compiled = {
    module: compileModule(code),
    precision,
    bytes,
    places: arrange(program),
    tilewise,
  };
  const weight = CODE_GROWTH * code.length + INSTANCE_BYTES + bytes.tables +
    openBytes(program.tables);
  if (bytes.tables > ARENA_TABLE_BYTES) {
    return {
      createKernel: () => safe(onItsOwn(compiled, program, transform), compiled),
      bytes: weight + compiled.places.end,
    };
  }
  const tables = new Uint8Array(bytes.tables);
  const create = inArenas(compiled, tables, writeTables(program, transform, tables));
  return { createKernel: () => safe(create(), compiled), bytes: weight };
}
