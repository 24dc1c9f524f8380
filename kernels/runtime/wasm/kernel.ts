/** Runs a module on the caller's arrays, by copying them in and out. */

import { remembered } from "../../../core/cache.ts";
import type { Floats, Precision } from "../../../core/floats.ts";
import {
  ARENA_BUFFER_BYTES,
  ARENA_TABLE_BYTES,
  CODE_GROWTH,
  INSTANCE_BYTES,
} from "../../../core/tuning.ts";
import { padded } from "../../compiler/stages/buffers.ts";
import type { Kernel } from "../../back_ends/back_end.ts";
import { type Fill, fillIn, openBytes, type OpenTable } from "../../program/placed_table.ts";
import { fillOf, type VectorCode } from "../../compiler/vector/code.ts";
import { type Arena, arenaFor, type Berth, berthFor } from "./arena.ts";
import { compileModule, createMemory, instantiate, viewOf } from "./host.ts";

/** What a kernel keeps of its code: nothing of the compiler's. */
interface Compiled {
  readonly module: WebAssembly.Module;
  readonly precision: Precision;
  readonly bytes: VectorCode["bytes"];
  /** Where its buffers lie, from the start of the input; and where they end. */
  readonly places: Readonly<Record<"output" | "spare" | "work" | "end", number>>;
}

/** A module in some memory, given where its tables lie. */
type Bound = (x: Floats, y: Floats, tables: number) => void;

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
): Bound {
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

/** Makes kernels that share an instance in each arena. Each has a berth of its own for its tables. */
function inArenas(
  compiled: Compiled,
  tables: Uint8Array,
  open: readonly OpenTable[],
): () => Kernel["run"] {
  const { precision, places: { end } } = compiled;
  const instances = new WeakMap<Arena, Bound>();
  const instanceIn = (arena: Arena): Bound =>
    instances.get(arena) ??
      remembered(instances, arena, () => bind(compiled, arena.memory, ARENA_TABLE_BYTES));
  // Whatever the host refuses, it refuses now. Only the small arena may be held on to.
  const small = end <= ARENA_BUFFER_BYTES
    ? instanceIn(arenaFor(end))
    : void instanceIn(arenaFor(end));
  return () => {
    let [berth, filled]: [Berth?, Floats?] = [];
    return (x, y, values) => {
      const arena = arenaFor(end);
      if (berth?.round !== arena.round) {
        berth = berthFor(arena, tables, berth);
        filled = undefined;
      }
      if (values !== undefined && values !== filled) {
        fillIn(open, filled = values, viewOf(arena.memory, precision, berth.at, tables.length));
      }
      (small ?? instanceIn(arena))(x, y, berth.at);
    };
  };
}

function onItsOwn(compiled: Compiled, memory: WebAssembly.Memory, fill: Fill): Kernel["run"] {
  const run = bind(compiled, memory, compiled.bytes.tables);
  return (x, y, values) => {
    fill(values);
    run(x, y, 0);
  };
}

/** Makes kernels of some vector code and its module's bytes. */
export function wasmKernels(code: VectorCode, binary: Uint8Array): () => Kernel {
  const { precision, bytes, open } = code;
  const compiled = { module: compileModule(binary), precision, bytes, places: arrange(code) };
  const weight = CODE_GROWTH * binary.length + INSTANCE_BYTES + bytes.tables + openBytes(open);
  if (bytes.tables <= ARENA_TABLE_BYTES) {
    const tables = new Uint8Array(bytes.tables);
    code.writeTables(tables.buffer, 0);
    const create = inArenas(compiled, tables, open);
    return () => ({ run: create(), bytes: weight });
  }
  return () => {
    const memory = createMemory(bytes.tables + compiled.places.end);
    code.writeTables(memory.buffer, 0);
    return {
      run: onItsOwn(compiled, memory, fillOf(code, new Uint8Array(memory.buffer))),
      bytes: weight + compiled.places.end,
    };
  };
}
