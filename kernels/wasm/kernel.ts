/**
 * Runs an emitted module on the caller's arrays.
 *
 * Hosts allow few memories (Chromium, 124), so kernels share one arena. Calls never overlap, so
 * all use the same buffers at its start. The rest holds tables; when that is full it starts over,
 * and a kernel copies its tables back in at its next call. Nothing is ever freed by hand.
 */

import type { Floats, Precision } from "../../core/floats.ts";
import type { Kernel } from "../kernel.ts";
import { type Emitted, padded } from "./emit.ts";
import { createMemory, instantiate, type Run, viewOf } from "./host.ts";

/** The arena's two halves. A kernel that needs more of either has a memory of its own. */
const BUFFER_BYTES = 20 * 2 ** 20, TABLE_BYTES = 2 ** 24;

/**
 * The machine code, in both tiers, that a byte of a module turns into; and an instance. Both are
 * overstated: the collector does not see code, and so is slow to free what a cache lets go.
 */
const CODE_GROWTH = 32, INSTANCE_BYTES = 2 ** 16;

let arena: WebAssembly.Memory | undefined;
let generation = 0, tablesUsed = 0;

/** Where the buffers of a kernel lie. */
export function arrange({ bytes, overlay }: Emitted): Record<"output" | "work" | "end", number> {
  let end = padded(Math.max(bytes.input, overlay ? bytes[overlay] : 0));
  function place(region: "output" | "work"): number {
    if (region === overlay) return 0;
    const start = end;
    end += padded(bytes[region]);
    return start;
  }
  return { output: place("output"), work: place("work"), end };
}

/** The kernel of an emitted module. */
export function wasmKernel(emitted: Emitted, precision: Precision): Kernel {
  const { binary, bytes } = emitted;
  const { output, work, end } = arrange(emitted);
  const shared = end <= BUFFER_BYTES && bytes.tables <= TABLE_BYTES;
  const memory = shared
    ? arena ??= createMemory(BUFFER_BYTES + TABLE_BYTES)
    : createMemory(end + bytes.tables);
  const image = new Uint8Array(shared ? bytes.tables : 0);
  if (shared) emitted.writeTables(image.buffer, 0);
  else emitted.writeTables(memory.buffer, end);

  const weight = CODE_GROWTH * binary.length + INSTANCE_BYTES + (shared ? 0 : end) + bytes.tables;
  const run = bind(
    instantiate(binary, memory),
    viewOf(memory, precision, 0, bytes.input),
    viewOf(memory, precision, output, bytes.output),
    output,
    work,
    shared ? image : end,
  );
  return { run, bytes: weight };
}

/**
 * Apart from `wasmKernel`, so that the closure keeps nothing of the compiler's alive. `tables` is
 * their address in the kernel's own memory, or their bytes, to copy into the arena.
 */
function bind(
  run: Run,
  from: Floats,
  to: Floats,
  output: number,
  work: number,
  tables: Uint8Array | number,
): Kernel["run"] {
  let [at, loaded] = [tables as number, -1];
  return (x, y) => {
    if (loaded < generation && typeof tables !== "number") {
      if (tablesUsed + tables.length > TABLE_BYTES) [generation, tablesUsed] = [generation + 1, 0];
      [at, loaded] = [BUFFER_BYTES + tablesUsed, generation];
      new Uint8Array(arena!.buffer, at).set(tables);
      tablesUsed += tables.length;
    }
    from.set(x);
    run(0, output, at, work);
    y.set(to);
  };
}
