/**
 * Gives a module buffers of its own. Small workspaces are cut from a shared slab, as hosts
 * allow few memories; the garbage collector takes a slab back when all its workspaces are gone.
 */

import type { Floats } from "../../../core/floats.ts";
import { sum } from "../../../core/integers.ts";
import { SLAB_BYTES, SLAB_SIZE_RATIO } from "../../../core/tuning.ts";
import type { SpectrumOf } from "../../../plan/recipes/recipe.ts";
import { padded, REGIONS } from "../../program/regions.ts";
import type { WasmProgram } from "../../program/wasm.ts";
import type { Values, Workspace } from "../common/kernel.ts";
import { createLease, type Lease } from "../common/lease.ts";
import { loadTables } from "../common/tables.ts";
import { compileModule, createMemory, instantiate, type Run, viewOf } from "./host.ts";

/** A memory, and the bytes of it that workspaces have taken. */
interface Slab {
  readonly memory: WebAssembly.Memory;
  used: number;
}

/** The slab being filled, for each class of sizes. A small workspace thus keeps no large ones alive. */
const slabs: Lease<Slab>[] = [];

function allocate(bytes: number): [memory: WebAssembly.Memory, at: number] {
  if (bytes > SLAB_BYTES / 2) return [createMemory(bytes), 0];
  const sizeClass = Math.floor(Math.log(SLAB_BYTES / bytes) / Math.log(SLAB_SIZE_RATIO));
  const lease = slabs[sizeClass] ??= createLease();
  let slab = lease.find();
  if (!slab || slab.used + bytes > SLAB_BYTES) {
    slab = lease.keep({ memory: createMemory(SLAB_BYTES), used: 0 });
  }
  slab.used += bytes;
  return [slab.memory, slab.used - bytes];
}

/** The workspace of a program, with some values for its parameters. */
export function wasmWorkspace(
  program: WasmProgram,
  transform: SpectrumOf,
  values?: Values,
): Workspace<Floats> {
  const { precision, bytes, code } = program;
  const sizes = REGIONS.map((region) => padded(bytes[region]));
  const [memory, start] = allocate(sum(sizes));
  const places = sizes.map((_, region) => start + sum(sizes.slice(0, region)));
  const [input, output] = places;
  const tables = new Uint8Array(memory.buffer, places[REGIONS.indexOf("tables")]);
  loadTables(program, transform, tables)(values);
  return {
    input: viewOf(memory, precision, input, bytes.input),
    output: viewOf(memory, precision, output, bytes.output),
    run: boundTo(instantiate(compileModule(code), memory).run, places),
  };
}

/** Apart from the rest, so that the closure keeps only the instance alive. */
function boundTo(run: Run, [input, output, tables, spare, work]: readonly number[]): () => void {
  return () => run(input | 0, output | 0, tables | 0, spare | 0, work | 0, 0);
}
