/**
 * Gives a module buffers of its own. Small workspaces are cut from a shared slab, as hosts
 * allow few memories; the garbage collector takes a slab back when all its workspaces are gone.
 */

import type { Floats } from "../../../core/floats.ts";
import { sum } from "../../../core/integers.ts";
import { SLAB_BYTES } from "../../../core/tuning.ts";
import { padded } from "../../compiler/stages/buffers.ts";
import type { Workspace } from "../../back_ends/back_end.ts";
import { fillOf, REGIONS, type VectorCode } from "../../compiler/vector/code.ts";
import { compileModule, createMemory, instantiate, type Run, viewOf } from "./host.ts";

let slab: WebAssembly.Memory | undefined;
let slabUsed = 0;

function allocate(bytes: number): [memory: WebAssembly.Memory, at: number] {
  if (bytes > SLAB_BYTES / 2) return [createMemory(bytes), 0];
  if (!slab || slabUsed + bytes > SLAB_BYTES) [slab, slabUsed] = [createMemory(SLAB_BYTES), 0];
  const at = slabUsed;
  slabUsed += bytes;
  return [slab, at];
}

/** The workspace of some vector code and its module's bytes. */
export function wasmWorkspace(
  code: VectorCode,
  binary: Uint8Array,
  values?: Floats,
): Workspace<Floats> {
  const { precision, bytes } = code;
  const sizes = REGIONS.map((region) => padded(bytes[region]));
  const [memory, start] = allocate(sum(sizes));
  const places = sizes.map((_, region) => start + sum(sizes.slice(0, region)));
  const [input, output, tables] = places;
  code.writeTables(memory.buffer, tables);
  fillOf(code, new Uint8Array(memory.buffer, tables))(values);
  return {
    input: viewOf(memory, precision, input, bytes.input),
    output: viewOf(memory, precision, output, bytes.output),
    run: boundTo(instantiate(compileModule(binary), memory), places),
  };
}

/** Apart from the rest, so that the closure keeps nothing of the compiler's alive. */
function boundTo(run: Run, [input, output, tables, spare, work]: readonly number[]): () => void {
  return () => run(input | 0, output | 0, tables | 0, spare | 0, work | 0, 0);
}
