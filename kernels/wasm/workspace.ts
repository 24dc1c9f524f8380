/**
 * Gives an emitted module buffers of its own. Small workspaces are cut from a shared slab, as hosts
 * allow few memories; the garbage collector takes a slab back when all its workspaces are gone.
 */

import type { Floats, Precision } from "../../core/floats.ts";
import type { Workspace } from "../workspace.ts";
import { type Emitted, padded } from "./emit.ts";
import { createMemory, instantiate, viewOf } from "./host.ts";

/** Pages that are never touched cost nothing, so a slab can be generous. */
const SLAB_BYTES = 2 ** 25;

let slab: WebAssembly.Memory | undefined;
let slabUsed = 0;

function allocate(bytes: number): [memory: WebAssembly.Memory, at: number] {
  if (bytes > SLAB_BYTES / 2) return [createMemory(bytes), 0];
  if (!slab || slabUsed + bytes > SLAB_BYTES) [slab, slabUsed] = [createMemory(SLAB_BYTES), 0];
  return [slab, (slabUsed += bytes) - bytes];
}

/** The memory that a workspace takes. */
export function workspaceBytes({ bytes }: Emitted): number {
  return padded(bytes.input) + padded(bytes.output) + padded(bytes.work) + bytes.tables;
}

/** The workspace of an emitted module. */
export function wasmWorkspace(emitted: Emitted, precision: Precision): Workspace<Floats> {
  const { binary, bytes } = emitted;
  const [memory, from] = allocate(workspaceBytes(emitted));
  const to = from + padded(bytes.input);
  const work = to + padded(bytes.output);
  const tables = work + padded(bytes.work);
  emitted.writeTables(memory.buffer, tables);
  const run = instantiate(binary, memory);

  return {
    input: viewOf(memory, precision, from, bytes.input),
    output: viewOf(memory, precision, to, bytes.output),
    run: () => run(from | 0, to | 0, tables | 0, work | 0),
  };
}
