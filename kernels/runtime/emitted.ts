/** The loaders of emitted modules. `kernels/emit/` copies them, and all that they use, into its text. */

import { ARRAYS, type Floats, mayOverlap } from "../../core/floats.ts";
import { createLists } from "../../plan/recipes/lists.ts";
import type { SpectrumOf } from "../../plan/recipes/recipe.ts";
import { type Layout, writeTable } from "../program/layout.ts";
import type { Regions } from "../program/regions.ts";
import type { Kernel } from "./common/kernel.ts";
import { type Arranged, copying, onEachRow } from "./wasm/copying.ts";
import type { Run } from "./wasm/host.ts";

/** The DFT for tables that hold a spectrum, given a kernel in double precision under each length. */
export function transformBy(kernels: Readonly<Record<number, Kernel>>): SpectrumOf {
  return (z) => {
    kernels[z.length / 2](z, z);
    return z;
  };
}

/** The kernel of a WebAssembly export. Its buffers start the memory, and its tables lie at `tablesAt`. */
export function wasmKernel(
  run: Run,
  memory: WebAssembly.Memory,
  program: Regions & Arranged & { readonly tablesAt: number },
  transform: SpectrumOf,
): Kernel {
  const [{ precision, tables, tablesAt }, lists] = [program, createLists(transform)];
  for (const layout of tables) {
    const Type = layout.table.source.kind === "lookup" ? Uint32Array : ARRAYS[precision];
    writeTable(layout, lists, new Type(memory.buffer, tablesAt + layout.start));
  }
  const copied = copying(run, program, memory, 0);
  return (x, y) => copied(x, y, tablesAt);
}

/** The kernel of a batch, given that of one row. */
export function batchKernel(kernel: Kernel, rows: number): Kernel {
  const onRows = onEachRow(kernel, rows);
  const isSafe = (x: Floats, y: Floats): boolean => x === y || !mayOverlap(x, y);
  return (x, y) => onRows(isSafe(x, y) ? x : x.slice(), y);
}

/** An array for each table of scalar code. */
export function scalarTables(
  layouts: readonly Layout[],
  transform: SpectrumOf,
): (Int32Array | Float64Array)[] {
  const lists = createLists(transform);
  return layouts.map((layout) => {
    const table = new (layout.table.source.kind === "lookup" ? Int32Array : Float64Array)(
      layout.length,
    );
    writeTable(layout, lists, table);
    return table;
  });
}
