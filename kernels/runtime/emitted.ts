/** The loaders of emitted modules. `kernels/emit/` copies them, and all that they use, into its text. */

import { ARRAYS, type Floats, mayOverlap } from "../../core/floats.ts";
import { createLists } from "../../plan/recipes/lists.ts";
import type { SpectrumOf } from "../../plan/recipes/recipe.ts";
import type { SparseRow } from "../program/closures.ts";
import { type Layout, writeTable } from "../program/layout.ts";
import type { Regions } from "../program/regions.ts";
import type { Tilewise } from "../program/wasm.ts";
import type { Kernel } from "./common/kernel.ts";
import { type Arranged, copying } from "./wasm/copying.ts";
import { copyingTiles, worksInPlace, writesEarly } from "./wasm/copying_tiles.ts";
import type { Run } from "./wasm/host.ts";

/** The DFT for tables that hold a spectrum, given a kernel in double precision under each length. */
export function transformBy(kernels: Readonly<Record<number, Kernel>>): SpectrumOf {
  return (z) => {
    kernels[z.length / 2](z, z);
    return z;
  };
}

/** The bytes that some hexadecimal digits spell. */
export function bytesOfHex(digits: string): Uint8Array {
  const digitAt = (at: number): number => parseInt(digits[at], 16);
  return new Uint8Array(digits.length / 2).map((_, at) =>
    16 * digitAt(2 * at) + digitAt(2 * at + 1)
  );
}

/** A program of an emitted module. Its buffers start the memory, and its tables lie at `tablesAt`. */
type Placed = Regions & Arranged & { readonly tablesAt: number };

function writeTablesOf(
  { precision, tables, tablesAt }: Placed,
  memory: WebAssembly.Memory,
  transform: SpectrumOf,
): void {
  const lists = createLists(transform);
  for (const layout of tables) {
    const Type = layout.table.source.kind === "lookup" ? Uint32Array : ARRAYS[precision];
    writeTable(layout, lists, new Type(memory.buffer, tablesAt + layout.start));
  }
}

/** The kernel of a WebAssembly export. */
export function wasmKernel(
  run: Run,
  memory: WebAssembly.Memory,
  program: Placed,
  transform: SpectrumOf,
): Kernel {
  writeTablesOf(program, memory, transform);
  const copied = copying(run, program, memory, 0);
  return (x, y) => copied(x, y, program.tablesAt);
}

/** The same for the exports of the sections of some code that copies a tile at a time. */
export function tilewiseKernel(
  sections: readonly Run[],
  memory: WebAssembly.Memory,
  program: Placed & { readonly tilewise: Tilewise },
  transform: SpectrumOf,
): Kernel {
  writeTablesOf(program, memory, transform);
  const { tilewise, tablesAt } = program;
  const copied = copyingTiles(sections, tilewise, program, memory, 0);
  const isSafe = (x: Floats, y: Floats): boolean =>
    !writesEarly(tilewise) || !mayOverlap(x, y) || (x === y && worksInPlace(tilewise));
  return (x, y) => copied(isSafe(x, y) ? x : x.slice(), y, tablesAt);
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

/** A matrix of scalar code. `multiply` gives its product with `inputs`, in the same array each time. */
export function sparseMatrix(
  rows: readonly SparseRow[],
  columns: number,
): { readonly inputs: Float64Array; readonly multiply: () => Float64Array } {
  const all = ([] as SparseRow).concat(...rows);
  const places = Int32Array.from(all, ([column]) => column);
  const entries = Float64Array.from(all, ([, entry]) => entry);
  const lengths = Int32Array.from(rows, (row) => row.length);
  const [inputs, outputs] = [new Float64Array(columns), new Float64Array(rows.length)];
  function multiply(): Float64Array {
    for (let row = 0, at = 0; row < lengths.length; row++) {
      const end = at + lengths[row];
      let total = 0;
      // Four terms at a time, so that fewer additions wait for the one before.
      for (; at + 4 <= end; at += 4) {
        total += entries[at] * inputs[places[at]] + entries[at + 1] * inputs[places[at + 1]] +
          (entries[at + 2] * inputs[places[at + 2]] + entries[at + 3] * inputs[places[at + 3]]);
      }
      for (; at < end; at++) total += entries[at] * inputs[places[at]];
      outputs[row] = total;
    }
    return outputs;
  }
  return { inputs, multiply };
}
